package subscale.launcher.observe;

import java.util.Map;

/** Watches a run without changing it. All ranks call every method together. */
public interface Observer extends AutoCloseable {
    /** Called for step 0 too, and not again for the step that a run resumes from. */
    default void afterStep(Moment moment) {}

    /** Writes the results so far and adds the headline ones for {@code summary.json}, when a run ends or is stopped. */
    default void report(Moment moment, Map<String, Object> results) {}

    /** Whether the run may end now, before its end time. The answer must be the same on every rank. */
    default boolean hasSeenEnough() {
        return false;
    }

    /** Called once the end time is reached. */
    default void atEnd(Moment moment) {}

    /** Adds what it needs to go on to a checkpoint, under names of its own. Rank 0's arrays are the ones stored. */
    default void save(Map<String, double[]> parts) {}

    /** Takes back what it saved. Its parts are absent if it did not watch the saved run. */
    default void restore(Map<String, double[]> parts) {}

    @Override
    default void close() {}
}
