package subscale.tests.validation;

import java.nio.file.Path;
import java.util.List;
import subscale.io.output.RunFolder;
import subscale.report.results.Entries;
import subscale.simulation.Registry;

/** How far a figure may move before it counts as changed. The rule is the same for all rows. */
final class Bands {
    /** Figures are relative errors, so this is a share of the quantity itself. */
    static final double ROUND_OFF = 1e-7;

    /** Two independent runs differ by more once in 2500 figures, if their standard errors are right. */
    static final double STANDARD_ERRORS = 5;

    private static final double TOLERANCES = 10;

    private Bands() {}

    /**
     * The band of a figure of this run. A mean's standard error is carried into it by moving the statistics by theirs.
     *
     * @param shifted this run, and those that it is compared with
     */
    static double of(Check check, RunFolder run, Path data, List<ShiftedRun> shifted) {
        Entries means = new Entries(Figures.summary(run)).under("statistics");
        if (!(means.number("samples") > 0)) {
            return Math.max(ROUND_OFF, leastOn(run));
        }
        double value = check.error().applyAsDouble(run, data);
        double variance = 0;
        for (ShiftedRun source : shifted) {
            double change = source.views(run)
                    .mapToDouble(view -> check.change(value, check.error().applyAsDouble(view, data)))
                    .filter(Double::isFinite)
                    .max()
                    .orElse(0);
            variance += change * change;
        }
        // A count, or a figure from the history, has no error bar of its own.
        return STANDARD_ERRORS
                * (variance > 0
                        ? Math.sqrt(variance)
                        : Math.abs(means.number("dissipation_error") / means.number("dissipation")));
    }

    /** On several ranks the preconditioner differs, so the solver stops elsewhere within its tolerance. */
    static double leastOn(RunFolder run) {
        return Figures.summary(run).get("ranks").getAsInt() == 1
                ? 0
                : TOLERANCES
                        * Registry.BUILT_IN
                                .reader()
                                .read(run.caseFile(), List.of())
                                .solver()
                                .tolerance();
    }
}
