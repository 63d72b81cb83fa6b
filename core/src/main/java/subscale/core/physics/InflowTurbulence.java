package subscale.core.physics;

import subscale.core.algebra.Expr;
import subscale.core.algebra.Mat;
import subscale.core.algebra.Vec;
import subscale.core.form.Derivative;
import subscale.core.form.Field;
import subscale.core.form.Level;
import subscale.core.form.Slot;

/**
 * The turbulence of an inflow. The level holds a velocity on the boundary's control points, and in the pressure's place
 * the share of the given velocity that it replaces.
 */
public sealed interface InflowTurbulence {
    Level level();

    /** The velocity that the boundary is held at. */
    default Vec velocity(Vec given) {
        int n = given.size();
        return given.times(Expr.ONE.minus(Expr.of(new Slot(level(), n, Derivative.VALUE))))
                .plus(new Field("inflow", 0, n, n, false, level()).value());
    }

    /** Random eddies with these Reynolds stresses and this integral length, on top of the given velocity. */
    record Eddies(Level level, Mat stresses, Expr length, long seed) implements InflowTurbulence {}

    /** The velocity of the section at a distance downstream, scaled to the given flux. */
    record Recycled(Level level, double distance) implements InflowTurbulence {}
}
