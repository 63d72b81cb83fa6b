package subscale.core.physics;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import subscale.core.algebra.Expr;

/**
 * The condition on one boundary.
 *
 * @param fields the prescribed values by field name: a velocity for a wall (zero at rest) or an inflow, and a scalar
 * @param traction the stress times the outward normal; empty unless the type is traction
 * @param weak whether the velocity is imposed by terms of the weak form, which a wall law implies
 * @param penalty the constant C_b of a weak condition; empty to leave it to the solver
 * @param backflow the share of the inflowing momentum that an open boundary takes out; empty to leave it to the flow
 * @param flux the scalar that diffuses in, κ ∂φ/∂n; zero where its value is prescribed
 * @param monotone whether the scalar's value is sampled at the control points instead of projected
 * @param torqueCentre the point about which the torque on a wall is taken; empty for the origin
 */
public record BoundaryCondition(
        Kind type,
        Map<String, List<Expr>> fields,
        List<Expr> traction,
        boolean weak,
        boolean wallLaw,
        OptionalDouble penalty,
        OptionalDouble backflow,
        Expr flux,
        boolean monotone,
        Optional<List<Double>> torqueCentre,
        Optional<WallModel> wallModel,
        Optional<InflowTurbulence> turbulence) {
    /** The ending of the key that gives a field's flux on a boundary. */
    public static final String FLUX = "_flux";

    /** What kind of boundary it is. A velocity without a type is an inflow, and a lone scalar's side a wall. */
    public enum Kind {
        WALL,
        SLIP,
        INFLOW,
        OUTFLOW,
        TRACTION,
        PRESSURE
    }

    /** A C_b that is safely stable for a value that diffusion carries to a weak boundary. */
    public static double safePenalty(int degree) {
        return 2 * Math.max(2, degree * degree);
    }

    /** What a transport system's field is given as its inward flux; empty if nothing. */
    public List<Expr> fluxOf(String field) {
        return fields.getOrDefault(field + FLUX, List.of());
    }

    /** Whether the whole velocity is held at zero, strongly or weakly. */
    public boolean isWallAtRest() {
        List<Expr> velocity = fields.get("velocity");
        return velocity != null && velocity.stream().allMatch(component -> component.is(0));
    }

    /** A side that is held at rest is a wall, whatever its type. */
    public boolean isWall() {
        return type == Kind.WALL || isWallAtRest();
    }

    /** Whether the normal velocity is free, which also fixes the level of the pressure. */
    public boolean isOpen() {
        return type == Kind.OUTFLOW || type == Kind.TRACTION || type == Kind.PRESSURE;
    }

    /** The pressure that it gives, if any. */
    public Optional<Expr> pressure() {
        return Optional.ofNullable(fields.get("pressure")).map(value -> value.get(0));
    }
}
