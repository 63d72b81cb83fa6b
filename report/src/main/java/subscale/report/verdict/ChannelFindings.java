package subscale.report.verdict;

import static subscale.report.verdict.Finding.FLOW;
import static subscale.report.verdict.Finding.Grade.BAD;
import static subscale.report.verdict.Finding.Grade.DOUBTFUL;
import static subscale.report.verdict.Finding.Grade.GOOD;
import static subscale.report.verdict.Finding.Grade.NOTE;
import static subscale.report.verdict.Finding.TOO_SHORT;

import java.util.ArrayList;
import java.util.List;
import subscale.report.figure.Label;
import subscale.report.figure.Numbers;
import subscale.report.results.Run;
import subscale.report.results.Source;

/** Judges a channel or a pipe, whose stresses tell more than its history. */
public final class ChannelFindings {

    private static final String BALANCE = "Stress balance";

    private static final double LAMINAR_STRESS = 0.05;
    private static final double TURBULENT_STRESS = 0.3;
    private static final double LEAST_TURNOVERS = 4;

    private static final double SMALL_DRIFT = 0.01;

    private static final double STEADY_DRIFT = 1e-3;
    private static final double GOOD_IMBALANCE = 0.02;
    private static final double BAD_IMBALANCE = 0.05;

    private final Run run;
    private final Source data;
    private final Stationarity window;

    private ChannelFindings(Run run) {
        this.run = run;
        data = run.data();
        window = new Stationarity(
                data, data.scalar("turnovers"), "*h*/*u*_{*τ*}", LEAST_TURNOVERS, "skin friction", SMALL_DRIFT);
    }

    static List<Finding> of(Run run) {
        var verdict = new ChannelFindings(run);
        if (run.statistics().isEmpty()) {
            return verdict.withoutStatistics();
        }
        List<Finding> findings = new ArrayList<>(List.of(verdict.flow(), verdict.stationarity(), verdict.balance()));
        if (!verdict.isLaminar() && Double.isFinite(verdict.data.scalar("dx_plus"))) {
            findings.add(verdict.resolution());
        }
        if (!verdict.isLaminar() && verdict.window.isLongEnough()) {
            Resolution.ofSpan(run).ifPresent(findings::add);
        }
        return findings;
    }

    /** Then higher moments and spectra would show only rounding errors. */
    public static boolean hasNoFluctuations(Run run) {
        return Math.abs(run.data().scalar("turbulent_stress")) < 1e-6;
    }

    private List<Finding> withoutStatistics() {
        Finding flow = endsParabolic()
                ? new Finding(FLOW, NOTE, "Laminar", "The kinetic energy is that of a parabolic profile.")
                : new Regime(run).finding();
        return List.of(flow, Stationarity.missing(run));
    }

    /** The mean of u² is 1.2 times the squared bulk velocity for a parabola, and below 1.1 times in turbulence. */
    private boolean endsParabolic() {
        double ratio = 2 * run.last("kinetic_energy") / Math.pow(run.last("bulk_velocity"), 2);
        return ratio > 1.18 && ratio < 1.205;
    }

    private boolean isLaminar() {
        return data.scalar("turbulent_stress") < LAMINAR_STRESS;
    }

    private Finding flow() {
        double stress = data.scalar("turbulent_stress");
        String reason = "The Reynolds shear stress peaks at " + Numbers.of(Math.max(stress, 0), 2)
                + " of the wall stress, with *Re*_{*τ*} = " + data.estimate("re_tau") + ".";
        if (isLaminar()) {
            return new Finding(FLOW, hasNoFluctuations(run) ? NOTE : DOUBTFUL, "Laminar", reason);
        }
        if (!window.isLongEnough() || Double.isNaN(stress)) {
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
        if (!isLaminar()) {
            return window.ofFluctuations();
        }
        // A laminar flow has no noise in which a change could hide.
        boolean steady = Math.abs(data.scalar("drift")) < STEADY_DRIFT;
        if (steady && data.scalar("stress_imbalance") < GOOD_IMBALANCE) {
            return window.stationary(window.change());
        }
        if (!window.isLongEnough() || Double.isNaN(data.scalar("drift"))) {
            return window.tooShort();
        }
        return steady && data.scalar("transient_over") != 0
                ? window.stationary(window.change())
                : window.drifting(window.change());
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
        return new Resolution.WallUnits(
                        data.scalar("dx_plus"),
                        data.scalar("dy_wall_plus"),
                        data.scalar("dz_plus"),
                        run.input().hasWallModel("boundary"),
                        data.scalar("re_tau"))
                .finding(
                        Label.of("Elements"),
                        " at the wall, " + Numbers.of(data.scalar("dy_centre_plus"), 2) + " at the centre."
                                + Resolution.modelledShare(data));
    }
}
