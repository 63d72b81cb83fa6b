package subscale.core.physics.scalar;

import java.util.List;
import java.util.Optional;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Op;
import subscale.core.algebra.Vec;
import subscale.core.form.Derivative;
import subscale.core.form.Field;
import subscale.core.form.Metric;
import subscale.core.form.Normal;
import subscale.core.physics.finescale.ForceResponse;
import subscale.core.physics.finescale.Stabilisation;

/**
 * A scalar φ that is carried at the velocity u and diffused, by SUPG (Hsu et al. 2010, eq. 6).
 *
 * <pre>
 * r = ∂t φ + u·∇φ − κΔφ − s      φ′ = −τ r
 * (w, ∂t φ + u·∇φ + φ d − s) + (∇w, κ∇φ − u′φ − (u + u′)φ′) = (w, h)_Γ      h = κ ∂φ/∂n
 * </pre>
 *
 * A given velocity has u′ = 0 and d = 0. A computed one has d = ∇·u: the equation then conserves φ, and for a constant
 * φ it is the flow's own continuity equation.
 *
 * <p>A buoyant scalar has u′·∇φ beside u·∇φ, in place of the terms φ d and u′φ. Those differ from it by the continuity
 * equation
 * tested with wφ, which is no spline, and that feeds the shortest gravity waves. The total of φ is still conserved,
 * since
 * φ itself is a test function of continuity.
 */
public final class ScalarTransport {
    /**
     * What carries a scalar.
     *
     * @param fine u′
     * @param divergence d
     * @param buoyancy ∂f/∂φ, the force per unit of the scalar
     */
    public record Carrier(Vec velocity, Vec fine, Expr divergence, Vec buoyancy) {
        public static Carrier given(Vec velocity) {
            Vec zero = velocity.times(Expr.ZERO);
            return new Carrier(velocity, zero, Expr.ZERO, zero);
        }

        boolean isBuoyant() {
            return !buoyancy.dot(buoyancy).is(0);
        }
    }

    private final Field phi;
    private final Carrier carrier;
    private final double diffusivity;
    private final Expr imbalance;
    private final Vec modelledFlux;
    private final Expr source;
    private final Expr phiFine;

    /** What the scalar has beside its field, as diffusion sees it. */
    private final Expr unresolved;

    /**
     * The scalar is field number {@code index} among all scalar fields.
     *
     * @param inexact see {@link CarryingModel#inexactScalar}
     */
    public ScalarTransport(
            int index,
            Carrier carrier,
            double diffusivity,
            Expr source,
            Stabilisation stabilisation,
            Optional<Field> inexact) {
        this.source = source;
        unresolved = inexact.map(
                        field -> field.level().content().orElseThrow().formula().minus(field.scalar()))
                .orElse(Expr.ZERO);
        this.carrier = carrier;
        this.diffusivity = diffusivity;
        Vec u = carrier.velocity();
        phi = field(index, u.size());
        imbalance = phi.rate().get(0).plus(u.dot(phi.gradient())).minus(source);
        Expr r = imbalance
                .plus(fineConvection())
                .minus(stabilisation
                        .laplacian(phi)
                        .get(0)
                        .minus(inexact.map(field -> field.laplacian().get(0)).orElse(Expr.ZERO))
                        .times(diffusivity));
        Expr overTau = stabilisation.rate(phi, u, diffusivity, reactionSquared());
        // A steady τ is infinite where nothing moves or diffuses, and nothing needs stabilising there.
        phiFine = r.times(Expr.apply(Op.IF, overTau, Expr.of(-1).over(overTau), Expr.ZERO));
        modelledFlux = carrier.isBuoyant()
                ? carriedFine()
                : carrier.fine().times(phi.scalar()).plus(carriedFine());
    }

    /** The scalar as field number {@code index}. */
    public static Field field(int index, int dimension) {
        return new Field("scalar", index, 1, dimension, true);
    }

    /** (∂s/∂φ)². */
    Expr reactionSquared() {
        return ForceResponse.byField(source, phi.first()).squared();
    }

    /** How fast the scalar changes per unit of a velocity that is solved for: ∇φ − ∂s/∂u. */
    Vec changeByVelocity() {
        return phi.gradient().minus(Vec.of(phi.dimension(), j -> ForceResponse.byField(source, j)));
    }

