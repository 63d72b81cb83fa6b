package subscale.core.solve;

import java.util.Map;

/** A part of a run that keeps what it needs to go on in checkpoints, under names of its own. Collective. */
public interface Checkpointed {
    /** Adds a few numbers. Rank 0's are the ones stored. */
    default void save(Map<String, double[]> parts) {}

    /** Takes back what it saved. Its parts are absent if the saved run did not have it. */
    default void restore(Map<String, double[]> parts) {}

    /** Its vectors on the control points, which a checkpoint stores and a resumed run fills in place. */
    default Map<String, double[]> savedVectors() {
        return Map.of();
    }
}
