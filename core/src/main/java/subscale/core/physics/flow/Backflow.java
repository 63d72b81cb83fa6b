package subscale.core.physics.flow;

import java.util.List;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Op;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.form.Normal;
import subscale.core.form.PerBoundary;
import subscale.core.form.PerElement;
import subscale.core.geometry.Face;
import subscale.core.physics.BoundaryCondition;

/**
 * The factor β of the term −β (w, min(u·n, 0) u) on an open boundary. At ½ it takes away the energy that enters, which
 * is right for a vortex that crosses the boundary and wrong for a stream that comes in. A vortex sends fluid both ways
 * and varies along the normal, so by default
 *
 * <pre>
 * β = ½ min(1, (2 Q_out/Q_in)²) min(1, ℓ² ∫ q |∂u/∂n|² / ∫ q |u|²)      q = max(−u·n, 0)
 * </pre>
 *
 * with Q the volume fluxes, and ℓ the length of the boundary or the root of its area.
 */
public final class Backflow {
    private Backflow() {}

    public static Expr factor(BoundaryCondition boundary, List<Face> faces, Field velocity) {
        return boundary.backflow().isPresent()
                ? Expr.of(boundary.backflow().getAsDouble())
                : Expr.of(new PerBoundary(faces, forVortices(velocity)));
    }

    /** min(u·n, 0). */
    public static Expr entering(Vec u) {
        return Expr.apply(Op.MIN, u.dot(Normal.vector(u.size())), Expr.ZERO);
    }

    private static Expr forVortices(Field velocity) {
        Vec u = velocity.value();
        Vec n = Normal.vector(u.size());
        Vec slope = velocity.along(n);
        Expr q = entering(u).negate();
        Expr measure = PerElement.integral(Expr.ONE);
        Expr energy = PerElement.integral(q.times(u.dot(u)));
        Expr bothWays = PerElement.integral(u.dot(n).plus(q))
                .times(2)
                .over(PerElement.integral(q))
                .squared();
        Expr varying = PerElement.integral(q.times(slope.dot(slope)))
                .times(u.size() == 2 ? measure.squared() : measure)
                .over(energy);
        return Expr.apply(
                Op.IF, energy, atMostOne(bothWays).times(atMostOne(varying)).times(0.5), Expr.ZERO);
    }

    private static Expr atMostOne(Expr share) {
        return Expr.apply(Op.MIN, share, Expr.ONE);
    }
}
