package subscale.simulation.statistics;

import subscale.core.solve.Checkpointed;
import subscale.simulation.observe.TimeLevel;

/** Takes the samples of one {@link Averaging} during a run. Methods are collective. */
@FunctionalInterface
public interface Sampler extends Checkpointed {
    /** The moments at this rank's sites, or the whole sample if there are no sites. */
    double[] take(TimeLevel level);

    /** Sees every step from the first sample on, before any sample of that step. */
    default void follow(TimeLevel level, double dt) {}

    /** The time that the sample about to be taken stands for, given the interval between samples. */
    default double weight(double interval) {
        return interval;
    }
}
