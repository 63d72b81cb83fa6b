package subscale.simulation.run;

import java.util.function.DoubleSupplier;

/** Tells, after the set-up and after each step, whether another step and a checkpoint fit in a time limit. */
final class WallClock {
    /** Kept in hand for a slow file system and the end of the job: a share of the limit, within bounds in seconds. */
    private static final double MARGIN_SHARE = 0.02;

    private static final double LEAST_MARGIN = 1;
    private static final double MOST_MARGIN = 120;

    private final DoubleSupplier seconds;
    private final double deadline;
    private double previous = Double.NaN;
    private double longest;

    /** The limit counts from now, and may be infinite. */
    WallClock(double limit, DoubleSupplier seconds) {
        this.seconds = seconds;
        deadline = seconds.getAsDouble() + limit - Math.min(Math.max(MARGIN_SHARE * limit, LEAST_MARGIN), MOST_MARGIN);
    }

    /**
     * The longest time between two calls covers a step with all its output, so twice that covers a step and a
     * checkpoint. The first call, after the set-up, never says yes: a job that took no step would be requeued for ever.
     */
    boolean isRunningOut() {
        double now = seconds.getAsDouble();
        boolean stepped = !Double.isNaN(previous);
        longest = stepped ? Math.max(longest, now - previous) : 0;
        previous = now;
        return stepped && now + 2 * longest >= deadline;
    }
}
