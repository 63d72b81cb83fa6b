package subscale.report.page;

import static subscale.report.page.Finding.Grade.BAD;
import static subscale.report.page.Finding.Grade.DOUBTFUL;
import static subscale.report.page.Finding.Grade.GOOD;
import static subscale.report.page.Finding.Grade.NOTE;

import java.util.ArrayList;
import java.util.List;

/** Judges the statistics of a periodic box. docs/isotropic.md lists the limits. */
record BoxVerdict(Source data) {
    private static final String AVERAGES = "Averages";
    private static final String BALANCE = "Energy balance";
    private static final String SPECTRUM = "Spectrum";

    private static final double LEAST_TURNOVERS = 10;
    private static final double LEAST_SAMPLES = 16;
    private static final double SMALL_DRIFT = 0.1;
    private static final double GOOD_IMBALANCE = 0.05;
    private static final double PILE_UP = 1.3;

    List<Finding> findings() {
        List<Finding> findings = new ArrayList<>();
        if (data.scalar("power_input") > 0) {
            findings.add(stationarity());
            findings.add(balance());
        } else {
            findings.add(new Finding(
                    AVERAGES, NOTE, "Not forced", window() + " No power goes in, so the flow cannot be stationary."));
        }
        if (Double.isFinite(data.scalar("cutoff_ratio"))) {
            findings.add(spectrum());
        }
        return findings;
    }

    private String window() {
        return "The window, *t* = " + Numbers.of(data.scalar("start"), 5) + " to " + Numbers.of(data.scalar("end"), 5)
                + ", spans " + Numbers.of(data.scalar("turnovers"), 2) + " turnover times in "
                + Numbers.count(data.scalar("samples")) + (data.scalar("samples") == 1 ? " sample." : " samples.");
    }

    private Finding stationarity() {
        if (!(data.scalar("turnovers") >= LEAST_TURNOVERS && data.scalar("samples") >= LEAST_SAMPLES)) {
            return new Finding(
                    AVERAGES,
                    BAD,
                    "Too short to tell",
                    window() + " At least " + Numbers.count(LEAST_TURNOVERS) + " turnover times and "
                            + Numbers.count(LEAST_SAMPLES) + " samples are needed. Run for longer.");
        }
        double drift = data.scalar("drift");
        double error = data.scalar("drift_error");
        String change = window() + " Across it the kinetic energy changes by "
                + Numbers.withError(100 * drift, 100 * error) + "\u00a0%.";
        return data.scalar("transient_over") == 0 || Math.abs(drift) > Math.max(SMALL_DRIFT, 3 * error)
                ? new Finding(AVERAGES, BAD, "Drifting", change + " Start the window later, or run longer.")
                : new Finding(AVERAGES, GOOD, "Stationary", change);
    }

    private Finding balance() {
        String reason = "The dissipation is " + data.estimate("dissipation") + " and the power input "
                + data.estimate("power_input") + ".";
        double share = data.scalar("modelled_share");
        reason += Double.isFinite(share) ? " The model does " + Numbers.percent(share) + " of the dissipation." : "";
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
