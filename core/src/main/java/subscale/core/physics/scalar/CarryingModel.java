package subscale.core.physics.scalar;

import subscale.core.algebra.Expr;
import subscale.core.form.Surface;
import subscale.core.physics.Model;

/** A model that can carry a scalar. */
public interface CarryingModel extends Model {
    ScalarTransport.Carrier carrier();

    /** What a boundary term adds to the outward flow of volume, beyond u·n. */
    Expr addedOutflow(Surface surface);
}
