package subscale.core.physics.flow;

import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.form.Level;
import subscale.core.geometry.Shape;
import subscale.core.physics.ModelSettings;

/**
 * Keeps a fluid at rest under gravity where the pressure's splines cannot hold f·x: on a rational patch of
 * divergence-conforming spaces, which have no weights. With x_h the projection of x onto them, the true pressure is p +
 * f·(x − x_h), and p balances the force ∇(f·x_h).
 *
 * @param unresolved f·(x − x_h)
 */
record Hydrostatics(Vec force, Expr unresolved) {
    static Hydrostatics of(ModelSettings settings) {
        Vec f = settings.force();
        int n = f.size();
        int mapped = settings.mesh()
                .patch(0)
                .shape()
                .filter(shape -> settings.divConforming() && shape.isRational())
                .map(Shape::dimension)
                .orElse(0);
        Vec force = Vec.of(n, d -> d < mapped && isUniform(f.get(d)) ? Expr.ZERO : f.get(d));
        Expr unresolved = Expr.ZERO;
        for (int d = 0; d < mapped; d++) {
            if (isUniform(f.get(d))) {
                Field projected = new Field("x_h", n, 1, n, false, Level.COORDINATES.get(d));
                force = force.plus(projected.gradient().times(f.get(d)));
                unresolved = unresolved.plus(
                        f.get(d).times(Coordinate.along(d).expr().minus(projected.scalar())));
            }
        }
        return new Hydrostatics(force, unresolved);
    }

    private static boolean isUniform(Expr component) {
        return component.symbols().stream().allMatch(symbol -> symbol == Coordinate.T);
    }
}
