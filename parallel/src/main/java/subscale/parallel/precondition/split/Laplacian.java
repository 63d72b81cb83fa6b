package subscale.parallel.precondition.split;

import java.util.List;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.Metric;
import subscale.core.form.Normal;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;

/**
 * The pressure's operator on a space of one field: (∇q, c∇p) + (q, β p/h) on the open faces, with c a spline.
 *
 * <p>An open face leaves (q, u·n) in the continuity equation and (w·n, p) in the momentum equation. Eliminating u gives
 * the Robin term. β/h stands for the entry of the inverse mass matrix on the face.
 */
record Laplacian(Mesh mesh, List<Face> open) {
    /**
     * The entry of the inverse mass matrix is about (degree + 1)²/h. That alone overcorrects the pressure beside the
     * face when τ_M is shorter than half a step, and steps with one correction then grow unstable there.
     */
    private static final double SAFETY = 4;

    Laplacian {
        open = List.copyOf(open);
    }

    /** Inputs with the coefficient c. The pressure is the state. */
    static Inputs inputs(double[] coefficient) {
        return new Inputs().with(Level.LAGGED, coefficient);
    }

    private Field pressure() {
        return new Field("pressure", 0, 1, mesh.dimension(), false);
    }

    private Expr coefficient() {
        return pressure().at(Level.LAGGED).scalar();
    }

    /** (∇q, c∇p). */
    Expr stiffness() {
        return pressure().test().gradient().dot(pressure().gradient()).times(coefficient());
    }

    /** (q, p). */
    Expr mass() {
        return pressure().test().scalar().times(pressure().scalar());
    }

    /** (q, c p). */
    Expr weightedMass() {
        return mass().times(coefficient());
    }

    /** The integrand on the open faces. */
    Expr robin() {
        Vec n = Vec.of(mesh.dimension(), j -> Expr.of(new Normal(j)));
        return mass().times(n.dot(Metric.tensor(mesh.dimension()).times(n)).sqrt())
                .times(beta() / 2);
    }

    double beta() {
        return SAFETY * Math.pow(mesh.highestDegree() + 1, 2);
    }

    /** Whether the operator fixes the pressure only up to a constant. */
    boolean floats() {
        return open.isEmpty();
    }
}
