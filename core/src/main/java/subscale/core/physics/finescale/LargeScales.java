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
 * @param fields the number of scalar fields that stand before any multiplier of the fine scales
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
        boolean midpoint,
        ForceResponse response,
        int fields) {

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
        return new LargeScales(
                velocity,
                pressure,
                u,
                gradU,
                viscosity,
                viscousTerm,
                rM,
                stabilisation,
                midpoint,
                ForceResponse.of(force),
                n + 1);
    }

    /** The same with a scalar after the pressure. */
    public LargeScales withScalar() {
        return new LargeScales(
                velocity,
                pressure,
                u,
                gradU,
                viscosity,
                viscousTerm,
                rM,
                stabilisation,
                midpoint,
                response,
                fields + 1);
    }

    /** 1/τ_M of static fine scales. */
    Expr rate() {
        return stabilisation.rate(
                velocity, u, viscosity, response.dragRateSquared().plus(response.turningRateSquared()));
    }

    /** 1/τ_M without the terms of the step and of rotation, which a dynamic u′ has in its own equation. */
    Expr steadyRate() {
        return stabilisation
                .steadyRateSquared(u, viscosity)
                .plus(response.dragRateSquared())
                .plus(buoyancyRateSquared())
                .sqrt();
    }

    /** |b||∇φ|. The scalar has no fine scales that would restore a dynamic u′, which gravity waves would so pile up. */
    private Expr buoyancyRateSquared() {
        int n = u.size();
        Vec b = Vec.of(n, i -> ForceResponse.byField(rM.get(i), n + 1));
        Vec slope = new Field("scalar", n + 1, 1, n, true).gradient();
        return b.dot(b).times(slope.dot(slope)).sqrt().frozen();
    }
}
