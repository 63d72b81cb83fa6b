package subscale.simulation.observe;

import java.util.List;
import java.util.Map;
import subscale.core.solve.Checkpointed;
import subscale.io.checkpoint.Checkpoint;
import subscale.io.checkpoint.LatticeArray;

/** Watches a run without changing it. All ranks call every method together. */
public interface Observer extends Checkpointed, AutoCloseable {
    /** Called for step 0 too, and not again for the step that a run resumes from. */
    default void afterStep(TimeLevel level) {}

    /** Writes the results so far and adds the headline ones for {@code summary.json}, when a run ends or is stopped. */
    default void report(TimeLevel level, Map<String, Object> results) {}

    /** Whether the run may end now, before its end time. The answer must be the same on every rank. */
    default boolean hasSeenEnough() {
        return false;
    }

    /** Called once the end time is reached. */
    default void atEnd(TimeLevel level) {}

    /** Called in place of {@link #report} when a step or its output has failed. Must not be collective. */
    default void atFailure() {}

    /** What it needs in a checkpoint that is spread over the ranks. */
    default List<LatticeArray> arraysToSave() {
        return List.of();
    }

    /** For an observer that needs more of the checkpoint than its parts. */
    default void restore(Checkpoint checkpoint) {
        restore(checkpoint.header().parts());
    }

    @Override
    default void close() {}
}
