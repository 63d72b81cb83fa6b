package subscale.simulation.restart;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import subscale.core.form.Problem;
import subscale.core.solve.time.StepControl;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;
import subscale.io.casefile.sections.StatisticsSection;
import subscale.io.checkpoint.Header;

/** What may differ between a case and the one that its checkpoint was saved from. */
public final class CaseChanges {
    /** These define the problem; a run in which they changed would be two runs. */
    private static final List<String> FIXED = List.of("mesh.", "physics.", "method.", "boundary.", "time.steady");

    private static final List<String> SHAPING_SAMPLES = List.of("statistics.spectra_heights", "statistics.planes");

    private CaseChanges() {}

    /** Refuses a case that cannot continue a saved run, and otherwise describes each change. */
    public static List<String> accept(SavedRun saved, Case now, Problem problem) {
        Case before = saved.input();
        Header header = saved.checkpoint().header();
        boolean averaging = header.parts().containsKey("channel.batches");
        Set<String> keys = new LinkedHashSet<>(now.settings().keySet());
        keys.addAll(before.settings().keySet());
        List<String> changes = new ArrayList<>();
        List<String> refusals = new ArrayList<>();
        for (String key : keys) {
            String was = before.settings().getOrDefault(key, "not set");
            String is = now.settings().getOrDefault(key, "not set");
            if (!was.equals(is)) {
                String change = "was " + was + " and is now " + is;
                changes.add(key + " " + change + ".");
                if ((FIXED.stream().anyMatch(key::startsWith) && !isFormerDefault(key, was, is))
                        || isSampled(key, before, header) // The midpoint rule keeps no rates of dynamic fine scales.
                        || (key.equals("time.rho_infinity")
                                && saved.setup().problem().memory().size()
                                        != problem.memory().size())
                        || (averaging && SHAPING_SAMPLES.contains(key))
                        || shapesStatistics(key, before, header)) {
                    refusals.add(now.refusal(key, "it " + change).getMessage());
                }
            }
        }
        if (!refusals.isEmpty()) {
            throw new BadInputException(
                    String.join("\n", refusals) + "\n--resume cannot change these. To go on as before, give the"
                            + " case.toml in the output folder as the case. To start a new run from"
                            + " these fields, set initial.from and choose another output folder.");
        }
        if (now.time().end() < header.time() - StepControl.SLACK * header.dt()) {
            throw now.refusal("time.end", "the run has already reached time " + header.time());
        }
        return changes;
    }

    /** Release 0.1.0 stored a backflow of 0.5 for a flow that gave none, and transport systems had no such term. */
    private static boolean isFormerDefault(String key, String was, String is) {
        return key.endsWith(".backflow")
                && ((was.equals("0.5") && is.equals("not set")) || (was.equals("not set") && is.matches("0(\\.0)?")));
    }

    /**
     * A channel, a pipe or a box may change these, as it could in release 0.1.0, and starts the new averages afresh.
     */
    private static boolean shapesStatistics(String key, Case before, Header header) {
        boolean shapes = key.equals("statistics.homogeneous")
                || (key.startsWith("lines.") && before.settings().containsKey(key))
                || (before.statistics().filter(StatisticsSection::fields).isPresent()
                        && Set.of("statistics.fields", "output.samples_per_element")
                                .contains(key));
        return shapes && header.parts().containsKey("statistics.totals.sampling");
    }

    /** Whether samples have been gathered that a change of the key would lose or mix with others. */
    private static boolean isSampled(String key, Case before, Header header) {
        if (key.startsWith("probes.")) {
            return before.settings().containsKey(key);
        }
        return before.sampling()
                .averages()
                .filter(averages -> averages.start() < header.time())
                .filter(averages -> key.startsWith("averages.")
                        || key.startsWith("lines.")
                        || (averages.fields() && key.equals("output.samples_per_element")))
                .isPresent();
    }
}
