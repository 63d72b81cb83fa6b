package subscale.core.physics;

import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.form.Level;

/** A velocity and a stress: all that wall forces need. The velocity is the first field, and the pressure the next. */
public interface Flow {
    Field velocity();

    Field pressure();

    default boolean isIncompressible() {
        return true;
    }

    /** The kinematic viscosity; zero where it is not a constant. */
    double viscosity();

    /** μ/√ρ, which over the root of the wall shear stress is the length of a wall unit. */
    default Expr wallViscosity() {
        return Expr.of(viscosity());
    }

    /** ½ω·ω at the end of a step. */
    default Expr enstrophy() {
        Vec vorticity = velocity().at(Level.END).curl();
        return vorticity.dot(vorticity).times(0.5);
    }

    /** (u·n) ρu − σn, the momentum that leaves the fluid through a boundary. */
    Vec momentumFlux();

    /** The part of that flux which the weak form does not integrate by parts, and so leaves out of its reactions. */
    default Vec fluxBesideReactions() {
        return momentumFlux().times(Expr.ZERO);
    }
}
