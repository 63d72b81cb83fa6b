package subscale.core.physics.flow;

import subscale.core.algebra.Expr;
import subscale.core.algebra.Op;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.form.Metric;
import subscale.core.form.Normal;
import subscale.core.physics.BoundaryCondition;

/** The boundary terms of {@link IncompressibleFlow}, with σ = ν(∇u + ∇uᵀ) − pI and n the outward normal. */
public final class FlowBoundaries {
    /** The part of the velocity that a weak condition holds. */
    public enum Part {
        /** The normal part is held strongly. */
        TANGENTIAL,
        /** The same where fluid crosses the boundary. */
        TANGENTIAL_OF_CROSSING,
        /** Slip. */
        NORMAL,
        /** Slip under eddies, where the fluid that the weak condition lets through must carry no momentum. */
        SEALED,
        WHOLE
    }

    private static final double KARMAN = 0.4;
    private static final double LOG_LAW_OFFSET = 5.5;
    private static final int NEWTON_STEPS = 7;

    /** Damps the last function of a quadratic spline 0.4 times as fast as the stream drains it. */
    private static final double ABSORPTION = 0.05;

    private final IncompressibleFlow flow;
    private final Vec n;
    private final Vec u;
    private final Field w;

    public FlowBoundaries(IncompressibleFlow flow) {
        this.flow = flow;
        u = flow.velocity().value();
        w = flow.velocity().test();
        n = Normal.vector(u.size());
    }

    /** σn = h. */
    public Expr traction(Vec h) {
        return convection(u.times(Expr.ZERO)).minus(w.value().dot(h.plus(flow.fluxBesideReactions())));
    }

    /** ν ∂u/∂n − pn = −Pn, which a fully developed flow meets, unlike σn = −Pn. */
    public Expr pressure(Expr outside) {
        Vec shear = flow.velocity().jacobian().transposed().times(n).times(Expr.of(flow.viscosity()));
        return traction(shear.minus(n.times(outside)));
    }

    /**
     * (∂w/∂n, C h² |u| ∂u/∂n) on an open boundary, with h the element's length. Without it, eddies that are shorter
     * than the last element can blow up there, since a short τ hardly damps them. A developed flow does not feel it.
     */
    Expr absorbing() {
        Expr lengthSquared = Expr.of(4).over(normalMetric());
        return w.along(n)
                .dot(flow.velocity().along(n))
                .times(lengthSquared.times(u.dot(u).plus(1e-150).sqrt()).times(ABSORPTION));
    }

    /** (w, (u·n) u), which convection by parts leaves, or half of it, and −(w, (u·n) d) where fluid enters. */
    private Expr convection(Vec d) {
        Expr outward = u.dot(n);
        return w.value()
                .dot(u.times(outward.times(flow.fine().shareByParts()))
                        .minus(d.times(Expr.apply(Op.MIN, outward, Expr.ZERO))));
    }

    /** The smallest penalty that is safely stable for a degree. */
    public static double defaultPenalty(int degree, Part part) {
        return (part == Part.TANGENTIAL || part == Part.TANGENTIAL_OF_CROSSING ? 1 : 2)
                * BoundaryCondition.safePenalty(degree);
    }

    /**
     * Holds a part of the velocity at g weakly (Bazilevs and Hughes 2007). With d that part of u − g:
     *
     * <pre>
     * −(w, σn) − (ν(∇w + ∇wᵀ)n + qn, d) + (w, τ_B d)      τ_B = C_b ν/h      h = 2/√(n·Gn)
     * </pre>
     *
     * @param wallLaw whether the tangential τ_B is u_τ²/|d| from Spalding's law at the distance h/C_b
     */
    public Expr weak(Vec g, Part part, double penalty, boolean wallLaw) {
        Vec d = project(u.minus(g), part);
        Expr nu = Expr.of(flow.viscosity());
        Expr overDistance = normalMetric().sqrt().times(penalty / 2);
        Vec drag = d;
        if (wallLaw) {
            Vec sliding = project(d, Part.TANGENTIAL);
            Expr reynoldsSquared =
                    sliding.dot(sliding).over(nu.times(overDistance).squared());
            drag = d.plus(sliding.times(spalding(reynoldsSquared).plus(-1)));
        }
        Vec testStress = w.jacobian()
                .plus(w.jacobian().transposed())
                .times(n)
                .times(nu)
                .plus(n.times(flow.pressure().test().scalar()));
        Expr terms = w.value()
                .dot(drag.times(nu.times(overDistance))
                        .minus(project(flow.stressByParts().times(n), part)))
                .minus(testStress.dot(d));
        return switch (part) {
            case TANGENTIAL -> terms;
            // The continuity equation takes back the flux d·n, and so does this. Fluid that is blown in brings g.
            case SEALED ->
                terms.plus(convection(d))
                        .minus(w.value().dot(u).times(d.dot(n)))
                        .minus(w.value()
                                .dot(project(u.minus(g), Part.TANGENTIAL))
                                .times(Expr.apply(Op.MIN, g.dot(n), Expr.ZERO)));
            case TANGENTIAL_OF_CROSSING, NORMAL, WHOLE -> terms.plus(convection(u.minus(g)));
        };
    }

    /** n·Gn = 4/h², with h the length of the element along the normal. */
    private Expr normalMetric() {
        return n.dot(Metric.tensor(n.size()).times(n));
    }

    private Vec project(Vec v, Part part) {
        return switch (part) {
            case TANGENTIAL, TANGENTIAL_OF_CROSSING -> v.minus(n.times(v.dot(n)));
            case NORMAL, SEALED -> n.times(v.dot(n));
            case WHOLE -> v;
        };
    }

    /**
     * y⁺/u⁺ by Spalding's law, given the square of y⁺u⁺; it tends to 1 as the mesh is refined. Newton's method in ln u⁺
     * starts above the root of a convex function, so a fixed number of steps serves every point and has a derivative.
     */
    static Expr spalding(Expr reynoldsSquared) {
        // The small number keeps the logarithm finite at rest, and changes the result by less than 1e-12.
        Expr logReynolds = log(reynoldsSquared.plus(1e-12)).times(0.5);
        Expr logLaw =
                Expr.apply(Op.MAX, logReynolds, Expr.ZERO).times(1 / KARMAN).plus(LOG_LAW_OFFSET);
        Expr s = Expr.apply(Op.MIN, logReynolds.times(0.5), log(logLaw));
        double damping = Math.exp(-KARMAN * LOG_LAW_OFFSET);
        Expr ratio = Expr.ONE;
        for (int step = 0; step <= NEWTON_STEPS; step++) {
            Expr uPlus = Expr.apply(Op.EXP, s);
            Expr k = uPlus.times(KARMAN);
            Expr beyondSquare =
                    Expr.apply(Op.EXP, k).minus(k.times(k.times(0.5).plus(1)).plus(1));
            ratio = beyondSquare
                    .minus(k.squared().times(k).times(1.0 / 6))
                    .times(damping)
                    .over(uPlus)
                    .plus(1);
            Expr slope =
                    beyondSquare.times(damping * KARMAN).plus(1).over(ratio).plus(1);
            s = s.minus(s.times(2).plus(log(ratio)).minus(logReynolds).over(slope));
        }
        return ratio;
    }

    private static Expr log(Expr e) {
        return Expr.apply(Op.LOG, e);
    }
}
