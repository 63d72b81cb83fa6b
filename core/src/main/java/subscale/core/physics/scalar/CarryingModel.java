package subscale.core.physics.scalar;

import java.util.Optional;
import subscale.core.algebra.Expr;
import subscale.core.form.Field;
import subscale.core.form.Surface;
import subscale.core.physics.Model;

/** A model that can carry a scalar. */
public interface CarryingModel extends Model {
    ScalarTransport.Carrier carrier();

    /** What a boundary term adds to the outward flow of volume, beyond u·n. */
    Expr addedOutflow(Surface surface);

    /** The scalar of fluid that enters through an open boundary which gives none. */
    default Optional<Expr> ambientScalar() {
        return Optional.empty();
    }

    /** The projection of a linear stratification that the splines cannot hold. Its error must not diffuse. */
    default Optional<Field> inexactScalar() {
        return Optional.empty();
    }
}
