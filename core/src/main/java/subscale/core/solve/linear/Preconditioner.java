package subscale.core.solve.linear;

import subscale.core.form.Inputs;
import subscale.core.solve.Checkpointed;

/** An approximate inverse of the tangent. It takes a residual and gives a correction with current ghosts. */
public interface Preconditioner extends VectorMap, Checkpointed {
    /** Linearises anew at the given values. */
    void rebuild(Inputs inputs);

    /** Roughly how many iterations take as long as one rebuild. */
    int rebuildCost();

    /** Gives up a part that may have made a linear solve fail. Returns whether there was one. */
    default boolean retreat() {
        return false;
    }
}
