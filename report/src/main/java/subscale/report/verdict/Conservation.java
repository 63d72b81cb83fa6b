package subscale.report.verdict;

import static subscale.report.verdict.Finding.Grade.DOUBTFUL;
import static subscale.report.verdict.Finding.Grade.GOOD;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import subscale.report.figure.Numbers;
import subscale.report.results.Run;

/** Judges the divergence and the energy defect, where the method makes them zero. docs/report.md lists the limits. */
record Conservation(Run run) {
    private static final double GOOD_DIVERGENCE = 1e-4;
    private static final double GOOD_DEFECT = 0.01;

    /** For a flow with no dissipation: the share of the energy that the defect may add up to. */
    private static final double GOOD_DRIFT = 1e-6;

    private static final String ADVICE = " This error comes from the solver; lower solver.tolerance.";

    List<Finding> findings() {
        List<Finding> findings = new ArrayList<>();
        if (run.history("energy_defect").length > 1) {
            if (run.text("solenoidal").equals("true")) {
                findings.add(divergence());
            }
            if (run.text("exact_energy_balance").equals("true")) {
                findings.add(defect());
            }
        }
        return findings;
    }

    private Finding divergence() {
        double[] courant = run.history("courant");
        double[] dt = run.history("dt");
        double scale = IntStream.range(1, Math.min(courant.length, dt.length))
                .mapToDouble(row -> courant[row] / dt[row])
                .max()
                .orElse(0);
        double largest = run.largest("max_divergence");
        String reason = "The divergence is at most " + Numbers.of(largest, 2) + ", where *u*/*h* reaches "
                + Numbers.of(scale, 2) + ".";
        return largest <= GOOD_DIVERGENCE * scale
                ? new Finding("Mass", GOOD, "Divergence-free", reason)
                : new Finding("Mass", DOUBTFUL, "Not divergence-free", reason + ADVICE);
    }

    private Finding defect() {
        double largest = run.largest("energy_defect");
        double dissipation = run.largest("dissipation");
        String reason = "The defect is at most " + Numbers.of(largest, 2) + ", where the dissipation reaches "
                + Numbers.of(dissipation, 2) + ".";
        return largest <= GOOD_DEFECT * dissipation
                        || largest * run.last("time") <= GOOD_DRIFT * run.largest("total_energy")
                ? new Finding("Energy", GOOD, "Energy balances", reason)
                : new Finding("Energy", DOUBTFUL, "Energy does not balance", reason + ADVICE);
    }
}
