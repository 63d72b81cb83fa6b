package subscale.core.physics.finescale;

import subscale.core.algebra.Expr;
import subscale.core.algebra.Mat;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;

/**
 * The resolved flow, which drives the fine scales by its residual r_M = ∂t u + (∇u)u + ∇p − νΔu − f.
 *
 * @param viscousTerm νΔu
 * @param midpoint whether the steps have ρ∞ = 1, which spares dynamic fine scales their rates
 */
public record LargeScales(
        Field velocity,
        Field pressure,
        Vec u,
        Mat gradU,
        double viscosity,
        Vec viscousTerm,
        Vec rM,
        Stabilisation stabilisation,
        boolean midpoint) {
    public static LargeScales of(double viscosity, Vec force, Stabilisation stabilisation, boolean midpoint) {
        int n = force.size();
        Field velocity = new Field("velocity", 0, n, n, true);
        Field pressure = new Field("pressure", n, 1, n, false);
        Vec u = velocity.value();
        Mat gradU = velocity.jacobian();
        Vec viscousTerm = stabilisation.laplacian(velocity).times(Expr.of(viscosity));
        Vec rM = velocity.rate()
                .minus(force)
                .plus(gradU.times(u))
                .plus(pressure.gradient())
                .minus(viscousTerm);
        return new LargeScales(velocity, pressure, u, gradU, viscosity, viscousTerm, rM, stabilisation, midpoint);
    }

    /** 1/τ_M without the step's term. */
    Expr steadyRate() {
        return stabilisation.steadyRateSquared(u, viscosity).sqrt();
    }
}
