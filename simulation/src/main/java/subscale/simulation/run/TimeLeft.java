package subscale.simulation.run;

/**
 * Estimates the wall time that a run still needs. Its first steps wait for the JIT, and may be shorter than the rest,
 * so there is no estimate until the pace has stopped rising.
 */
final class TimeLeft {
    /** The pace is measured over spans of at least this many seconds and steps. */
    private static final double SPAN_SECONDS = 3;

    private static final int SPAN_STEPS = 3;

    /** A span that is less than this much faster than the one before ends the warm-up. */
    private static final double SETTLED = 1.15;

    /** The weight of a new span in the estimate. */
    private static final double WEIGHT = 0.25;

    private double spanStart = Double.NaN;
    private double doneAtStart;
    private int steps;
    private double pace = Double.NaN;
    private boolean settled;

    /**
     * Call this after each step.
     *
     * @param done the share of the run that is over
     * @return seconds, or NaN if it is too soon to tell
     */
    double after(double seconds, double done) {
        boolean first = Double.isNaN(spanStart);
        if (first || (++steps >= SPAN_STEPS && seconds - spanStart >= SPAN_SECONDS)) {
            double latest = (done - doneAtStart) / (seconds - spanStart);
            boolean blends = settled;
            settled |= latest < SETTLED * pace;
            pace = blends ? 1 / (WEIGHT / latest + (1 - WEIGHT) / pace) : latest;
            spanStart = seconds;
            doneAtStart = done;
            steps = 0;
        }
        return settled ? (1 - done) / pace : Double.NaN;
    }
}
