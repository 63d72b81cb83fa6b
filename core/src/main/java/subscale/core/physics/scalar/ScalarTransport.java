package subscale.core.physics.scalar;

import subscale.core.algebra.Expr;
import subscale.core.algebra.Op;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.form.Normal;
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
 */
public final class ScalarTransport {
    /**
     * What carries a scalar.
     *
     * @param fine u′
     * @param divergence d
     */
    public record Carrier(Vec velocity, Vec fine, Expr divergence) {
        public static Carrier given(Vec velocity) {
            return new Carrier(velocity, velocity.times(Expr.ZERO), Expr.ZERO);
        }
    }

    private final Field phi;
    private final Carrier carrier;
    private final double diffusivity;
    private final Expr imbalance;
    private final Vec modelledFlux;

    /** The scalar is field number {@code index} among all scalar fields. */
    public ScalarTransport(int index, Carrier carrier, double diffusivity, Expr source, Stabilisation stabilisation) {
        this.carrier = carrier;
        this.diffusivity = diffusivity;
        Vec u = carrier.velocity();
        phi = new Field("scalar", index, 1, u.size(), true);
        imbalance = phi.rate().get(0).plus(u.dot(phi.gradient())).minus(source);
        Expr r = imbalance.minus(stabilisation.laplacian(phi).get(0).times(diffusivity));
        Expr overTau = stabilisation.rate(phi, u, diffusivity);
        // A steady τ is infinite where nothing moves or diffuses, and nothing needs stabilising there.
        Expr phiFine = r.times(Expr.apply(Op.IF, overTau, Expr.of(-1).over(overTau), Expr.ZERO));
        modelledFlux =
                carrier.fine().times(phi.scalar()).plus(u.plus(carrier.fine()).times(phiFine));
    }

    public Expr weakForm() {
        Field w = phi.test();
        return w.scalar()
                .times(imbalance.plus(phi.scalar().times(carrier.divergence())))
                .minus(w.gradient().dot(diffusiveFlux().plus(modelledFlux)));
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

    /** What else the weak form takes from ½φ², found by testing it with φ. */
    public Expr modelledDissipation() {
        return phi.scalar().squared().times(carrier.divergence()).times(0.5).minus(modelledFlux.dot(phi.gradient()));
    }
}
