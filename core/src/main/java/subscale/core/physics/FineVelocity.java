package subscale.core.physics;

import java.util.ArrayList;
import java.util.List;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Mat;
import subscale.core.algebra.Op;
import subscale.core.algebra.Vec;
import subscale.core.form.Parameter;
import subscale.core.form.PerPoint;

/**
 * The fine-scale velocity u′ at a step's stage.
 *
 * @param rate ∂t u′, which is zero unless it is dynamic
 * @param end u′ at the end of the step; a static one has only that of the stage
 * @param memory what each {@link PerPoint} number is after the step
 */
record FineVelocity(Vec value, Vec rate, Vec end, List<Expr> memory) {
    static FineVelocity of(Vec value) {
        return new FineVelocity(value, value.times(Expr.ZERO), value, List.of());
    }

    /**
     * The solution of ∂t u′ + A u′ = −r by the generalized-α method. The points keep u′ and its rate.
     *
     * @param midpoint whether ρ∞ = 1, in which case the old rate has no effect and is not read
     */
    static FineVelocity dynamic(Mat a, Vec r, boolean midpoint) {
        int n = r.size();
        Vec old = Vec.of(n, i -> Expr.of(new PerPoint(i)));
        Vec oldRate = Vec.of(n, i -> midpoint ? Expr.ZERO : Expr.of(new PerPoint(n + i)));
        Expr step = Parameter.STEP.expr();
        Expr toEnd = Expr.ONE.over(Parameter.STATE_GAIN.expr());
        Expr gain = Parameter.RATE_GAIN.expr().times(toEnd);
        Vec kept = oldRate.times(Expr.ONE.minus(Parameter.RATE_GAIN.expr().times(step)));
        // ∂t u′ = kept + gain (u′ − old). Without a step the gain is in effect infinite, and u′ stays as it is.
        Expr overGain = Expr.apply(Op.IF, step, Expr.ONE.over(gain), Expr.ZERO);
        Vec value = Mat.isotropic(n, Expr.ONE)
                .plus(a.times(overGain))
                .solve(old.minus(r.plus(kept).times(overGain)));
        Vec change = value.minus(old);
        Vec rate = kept.plus(change.times(gain));
        Vec end = old.plus(change.times(toEnd));
        List<Expr> memory = new ArrayList<>(end.entries());
        if (!midpoint) {
            memory.addAll(oldRate.plus(rate.minus(oldRate).times(Expr.ONE.over(Parameter.RATE_SHARE.expr())))
                    .entries());
        }
        return new FineVelocity(value, rate, end, memory);
    }
}
