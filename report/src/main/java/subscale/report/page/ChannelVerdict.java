package subscale.report.page;

import static subscale.report.page.Finding.Grade.BAD;
import static subscale.report.page.Finding.Grade.DOUBTFUL;
import static subscale.report.page.Finding.Grade.GOOD;
import static subscale.report.page.Finding.Grade.NOTE;

import java.util.ArrayList;
import java.util.List;

/** Judges a channel or a pipe. docs/report.md lists the limits. */
final class ChannelVerdict {
    private static final String FLOW = "Flow";
    private static final String AVERAGES = "Averages";
    private static final String BALANCE = "Stress balance";
    private static final String TOO_SHORT = "Too short to tell";

    private static final double LAMINAR_STRESS = 0.05;
    private static final double TURBULENT_STRESS = 0.3;
    private static final double LEAST_TURNOVERS = 4;
    private static final double LEAST_SAMPLES = 16;
    private static final double SMALL_DRIFT = 0.01;
    private static final double LARGEST_DRIFT_ERROR = 0.1;
    private static final double STEADY_DRIFT = 1e-3;
    private static final double GOOD_IMBALANCE = 0.02;
    private static final double BAD_IMBALANCE = 0.05;

    private final Run run;
    private final Source data;

    private ChannelVerdict(Run run) {
        this.run = run;
        data = run.data();
    }

    static List<Finding> of(Run run) {
        var verdict = new ChannelVerdict(run);
        if (run.statistics().isEmpty()) {
            return verdict.withoutStatistics();
        }
        List<Finding> findings = new ArrayList<>(List.of(verdict.flow(), verdict.stationarity(), verdict.balance()));
        if (!verdict.isLaminar() && Double.isFinite(verdict.data.scalar("dx_plus"))) {
            findings.add(verdict.resolution());
        }
        return findings;
    }

    /** Then higher moments and spectra would show only rounding errors. */
    static boolean hasNoFluctuations(Run run) {
        return Math.abs(run.data().scalar("turbulent_stress")) < 1e-6;
    }

    private List<Finding> withoutStatistics() {
        List<Finding> findings = new ArrayList<>();
        if (endsParabolic()) {
            findings.add(new Finding(FLOW, NOTE, "Laminar", "The kinetic energy is that of a parabolic profile."));
        }
        findings.add(
                run.caseText().contains("[statistics]")
                        ? new Finding(
                                AVERAGES,
                                BAD,
                                TOO_SHORT,
                                "There are no averages yet. Run further beyond statistics.start, or start earlier.")
                        : new Finding(AVERAGES, NOTE, "No averages", "The case has no [statistics] section."));
        return findings;
    }

    /** The mean of u² is 1.2 times the squared bulk velocity for a parabola, and below 1.1 times in turbulence. */
    private boolean endsParabolic() {
        double ratio = 2 * run.last("kinetic_energy") / Math.pow(run.last("bulk_velocity"), 2);
        return ratio > 1.18 && ratio < 1.205;
    }

    private boolean isLaminar() {
        return data.scalar("turbulent_stress") < LAMINAR_STRESS;
    }

    private boolean isLongEnough() {
        return data.scalar("turnovers") >= LEAST_TURNOVERS && data.scalar("samples") >= LEAST_SAMPLES;
    }

    private Finding flow() {
        double stress = data.scalar("turbulent_stress");
        String reason = "The Reynolds shear stress peaks at " + Numbers.of(Math.max(stress, 0), 2)
                + " of the wall stress, with *Re*_{*τ*} = " + data.estimate("re_tau") + ".";
        if (isLaminar()) {
            return new Finding(FLOW, hasNoFluctuations(run) ? NOTE : DOUBTFUL, "Laminar", reason);
        }
        if (!isLongEnough() || Double.isNaN(stress)) {
            return new Finding(FLOW, DOUBTFUL, TOO_SHORT, reason + " The fluctuations may yet grow or die out.");
        }
        if (endsParabolic()) {
            return new Finding(FLOW, BAD, "Laminar at the end", reason + " But the last profile is a parabola.");
        }
        return stress < TURBULENT_STRESS
                ? new Finding(FLOW, DOUBTFUL, "Transitional", reason + " That is weak for a developed flow.")
                : new Finding(FLOW, GOOD, "Turbulent", reason);
    }