    /** u′·∇φ for a buoyant scalar. Left out of r, it would make φ′ undo diffusion along u′. */
    private Expr fineConvection() {
        return carrier.isBuoyant() ? carrier.fine().dot(changeByVelocity()) : Expr.ZERO;
    }

    /** (u + u′)(φ + φ′). */
    Vec carried() {
        return carrier.velocity().plus(carrier.fine()).times(phi.scalar().plus(phiFine));
    }

    /** (u + u′)φ′. */
    private Vec carriedFine() {
        return carrier.velocity().plus(carrier.fine()).times(phiFine);
    }

    /** −κ∇φ, with the unresolved part. */
    private Vec wholeDiffusiveFlux() {
        Vec slope = Vec.of(phi.dimension(), j -> Derivative.of(new Vec(List.of(unresolved)), j)
                .get(0));
        return diffusiveFlux().minus(slope.times(Expr.of(diffusivity)));
    }

    /**
     * Holds the scalar at g weakly, as a weak wall does the velocity. With d = φ − g:
     *
     * <pre>
     * −(w, κ ∂φ/∂n) − (κ ∂w/∂n, d) + (w, (C_b κ/h − min(u·n, 0)) d)      h = 2/√(n·Gn)
     * </pre>
     */
    Expr weak(Expr g, double penalty) {
        Vec n = Normal.vector(phi.dimension());
        Expr d = phi.scalar().plus(unresolved).minus(g);
        Expr speed = n.dot(Metric.tensor(n.size()).times(n)).sqrt().times(diffusivity * penalty / 2);
        return outflow(wholeDiffusiveFlux().dot(n).plus(speed.times(d)))
                .minus(phi.test().gradient().dot(n).times(d).times(diffusivity))
                .plus(entering(g));
    }

    /** −(w, min(u·n, 0) (φ − g)), with which fluid that enters brings the value g. */
    Expr entering(Expr g) {
        Expr inward = Expr.apply(Op.MIN, carrier.velocity().dot(Normal.vector(phi.dimension())), Expr.ZERO);
        return outflow(inward.times(g.minus(phi.scalar()).minus(unresolved)));
    }

    public Expr weakForm() {
        Field w = phi.test();
        return w.scalar()
                .times(imbalance.plus(
                        carrier.isBuoyant() ? fineConvection() : phi.scalar().times(carrier.divergence())))
                .minus(w.gradient().dot(wholeDiffusiveFlux().plus(modelledFlux)));
    }

    /** r, with the Laplacian of the splines themselves. */
    Expr pointwise() {
        return imbalance.minus(phi.laplacian().get(0).times(diffusivity));
    }

    /** The boundary term of an outward flux. */
    public Expr outflow(Expr flux) {
        return phi.test().scalar().times(flux);
    }

    /** −κ ∂φ/∂n, what diffuses out through a boundary. */
    public Expr diffusionOut() {
        return diffusiveFlux().dot(Normal.vector(phi.dimension()));
    }

    private Vec diffusiveFlux() {
        return phi.gradient().times(Expr.of(-diffusivity));
    }

    public double diffusivity() {
        return diffusivity;
    }

    public Field field() {
        return phi;
    }

    /** κ|∇φ|², the rate at which diffusion takes ½φ² away. */
    public Expr diffusiveDissipation() {
        return diffusiveFlux().dot(phi.gradient()).negate();
    }

    /**
     * What else the weak form takes from ½(φ − level)², found by testing it with φ − level. A level only multiplies the
     * continuity equation, but that includes what the solver leaves of it, which swamps the rest if the scalar is far
     * from zero.
     */
    public Expr modelledDissipation(Expr level) {
        Expr excess = phi.scalar().minus(level);
        Expr ofDivergence = excess.squared().times(carrier.divergence()).times(0.5);
        Expr ofConvection = carrier.isBuoyant()
                ? excess.times(fineConvection()).minus(ofDivergence)
                : ofDivergence.minus(excess.times(carrier.fine().dot(phi.gradient())));
        return ofConvection.minus(carriedFine().dot(phi.gradient()));
    }
}
