package subscale.simulation.run;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import subscale.core.analysis.Batches;
import subscale.core.solve.time.State;

/** The last lines of a run's log. */
public final class Headlines {
    private Headlines() {}

    static String position(State state, boolean steady) {
        return steady
                ? "iteration " + state.step()
                : String.format(Locale.ROOT, "step %d, time %.6g", state.step(), state.time());
    }

    static String of(State state, boolean steady, Map<String, Object> results, double seconds) {
        StringBuilder text = new StringBuilder(
                steady
                        ? String.format(
                                Locale.ROOT,
                                "Converged in %d iterations (%s linear ones) in %.1f s.",
                                state.step(),
                                results.get("linear_iterations"),
                                seconds)
                        : String.format(
                                Locale.ROOT,
                                "Finished %d steps to time %.6g in %.1f s.",
                                state.step(),
                                state.time(),
                                seconds));
        results.forEach((group, value) -> text.append(
                value instanceof Map<?, ?> entries && !group.equals("exact_l2") ? lines(group, entries) : ""));
        return text.toString();
    }

    /** The main results of a wall, with the ends of its longest bubble. */
    private static Map<String, Object> ofWall(Map<?, ?> all) {
        Map<String, Object> main = new LinkedHashMap<>();
        Stream.of(
                        "drag_coefficient",
                        "lift_coefficient_rms",
                        "strouhal",
                        "scalar_flux",
                        "y_plus_max",
                        "separation",
                        "reattachment")
                .flatMap(name -> Stream.of(name, name + Batches.ERROR))
                .forEach(name -> Optional.<Object>ofNullable(all.get(name))
                        .flatMap(value ->
                                value instanceof List<?> list ? list.stream().findFirst() : Optional.of(value))
                        .ifPresent(value -> main.put(name, value)));
        return main;
    }

    /** A line for each number, with its standard error if it has one. Each starts with a line break. */
    public static String lines(String group, Map<?, ?> entries) {
        StringBuilder text = new StringBuilder();
        entries.forEach((name, entry) -> {
            if (entry instanceof Double number && !name.toString().endsWith(Batches.ERROR)) {
                text.append(String.format(Locale.ROOT, "\n  %-32s %.6g", group + "." + name, number));
                if (entries.get(name + Batches.ERROR) instanceof Double error && Double.isFinite(error)) {
                    text.append(String.format(Locale.ROOT, " +- %.2g", error));
                }
            } else if (name.equals("walls") && entry instanceof Map<?, ?> walls) {
                walls.forEach((wall, all) ->
                        text.append(all instanceof Map<?, ?> some ? lines(wall.toString(), ofWall(some)) : ""));
            }
        });
        return text.toString();
    }
}
