package subscale.core.physics.flow;

import java.util.List;
import java.util.OptionalDouble;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Mat;
import subscale.core.algebra.Op;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.form.Normal;
import subscale.core.form.PerBoundary;
import subscale.core.form.PerElement;
import subscale.core.geometry.Face;

/**
 * The terms that act where fluid enters through an open boundary, at the speed q = max(−u·n, 0):
 *
 * <pre>
 * (w, q (β u + γ u_across))
 * β = ½ min(1, (2 Q_out/Q_in)²) min(1, ℓ² ∫ q |∂u/∂n|² / ∫ q |u|²)      γ = 1 − 2β for Re ≥ 100
 * </pre>
 *
 * β = ½ takes away the energy that enters, which is right for a vortex and wrong for a stream. Only a vortex sends
 * fluid both ways and varies along the normal. A fast stream is unstable unless something holds its direction, so γ
 * damps the velocity across it. Q are the volume fluxes, ℓ is the length of the boundary or the root of its area, and
 * Re is ℓ/ν times the mean of q.
 */
public final class Backflow {
    /** The β that takes away just the energy that enters. */
    static final double NEUTRAL = 0.5;

    /** Under-resolved eddies gain more than that from the errors of quadrature, and blow up in long outlet elements. */
    static final double DISSIPATIVE = 1;

    /** Near this Reynolds number a duct that is driven by its pressure gains a second steady state. */
    private static final double CRITICAL = 100;

    /** γ rises from zero over this much of Re below that. Slower streams meet their condition exactly. */
    private static final double RAMP = 20;

    /** A stream within about this angle of the normal is taken to enter along it. */
    private static final double STRAIGHT = 0.01;

    /** A stream is parallel if at most this share of its energy goes across; γ is zero at twice the share. */
    private static final double PARALLEL = 0.01;

    private final List<Face> faces;
    private final Field velocity;
    private final Vec u;
    private final Vec n;
    private final Expr q;
    private final Expr inflow;
    private final Expr energy;
    private final Expr measure = PerElement.integral(Expr.ONE);

    private Backflow(List<Face> faces, Field velocity) {
        this.faces = faces;
        this.velocity = velocity;
        u = velocity.value();
        n = Normal.vector(u.size());
        q = Expr.apply(Op.MAX, u.dot(n).negate(), Expr.ZERO);
        inflow = PerElement.integral(q);
        energy = entering(u.dot(u));
    }

    /** What multiplies w. A {@code given} β is the only term; ν is the kinematic viscosity. */
    public static Vec load(OptionalDouble given, List<Face> faces, Field velocity, Expr nu) {
        return load(given, faces, velocity, nu, NEUTRAL);
    }

    /** The same with another β for a vortex. */
    static Vec load(OptionalDouble given, List<Face> faces, Field velocity, Expr nu, double ofVortex) {
        Backflow terms = new Backflow(faces, velocity);
        return (given.isPresent() ? terms.u.times(Expr.of(given.getAsDouble())) : terms.damped(nu, ofVortex))
                .times(terms.q);
    }

    private Vec damped(Expr nu, double ofVortex) {
        Expr length = u.size() == 2 ? measure : measure.sqrt();
        Vec slope = velocity.along(n);
        Expr bothWays =
                PerElement.integral(u.dot(n).plus(q)).times(2).over(inflow).squared();
        Expr varying = entering(slope.dot(slope)).times(length.squared()).over(energy);
        Expr vortex = atMostOne(bothWays).times(atMostOne(varying));
        Expr reynolds = inflow.times(length).over(PerElement.integral(nu));
        Expr fast = Expr.apply(Op.MAX, reynolds.plus(RAMP - CRITICAL).times(1 / RAMP), Expr.ZERO);
        Expr gamma = Expr.ONE.minus(vortex).times(atMostOne(fast));
        return u.times(number(vortex.times(ofVortex))).plus(across(gamma));
    }

    /**
     * γ times the velocity across the normal or across the stream's mean direction e, whichever the stream follows. One
     * that follows neither converges or swirls, and is left alone.
     */
    private Vec across(Expr gamma) {
        Vec mean = Vec.of(u.size(), i -> entering(u.get(i)));
        Expr size = mean.dot(mean).sqrt();
        Vec e = mean.times(Expr.apply(Op.IF, size, Expr.ONE.over(size), Expr.ZERO));
        Vec tangential = u.minus(n.times(u.dot(n)));
        Expr offMean = energy.minus(e.dot(
                Mat.of(u.size(), (i, j) -> entering(u.get(i).times(u.get(j)))).times(e)));
        Expr oblique = atMostOne(
                entering(tangential.dot(tangential)).over(offMean.times(2).plus(energy.times(STRAIGHT * STRAIGHT))));
        Vec along = Vec.of(u.size(), i -> number(e.get(i)));
        Expr astray = Expr.apply(Op.MIN, offMean, entering(tangential.dot(tangential)))
                .over(energy);
        Expr parallel = atMostOne(Expr.apply(Op.MAX, astray.times(-1 / PARALLEL).plus(2), Expr.ZERO));
        return tangential
                .plus(u.minus(along.times(u.dot(along))).minus(tangential).times(number(oblique)))
                .times(number(gamma.times(parallel)));
    }

    private Expr entering(Expr value) {
        return PerElement.integral(q.times(value));
    }

    /** It is zero while nothing enters. */
    private Expr number(Expr definition) {
        return Expr.of(new PerBoundary(faces, Expr.apply(Op.IF, energy, definition, Expr.ZERO)));
    }

    private static Expr atMostOne(Expr share) {
        return Expr.apply(Op.MIN, share, Expr.ONE);
    }
}
