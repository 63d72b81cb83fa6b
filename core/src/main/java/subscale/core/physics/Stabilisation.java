package subscale.core.physics;

import subscale.core.algebra.Expr;
import subscale.core.form.Field;
import subscale.core.form.Level;
import subscale.core.algebra.Mat;
import subscale.core.form.Metric;
import subscale.core.algebra.Op;
import subscale.core.form.Parameter;
import subscale.core.form.PerElement;
import subscale.core.algebra.Vec;
/**
 * What the fine scales of a field that is carried and diffused need: their time scale τ, and the Laplacian in the
 * residual.
 *
 * @param inverseEstimate C_I
 * @param elementVector whether τ is that of Hsu et al., in place of the pointwise one
 * @param reconstruction whether the Laplacian is the divergence of the projected gradient, for linear elements
 */
public record Stabilisation(double inverseEstimate, boolean elementVector, boolean reconstruction) {
    /** An element-vector τ that is this many times larger or smaller than the steady one is trusted by half. */
    private static final double TRUSTED = 30;

    /** Advection that is this small a share of |φ| |a|/h is round-off. */
    private static final double NOISE = 1e-9;

    /** Keeps 0/0 away. */
    private static final double TINY = 1e-150;

    /** The steady τ of a fluid at rest without diffusion is infinite; the fallback is then this many steps. */
    private static final double LONGEST = 100;

    /** The pointwise τ, and the Laplacian of the splines themselves. */
    public Stabilisation(double inverseEstimate) {
        this(inverseEstimate, false, false);
    }

    /** 1/τ for a field that is carried at the velocity a. */
    public Expr rate(Field carried, Vec a, double diffusivity) {
        return elementVector
                ? elementRate(carried, a, diffusivity)
                : stepRateSquared().plus(steadyRateSquared(a, diffusivity)).sqrt();
    }

    /** 4/Δt². */
    public static Expr stepRateSquared() {
        return Expr.of(4).over(Parameter.DT.expr().squared());
    }

    /** C_I κ² G:G + a·Ga. */
    public Expr steadyRateSquared(Vec a, double diffusivity) {
        Mat metric = Metric.tensor(a.size());
        return metric.contract(metric)
                .times(inverseEstimate * diffusivity * diffusivity)
                .plus(a.dot(metric.times(a)));
    }

    public Vec laplacian(Field field) {
        if (!reconstruction) {
            return field.laplacian();
        }
        return Vec.of(
                field.components(),
                c -> Expr.sum(
                        field.dimension(),
                        j -> field.at(Level.slope(j)).partial(j).get(c)));
    }

    /**
     * Hsu et al., eq. 12–20 and 35–43:
     *
     * <pre>
     * c = ∫ N a·∇φ      k = ∫ (a·∇N) a·∇φ      c̃ = ∫ (a·∇N) ∂t φ      k_r = ∫ (r·∇N) r·∇φ,  r = ∇|φ| / |∇|φ||
     * 1/τ₁ = ‖k‖/‖c‖      1/τ₂ = ‖c̃‖/‖c‖      1/τ₃ = κ ‖k_r‖/(τ₁‖c‖), or κ/(|a|² τ₁²) for a scalar
     * </pre>
     *
     * The ratios mean nothing where c vanishes, so 1/τ² is blended with its steady pointwise value.
     */
    private Expr elementRate(Field carried, Vec a, double diffusivity) {
        Expr volume = PerElement.integral(Expr.ONE);
        Expr steady = PerElement.integral(steadyRateSquared(a, diffusivity))
                .over(volume)
                .plus(diffusivity > 0 ? Expr.ZERO : stepRateSquared().times(0.25 / (LONGEST * LONGEST)));
        Vec value = carried.value();
        Expr noise = PerElement.integral(value.dot(value).times(steadyRateSquared(a, 0)))
                .times(volume)
                .times(NOISE * NOISE)
                .plus(TINY);
        Vec advection = carried.along(a);
        Vec upwind = carried.test().along(a);
        Expr c = PerElement.squaredNorm(carried.test().value().dot(advection));
        Expr overC = Expr.ONE.over(c.plus(noise));
        Expr first = PerElement.squaredNorm(upwind.dot(advection)).times(overC);
        Expr second = PerElement.squaredNorm(upwind.dot(carried.rate())).times(overC);
        Expr overPeclet = carried.components() == 1
                ? first.over(PerElement.integral(a.dot(a)).over(volume).squared().plus(TINY))
                : PerElement.squaredNorm(acrossLayer(carried)).times(overC);
        Expr ratio = first.times(overPeclet.times(diffusivity * diffusivity).plus(1))
                .plus(second)
                .over(steady);
        Expr bounded = Expr.apply(Op.MIN, Expr.apply(Op.MAX, ratio, Expr.of(TINY)), Expr.of(1 / TINY));
        Expr doubt = bounded.squared().plus(Expr.ONE.over(bounded.squared())).times(Math.pow(TRUSTED, -4));
        Expr trust = c.times(overC).over(doubt.plus(1));
        Expr rate = steady.times(bounded.plus(-1).times(trust).plus(1)).sqrt();
        // As with the pointwise τ, a step of zero means that there are no fine scales.
        return PerElement.of(Expr.apply(Op.IF, Parameter.DT.expr(), rate, Expr.of(Double.POSITIVE_INFINITY)));
    }

    /** The integrand of k_r. */
    private static Expr acrossLayer(Field carried) {
        Vec slope = carried.jacobian().transposed().times(carried.value());
        Vec across = carried.along(slope).times(Expr.ONE.over(slope.dot(slope).plus(TINY)));
        return carried.test().along(slope).dot(across);
    }
}
