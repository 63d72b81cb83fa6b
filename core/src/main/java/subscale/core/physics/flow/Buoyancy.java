package subscale.core.physics.flow;

import java.util.Optional;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.physics.scalar.ScalarTransport;

/**
 * The force bφ of a scalar φ on the flow that carries it, in the Boussinesq approximation.
 *
 * @param perScalar b, which is zero for a passive scalar
 * @param stratification the scalar of a fluid at rest, which {@link Hydrostatics} keeps so
 * @param ambient the scalar of fluid that enters through an open boundary, if it is known
 * @param sampled whether the initial scalar is taken at the control points
 */
public record Buoyancy(
        Vec perScalar, Optional<Stratification> stratification, Optional<Expr> ambient, boolean sampled) {
    public static Buoyancy none(int dimension) {
        return new Buoyancy(Vec.of(dimension, i -> Expr.ZERO), Optional.empty(), Optional.empty(), false);
    }

    /** The field after the pressure. */
    Field scalar() {
        int n = perScalar.size();
        return ScalarTransport.field(n + 1, n);
    }

    Vec force() {
        return perScalar.times(scalar().scalar());
    }
}
