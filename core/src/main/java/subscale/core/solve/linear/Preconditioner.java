package subscale.core.solve.linear;

import subscale.core.form.Inputs;
import subscale.core.solve.Checkpointed;

/** An approximate inverse of the tangent. It takes a residual and gives a correction with current ghosts. */
public interface Preconditioner extends VectorMap, Checkpointed {
    /** Linearises anew at the given values. */
    void rebuild(Inputs inputs);

    /** Tells the values at which a step's corrections start, for parts that are cheap to renew and quick to age. */
    default void follow(Inputs inputs) {}

    /** Roughly how many iterations take as long as one rebuild. */
    int rebuildCost();

    /** Gives up a part that may have made a linear solve fail. Returns whether there was one. */
    default boolean retreat() {
        return false;
    }
}
