package subscale.core.physics.system;

import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.form.Normal;
import subscale.core.physics.Flow;

/** The velocity and the stress of one of the {@link Fluids}. Its form integrates only the diffusive flux by parts. */
record SystemFlow(TransportSystem system, TransportForm form, Field velocity) implements Flow {
    @Override
    public Field pressure() {
        return system.field(Fluids.PRESSURE).orElseThrow();
    }

    @Override
    public boolean isIncompressible() {
        return Fluids.density(system).isConstant();
    }

    @Override
    public double viscosity() {
        return isIncompressible() ? Fluids.viscosity(system).value() : 0;
    }

    @Override
    public Expr wallViscosity() {
        return Fluids.viscosity(system).over(Fluids.density(system).sqrt());
    }

    @Override
    public Vec momentumFlux() {
        return fluxBesideReactions().minus(Vec.of(velocity.components(), form.inflow()::get));
    }

    /** A liquid diffuses by νΔu, which leaves out the stress ν∇uᵀ; a gas has its whole stress in the form. */
    @Override
    public Vec fluxBesideReactions() {
        Vec n = Normal.vector(velocity.components());
        Vec u = velocity.value();
        return u.times(Fluids.density(system).times(u.dot(n)))
                .plus(n.times(pressure().scalar()))
                .minus(velocity.jacobian().transposed().times(n).times(Expr.of(viscosity())));
    }
}
