package subscale.core.physics.finescale;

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
 * @param overTau 1/τ_M
 * @param quasiStatic whether u′ = −τ_M r_M, in which case τ_M may have the term 4/Δt²
 */
public record FineVelocity(Vec value, Vec rate, Vec end, List<Expr> memory, Expr overTau, boolean quasiStatic) {
    public static FineVelocity none(LargeScales large) {
        Vec zero = large.u().times(Expr.ZERO);
        return new FineVelocity(zero, zero, zero, List.of(), large.steadyRate(), false);
    }

    /** u′ = −τ_M r_M. */
    public static FineVelocity following(LargeScales large) {
        Expr overTau = large.rate();
        Vec value = large.rM().times(Expr.of(-1).over(overTau));
        return new FineVelocity(value, value.times(Expr.ZERO), value, List.of(), overTau, true);
    }

    /**
     * The solution of ∂t u′ + u′/τ_M + (∇u)u′ + 2Ω×u′ = −r by the generalized-α method. The points keep u′ and its
     * rate, but
     * under the midpoint rule the old rate has no effect and is not read.
     */
    public static FineVelocity dynamic(LargeScales large, Vec r) {
        int n = r.size();
        boolean midpoint = large.midpoint();
        Expr overTau = large.steadyRate();
        Mat a = Mat.isotropic(n, overTau)
                .plus(large.gradU())
                .minus(large.response().turning());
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
        return new FineVelocity(value, rate, end, memory, overTau, false);
    }
}