    private Finding stationarity() {
        double drift = Math.abs(data.scalar("drift"));
        double error = data.scalar("drift_error");
        String window = "The window, *t* = " + Numbers.of(data.scalar("start"), 5) + " to "
                + Numbers.of(data.scalar("end"), 5) + ", spans " + Numbers.of(data.scalar("turnovers"), 2)
                + " *h*/*u*_{*τ*} in " + Numbers.count(data.scalar("samples")) + " samples.";
        String change = window + " Across it the skin friction changes by "
                + Numbers.withError(100 * data.scalar("drift"), 100 * error) + "\u00a0%.";
        if (isLaminar() && drift < STEADY_DRIFT && data.scalar("stress_imbalance") < GOOD_IMBALANCE) {
            return new Finding(AVERAGES, GOOD, "Stationary", change);
        }
        if (!isLongEnough() || Double.isNaN(drift)) {
            return new Finding(
                    AVERAGES,
                    BAD,
                    TOO_SHORT,
                    window + " At least " + Numbers.count(LEAST_TURNOVERS) + " *h*/*u*_{*τ*} and "
                            + Numbers.count(LEAST_SAMPLES) + " samples are needed. Run for longer.");
        }
        if (data.scalar("transient_over") == 0) {
            return new Finding(AVERAGES, BAD, "Drifting", change + " The initial transient has not ended.");
        }
        // A laminar flow has no noise in which a change could hide.
        if (isLaminar() ? drift >= STEADY_DRIFT : drift > SMALL_DRIFT && drift > 3 * error) {
            return new Finding(AVERAGES, BAD, "Drifting", change + " Start the window later, or run longer.");
        }
        return isLaminar() || error < LARGEST_DRIFT_ERROR
                ? new Finding(AVERAGES, GOOD, "Stationary", change)
                : new Finding(AVERAGES, BAD, TOO_SHORT, change + " That is too uncertain to rule out a trend.");
    }

    private Finding balance() {
        double imbalance = data.scalar("stress_imbalance");
        String reason = "The total shear stress is at most " + Numbers.percent(imbalance)
                + " of the wall stress from the straight line of a stationary flow.";
        if (imbalance <= GOOD_IMBALANCE) {
            return new Finding(BALANCE, GOOD, "Stresses balance", reason);
        }
        return imbalance <= BAD_IMBALANCE
                ? new Finding(
                        BALANCE, DOUBTFUL, "Stresses nearly balance", reason + " A longer window should close it.")
                : new Finding(BALANCE, BAD, "Stresses do not balance", reason);
    }

    private Finding resolution() {
        double dx = data.scalar("dx_plus");
        double dy = data.scalar("dy_wall_plus");
        double dz = data.scalar("dz_plus");
        String reason = "Elements measure Δ*x*^{+} = " + Numbers.of(dx, 3) + ", Δ*z*^{+} = " + Numbers.of(dz, 3)
                + " and Δ*y*^{+} = " + Numbers.of(dy, 2) + " at the wall, "
                + Numbers.of(data.scalar("dy_centre_plus"), 2)
                + " at the centre.";
        double share = data.scalar("modelled_share");
        reason += Double.isFinite(share) ? " The model does " + Numbers.percent(share) + " of the dissipation." : "";
        return dx > 150 || dz > 40 || dy > 4
                ? new Finding("Resolution", DOUBTFUL, "Coarse mesh", reason + " The limits are 150, 40 and 4.")
                : new Finding("Resolution", GOOD, "Wall-resolved", reason);
    }
}
