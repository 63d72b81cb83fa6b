package subscale.report.verdict;

import static subscale.report.verdict.Finding.Grade.BAD;
import static subscale.report.verdict.Finding.Grade.GOOD;
import static subscale.report.verdict.Finding.Grade.UNCHECKED;

import subscale.report.figure.Numbers;
import subscale.report.results.Run;
import subscale.report.results.Source;

/**
 * Whether the averaging window is long enough and free of a trend.
 *
 * @param length that of the window, in the unit
 * @param unit the flow's own measure of time, as markup
 * @param least the length that is needed
 * @param quantity what the drift is of
 * @param smallDrift a relative change across the window that does no harm
 */
record Stationarity(Source data, double length, String unit, double least, String quantity, double smallDrift) {
    static final String TOPIC = "Averages";

    private static final double LEAST_SAMPLES = 16;
    private static final double LARGEST_DRIFT_ERROR = 0.1;

    /** For a run that has no averages. */
    static Finding missing(Run run) {
        if (run.input().has("statistics")) {
            return new Finding(
                    TOPIC,
                    BAD,
                    Finding.TOO_SHORT,
                    "There are no averages yet. Run further beyond statistics.start, or start earlier.");
        }
        return new Finding(
                TOPIC,
                UNCHECKED,
                "Averages not checked",
                "The case has no [statistics] section, so drift, error bars, wall resolution and the span were not"
                        + " judged. Add one, and go on with --resume and a later time.end.");
    }

    boolean isLongEnough() {
        return length >= least && data.scalar("samples") >= LEAST_SAMPLES;
    }

    String window() {
        return "The window, *t* = " + Numbers.of(data.scalar("start"), 5) + " to " + Numbers.of(data.scalar("end"), 5)
                + ", spans " + Numbers.of(length, 2) + " " + unit + " in " + Numbers.count(data.scalar("samples"))
                + (data.scalar("samples") == 1 ? " sample." : " samples.");
    }

    /** For a flow with noise, in which a change can hide. */
    Finding ofFluctuations() {
        double drift = Math.abs(data.scalar("drift"));
        double error = data.scalar("drift_error");
        if (!isLongEnough() || Double.isNaN(drift)) {
            return tooShort();
        }
        if (data.scalar("transient_over") == 0 || (drift > smallDrift && drift > 3 * error)) {
            return drifting(change());
        }
        return error < Math.max(LARGEST_DRIFT_ERROR, 2 * smallDrift)
                ? stationary(change())
                : new Finding(
                        TOPIC,
                        BAD,
                        Finding.TOO_SHORT,
                        window() + change() + " That is too uncertain to rule out a trend.");
    }

    Finding tooShort() {
        return new Finding(
                TOPIC,
                BAD,
                Finding.TOO_SHORT,
                window() + " At least " + Numbers.count(least) + " " + unit + " and " + Numbers.count(LEAST_SAMPLES)
                        + " samples are needed. Run for longer.");
    }

    Finding stationary(String evidence) {
        return new Finding(TOPIC, GOOD, "Stationary", window() + evidence);
    }

    Finding drifting(String evidence) {
        String advice = data.scalar("transient_over") == 0
                ? " The initial transient has not ended."
                : " Start the window later, or run longer.";
        return new Finding(TOPIC, BAD, "Drifting", window() + evidence + advice);
    }

    String change() {
        return " Across it the " + quantity + " changes by "
                + Numbers.withError(100 * data.scalar("drift"), 100 * data.scalar("drift_error")) + "\u00a0%.";
    }
}
