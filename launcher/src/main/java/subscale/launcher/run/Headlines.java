package subscale.launcher.run;

import java.util.Locale;
import java.util.Map;
import subscale.core.solve.State;

/** The last lines of a run's log. */
final class Headlines {
    private Headlines() {}

    static String of(State state, Map<String, Object> results, double seconds) {
        StringBuilder text = new StringBuilder(String.format(
                Locale.ROOT, "Finished %d steps to time %.6g in %.1f s.", state.step(), state.time(), seconds));
        results.forEach((group, value) -> {
            if (value instanceof Map<?, ?> entries) {
                entries.forEach((name, entry) -> {
                    if (entry instanceof Double number) {
                        text.append(String.format(Locale.ROOT, "\n  %-32s %.6g", group + "." + name, number));
                    }
                });
            }
        });
        return text.toString();
    }
}
