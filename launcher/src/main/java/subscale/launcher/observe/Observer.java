package subscale.launcher.observe;

import java.util.List;
import java.util.Map;
import subscale.io.checkpoint.Checkpoint;
import subscale.io.checkpoint.LatticeArray;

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

    /** What it needs in a checkpoint that is spread over the ranks. */
    default List<LatticeArray> arraysToSave() {
        return List.of();
    }

    /** For an observer that needs more of the checkpoint than its parts. */
    default void restore(Checkpoint checkpoint) {
        restore(checkpoint.header().parts());
    }

    /** Takes back what it saved. Its parts are absent if it did not watch the saved run. */
    default void restore(Map<String, double[]> parts) {}

    @Override
    default void close() {}
}
