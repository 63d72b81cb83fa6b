package subscale.core.physics.flow;

import subscale.core.algebra.Expr;

/** A quantity that is averaged over planes parallel to the walls. */
public interface PlaneMean {
    /** −1 if it changes sign when the channel is mirrored in its centre plane, otherwise 1. */
    int parity();

    Expr of(IncompressibleFlow flow);

    /** Its place among the quantities of its kind. */
    int ordinal();

    static int place(PlaneMean quantity) {
        return quantity.ordinal();
    }
}
