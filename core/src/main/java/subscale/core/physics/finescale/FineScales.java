package subscale.core.physics.finescale;

import java.util.List;
import java.util.Optional;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Mat;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.form.Problem;

/** The fine scales of a flow: their value, their terms of the weak form, and their terms of its budgets. */
public interface FineScales {
    FineVelocity velocity();

    /** p′, for output. */
    default Expr pressure() {
        return Expr.ZERO;
    }

    /** The unknowns that they add after the velocity, the pressure and any scalar. */
    default List<Field> multipliers() {
        return List.of();
    }

    /** Convection, and all terms of the weak form with u′ or p′ but (w, ∂t u′). */
    Expr terms();

    /** The share of convection that {@link #terms} integrates by parts, and so leaves to the boundary. */
    double shareByParts();

    /** See {@link Problem#schurLaplacian}. */
    default Expr schurLaplacian() {
        return Expr.ZERO;
    }

    /** Whether the method keeps ∇·u = 0 and creates no energy. */
    default boolean conservesEnergy() {
        return false;
    }

    /** Their momentum flux, as a stress: −(u⊗u′ + u′⊗u + u′⊗u′). */
    Mat stress();

    /**
     * What the equation of u_x has besides a divergence of stress: the factors of the test function and of its first
     * two derivatives along y. Empty if there is nothing.
     */
    default List<Expr> streamwiseRemainder() {
        return List.of();
    }

    /** The rate at which they change the momentum of a periodic box, if they do. */
    default Optional<Vec> momentumSource() {
        return Optional.empty();
    }

    /** What {@link #terms} takes from the kinetic energy, found by testing it with (u, p). */
    Expr forwardScatter();

    /** The flux of resolved kinetic energy that they carry. */
    Vec energyFlux();

    /** The energy of u + u′ that convection creates. */
    default Expr createdByConvection() {
        return Expr.ZERO;
    }

    /** The same for viscosity. */
    default Expr createdByViscosity() {
        return Expr.ZERO;
    }
}
