package subscale.report.verdict;

import static subscale.report.verdict.Finding.Grade.BAD;
import static subscale.report.verdict.Finding.Grade.DOUBTFUL;
import static subscale.report.verdict.Finding.Grade.GOOD;
import static subscale.report.verdict.Finding.Grade.UNCHECKED;

import java.util.ArrayList;
import java.util.List;
import subscale.report.figure.Numbers;
import subscale.report.results.Source;

/** Judges the statistics of a periodic box. docs/isotropic.md lists the limits. */
record BoxFindings(Source data) {

    private static final String BALANCE = "Energy balance";
    private static final String SPECTRUM = "Spectrum";

    private static final double LEAST_TURNOVERS = 10;

    private static final double SMALL_DRIFT = 0.1;
    private static final double GOOD_IMBALANCE = 0.05;
    private static final double PILE_UP = 1.3;

    List<Finding> findings() {
        List<Finding> findings = new ArrayList<>();
        var window = new Stationarity(
                data, data.scalar("turnovers"), "turnover times", LEAST_TURNOVERS, "kinetic energy", SMALL_DRIFT);
        if (data.scalar("power_input") > 0) {
            findings.add(window.ofFluctuations());
            findings.add(balance());
        } else {
            findings.add(new Finding(
                    Stationarity.TOPIC,
                    UNCHECKED,
                    "Not forced",
                    window.window() + " No power goes in, so the flow cannot be stationary."));
        }
        if (Double.isFinite(data.scalar("cutoff_ratio"))) {
            findings.add(spectrum());
        } else {
            findings.add(new Finding(
                    SPECTRUM, UNCHECKED, "Spectrum not checked", "Too few shells hold energy to fit a slope."));
        }
        return findings;
    }

    private Finding balance() {
        String reason = "The dissipation is " + data.estimate("dissipation") + " and the power input "
                + data.estimate("power_input") + "." + Resolution.modelledShare(data);
        return Math.abs(data.scalar("dissipation") / data.scalar("power_input") - 1) <= GOOD_IMBALANCE
                ? new Finding(BALANCE, GOOD, "Dissipation balances the power", reason)
                : new Finding(BALANCE, DOUBTFUL, "Dissipation does not balance the power", reason);
    }

    private Finding spectrum() {
        String reason = "The slope from *k* = " + Numbers.of(data.scalar("slope_from"), 3) + " to "
                + Numbers.of(data.scalar("slope_to"), 3) + " is " + data.estimate("spectrum_slope")
                + ". Near the cut-off the compensated spectrum is at most " + Numbers.of(data.scalar("cutoff_ratio"), 3)
                + " times its mean over that range.";
        return data.scalar("cutoff_ratio") <= PILE_UP
                ? new Finding(SPECTRUM, GOOD, "No pile-up", reason)
                : new Finding(SPECTRUM, BAD, "Pile-up at the cut-off", reason);
    }
}
