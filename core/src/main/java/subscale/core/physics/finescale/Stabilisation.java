package subscale.core.physics.finescale;

import java.util.List;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Mat;
import subscale.core.algebra.Op;
import subscale.core.algebra.Vec;
import subscale.core.form.Derivative;
import subscale.core.form.Field;
import subscale.core.form.Metric;
import subscale.core.form.Parameter;
import subscale.core.form.PerElement;

/**
 * What the fine scales of a field that is carried and diffused need: their time scale τ, and the Laplacian in the
 * residual.
 *
 * @param inverseEstimate C_I
 *
 * @param timeScale the definition of τ
 * @param reconstruction whether the Laplacian is the divergence of the projected gradient, for linear elements
 * @param finePressure the definition of a flow's τ_C
 */
public record Stabilisation(
        double inverseEstimate, TimeScale timeScale, boolean reconstruction, FinePressure finePressure) {
    /** The definitions of τ. The last is that of Hsu et al.; the others differ in the time in 4/Δt². */
    public enum TimeScale {
        TRANSIENT,
        STEADY,
        CROSSING_TIME,
        ELEMENT_VECTOR
    }

    /** An element-vector τ that is this many times shorter than the steady one gets half the weight. */
    private static final double TRUSTED = 3;

    /** The element-vector τ is at most this many times the advective one. */
    private static final double MOST = 8;

    /** Advection that is this small a share of |φ| |a|/h is round-off. */
    private static final double NOISE = 1e-9;

    /** Keeps 0/0 away. */
    private static final double TINY = 1e-150;

    /** The steady τ of a fluid at rest without diffusion is infinite; the fallback is then this many steps. */
    private static final double LONGEST = 100;

    /** The pointwise τ, and the Laplacian of the splines themselves. */
    public Stabilisation(double inverseEstimate) {
        this(inverseEstimate, TimeScale.TRANSIENT, false, FinePressure.MOMENTUM);
    }

    /** 1/τ for a field that is carried at the velocity a. Only the transient τ is told a finite step. */
    public Expr rate(Field carried, Vec a, double diffusivity) {
        return rate(carried, a, diffusivity, Expr.ZERO);
    }

    /** The same where the field's source changes with it at some rate. */
    public Expr rate(Field carried, Vec a, double diffusivity, Expr reactionSquared) {
        return stepRateSquared()
                .plus(reactionSquared)
                .plus(
                        timeScale == TimeScale.ELEMENT_VECTOR
                                ? elementRateSquared(carried, a, diffusivity)
                                : steadyRateSquared(a, diffusivity))
                .sqrt();
    }

    /** Whether τ is that of the preset for large-eddy simulation, which release 0.1.0 did not have. */
    public boolean isCrossingTime() {
        return timeScale == TimeScale.CROSSING_TIME;
    }

    public boolean isTransient() {
        return timeScale == TimeScale.TRANSIENT;
    }

    /** The transient τ over the steady one, or nothing for another τ. */
    public List<Expr> transientShare(Vec a, double diffusivity) {
        Expr steady = steadyRateSquared(a, diffusivity);
        return isTransient()
                ? List.of(steady.over(steady.plus(stepRateSquared())).sqrt())
                : List.of();
    }

    /** τ_C, given 1/τ_M. */
    Expr tauC(Expr overTauM, Mat gradU, double viscosity) {
        int dimension = gradU.rows().size();
        Expr rate =
                switch (finePressure) {
                    case MOMENTUM -> overTauM;
                    case GRADIENT ->
                        gradU.contract(gradU)
                                .plus(diffusiveRateSquared(dimension, viscosity))
                                .plus(TINY)
                                .sqrt();
                    case NONE -> Expr.ZERO;
                };
        return rate.over(Metric.tensor(dimension).trace());
    }

    /** 4/Δt². */
    private static Expr stepRateSquared() {
        return Expr.of(4).over(Parameter.DT.expr().squared());
    }

    /** C_I κ² G:G + a·Ga. */
    public Expr steadyRateSquared(Vec a, double diffusivity) {
        return diffusiveRateSquared(a.size(), diffusivity).plus(advectiveRateSquared(a));
    }

    private Expr diffusiveRateSquared(int dimension, double diffusivity) {
        Mat metric = Metric.tensor(dimension);
        return metric.contract(metric).times(inverseEstimate * diffusivity * diffusivity);
    }

    private static Expr advectiveRateSquared(Vec a) {
        return a.dot(Metric.tensor(a.size()).times(a));
    }

    public Vec laplacian(Field field) {
        if (!reconstruction) {
            return field.laplacian();
        }
        return Vec.of(
                field.components(),
                c -> Expr.sum(
                        field.dimension(),
                        j -> field.at(Derivative.projected(j)).partial(j).get(c)));
    }

    /**
     * Hsu et al., eq. 12–20 and 35–43:
     *
     * <pre>
     * c = ∫ N a·∇φ      k = ∫ (a·∇N) a·∇φ      c̃ = ∫ (a·∇N) ∂t φ      k_r = ∫ (r·∇N) r·∇φ,  r = ∇|φ| / |∇|φ||
     * 1/τ₁ = ‖k‖/‖c‖      1/τ₂ = ‖c̃‖/‖c‖      1/τ₃ = κ ‖k_r‖/(τ₁‖c‖), or κ/(|a|² τ₁²) for a scalar
     * </pre>
     *
     * The ratios mean nothing where c vanishes, so 1/τ² is blended with its steady pointwise value. It also keeps the
     * diffusive part of that value, without which τ breaks the inverse estimate near walls and steps do not converge.
     */
    private Expr elementRateSquared(Field carried, Vec a, double diffusivity) {
        Expr volume = PerElement.integral(Expr.ONE);
        Expr advective = PerElement.integral(advectiveRateSquared(a)).over(volume);
        Expr diffusive = diffusivity > 0
                ? PerElement.integral(diffusiveRateSquared(a.size(), diffusivity))
                        .over(volume)
                : stepRateSquared().times(0.25 / (LONGEST * LONGEST));
        Vec value = carried.value();
        Expr noise = PerElement.integral(value.dot(value).times(advectiveRateSquared(a)))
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
                ? first.over(
                        PerElement.integral(a.dot(a)).over(volume).squared().plus(TINY))
                : PerElement.squaredNorm(acrossLayer(carried)).times(overC);
        Expr paper =
                first.times(overPeclet.times(diffusivity * diffusivity).plus(1)).plus(second);
        Expr bounded = Expr.apply(Op.MIN, paper, Expr.of(1 / TINY));
        Expr doubt =
                bounded.over(advective.plus(diffusive).times(TRUSTED * TRUSTED)).squared();
        Expr trust = c.times(overC).over(doubt.plus(1));
        Expr squared = bounded.minus(advective)
                .times(trust)
                .plus(advective.times(1 + 1 / (MOST * MOST)))
                .plus(diffusive);
        // As with the pointwise τ, a step of zero means that there are no fine scales.
        return PerElement.of(Expr.apply(Op.IF, Parameter.DT.expr(), squared, Expr.of(Double.POSITIVE_INFINITY)));
    }

    /** The integrand of k_r. */
    private static Expr acrossLayer(Field carried) {
        Vec slope = carried.jacobian().transposed().times(carried.value());
        Vec across = carried.along(slope).times(Expr.ONE.over(slope.dot(slope).plus(TINY)));
        return carried.test().along(slope).dot(across);
    }
}
