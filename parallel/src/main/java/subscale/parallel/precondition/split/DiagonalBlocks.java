package subscale.parallel.precondition.split;

import java.util.ArrayList;
import java.util.List;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Op;
import subscale.core.form.Derivative;
import subscale.core.form.Level;
import subscale.core.form.Parameter;
import subscale.core.form.Picard;
import subscale.core.form.Slot;

/**
 * The block of each field with itself, as a bilinear form for line solves. A carried field's equation is in
 * conservative form, so it holds that field times the continuity equation; this is taken out. The coefficients are
 * those of a flow that is locally uniform and has no fine scales, which makes them smooth and slow to age. The pressure
 * gets a mass.
 */
enum DiagonalBlocks {
    /** K, the whole block. */
    WHOLE,

    /**
     * K with twice its diffusion, for cheap steps. The blocks leave out how ∇·u couples the components, and the flow
     * speeds up between rebuilds. Both make K overcorrect, which is unstable under an extrapolated guess.
     */
    DAMPED,

    /**
     * W, the part that tests the rate: g (w + τ_M u·∇w, δu). With it the correction is exact for a uniform flow, but
     * then it amplifies the shortest waves as much as the true inverse does, and its errors with them. So W also has a
     * share of the block's diffusion.
     */
    INERTIAL,

    /** W without its convection, for cheap steps, whose A_up has none either. */
    SYMMETRIC;

    /** On the periodic hill this takes fewer iterations than either none or all of it. */
    private static final double DIFFUSION_SHARE = 0.4;

    /** The form that belongs to one of the problem's integrands. */
    Expr of(FlowBlocks flow, Expr integrand) {
        boolean inside = integrand.equals(flow.problem().volume());
        Picard form = new Picard(integrand);
        List<Derivative> derivatives = new ArrayList<>(List.of(Derivative.VALUE));
        for (int j = 0; j < flow.pressure(); j++) {
            derivatives.add(Derivative.first(j));
        }
        Expr sum = Expr.ZERO;
        for (int field = 0; field < flow.convected().size(); field++) {
            for (Derivative test : derivatives) {
                for (Derivative trial : derivatives) {
                    Slot w = new Slot(Level.TEST, field, test);
                    Slot u = new Slot(Level.STATE, field, trial);
                    Expr coefficient = field == flow.pressure()
                            ? Expr.of(inside && isValue(w) && isValue(u) ? 1 : 0)
                            : coefficient(flow, form, w, u, inside);
                    sum = sum.plus(coefficient.frozen().times(Expr.of(w)).times(Expr.of(u)));
                }
            }
        }
        return sum;
    }

    private boolean isProjection() {
        return this == INERTIAL || this == SYMMETRIC;
    }

    private static boolean isValue(Slot slot) {
        return slot.derivative().equals(Derivative.VALUE);
    }

    /** What the skew form of convection leaves where fluid flows out; W has half of it, as its τ_M term gives. */
    Expr outflow(FlowBlocks flow) {
        Expr rate = flow.outflow()
                .times(Parameter.STATE_GAIN.expr())
                .times(isProjection() ? 0.5 : 1)
                .frozen();
        return Expr.sum(
                flow.convected().size(), field -> rate.times(flow.convected().get(field))
                        .times(Expr.of(new Slot(Level.TEST, field, Derivative.VALUE))));
    }

    private Expr coefficient(FlowBlocks flow, Picard form, Slot w, Slot u, boolean inside) {
        double share = isProjection() ? DIFFUSION_SHARE : 1;
        if (!inside) {
            // Convection couples the components at a curved wall, and its diagonal alone can have either sign.
            return Picard.atRest(form.coefficient(w, u))
                    .times(Parameter.STATE_GAIN.expr())
                    .times(share);
        }
        Expr inertia = advective(flow, form, w, new Slot(Level.RATE, u.field(), u.derivative()))
                .times(Parameter.RATE_GAIN.expr());
        Expr rest = advective(flow, form, w, u).times(Parameter.STATE_GAIN.expr());
        if (isValue(w) && isValue(u)) {
            // A source that grows with its field could cancel the mass, which the factors divide by.
            return inertia.plus(Expr.apply(Op.MAX, rest, Expr.ZERO));
        }
        boolean convective = isValue(w) || isValue(u);
        if (convective) {
            return this == SYMMETRIC ? Expr.ZERO : this == INERTIAL ? inertia : inertia.plus(rest);
        }
        return inertia.plus(rest.times(this == DAMPED ? 2 : share));
    }

    private static Expr advective(FlowBlocks flow, Picard form, Slot w, Slot change) {
        Expr continuity = form.coefficient(new Slot(Level.TEST, flow.pressure(), w.derivative()), change);
        return flow.inUniformFlow(
                form.coefficient(w, change).minus(flow.carried().get(w.field()).times(continuity)));
    }
}
