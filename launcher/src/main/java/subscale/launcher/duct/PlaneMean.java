package subscale.launcher.duct;

import subscale.core.algebra.Expr;
import subscale.core.physics.IncompressibleFlow;

/** A quantity that is averaged over planes parallel to the walls. */
interface PlaneMean {
    /** −1 if it changes sign when the channel is mirrored in its centre plane, otherwise 1. */
    int parity();

    Expr of(IncompressibleFlow flow);

    /** Its place among the quantities of its kind. */
    int ordinal();
}
