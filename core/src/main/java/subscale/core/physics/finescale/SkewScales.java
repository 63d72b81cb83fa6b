package subscale.core.physics.finescale;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Mat;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.form.Parameter;
import subscale.core.physics.finescale.FineScaleModel.Need;

/**
 * Fine scales that create no energy (GLSDD, ten Eikelder and Akkerman 2018). A multiplier ζ, tested by θ, makes u′
 * solenoidal too. Galerkin's method is the same with u′ = 0.
 *
 * <pre>
 * ∂t u′ + u′/τ_M + (∇u)u′ = −r_M − ∇ζ      a = u + u′
 * (w, ½(∇u)a) − (∇w, (½u + u′)⊗a) + (νΔw − ∇θ, u′)
 * </pre>
 */
public record SkewScales(LargeScales large, FineVelocity velocity, List<Field> multipliers) implements FineScales {
    public static final FineScaleModel GALERKIN = new FineScaleModel(
            "galerkin",
            Set.of(Need.DIV_CONFORMING, Need.POINTWISE_TAU),
            large -> new SkewScales(large, FineVelocity.none(large), List.of()));

    public static final FineScaleModel GLSDD =
            new FineScaleModel("glsdd", Set.of(Need.DIV_CONFORMING, Need.POINTWISE_TAU, Need.TIME_STEPS), large -> {
                int n = large.u().size();
                Field zeta = new Field("zeta", large.fields(), 1, n, false);
                return new SkewScales(
                        large, FineVelocity.dynamic(large, large.rM().plus(zeta.gradient())), List.of(zeta));
            });

    private static final Expr HALF = Expr.of(0.5);

    private Vec a() {
        return large.u().plus(velocity.value());
    }

    @Override
    public Expr terms() {
        Field w = large.velocity().test();
        Vec a = a();
        Vec adjoint = multipliers.stream()
                .map(zeta -> zeta.test().gradient())
                .reduce(w.laplacian().times(Expr.of(large.viscosity())), Vec::minus);
        return w.value()
                .dot(large.gradU().times(a).times(HALF))
                .plus(adjoint.dot(velocity.value()))
                .minus(w.jacobian()
                        .contract(large.u().times(HALF).plus(velocity.value()).outer(a)));
    }

    @Override
    public double shareByParts() {
        return 0.5;
    }

    /** (∇q, δ∇p), with δ the time scale of a step. */
    @Override
    public Expr schurLaplacian() {
        Expr rate = Parameter.RATE_GAIN.expr().over(Parameter.STATE_GAIN.expr()).plus(velocity.overTau());
        return large.pressure()
                .test()
                .gradient()
                .dot(large.pressure().gradient())
                .over(rate);
    }

    @Override
    public boolean conservesEnergy() {
        return true;
    }

    @Override
    public Mat stress() {
        return large.u().outer(large.u()).minus(a().outer(a()));
    }

    @Override
    public List<Expr> streamwiseRemainder() {
        return multipliers.isEmpty()
                ? List.of()
                : List.of(
                        large.gradU().times(a()).get(0).times(HALF),
                        large.u().get(0).times(a().get(1)).times(HALF),
                        velocity.value().get(0).times(large.viscosity()));
    }

    /** −½ (∇u)u′. */
    @Override
    public Optional<Vec> momentumSource() {
        return multipliers.stream()
                .findAny()
                .map(zeta -> large.gradU().times(velocity.value()).times(HALF.negate()));
    }

    @Override
    public Expr forwardScatter() {
        return velocity.value().dot(large.viscousTerm().minus(large.gradU().times(a())));
    }

    @Override
    public Vec energyFlux() {
        Vec u = large.u();
        return velocity.value().times(u.dot(u).times(HALF)).plus(a().times(u.dot(velocity.value())));
    }
}
