package subscale.core.physics.finescale;

import subscale.core.algebra.Derivatives;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Mat;
import subscale.core.algebra.Vec;
import subscale.core.form.Derivative;
import subscale.core.form.Level;
import subscale.core.form.Slot;

/**
 * How a force answers a change of the velocity. The skew part of ∂f/∂u turns the velocity and does no work; the
 * symmetric part S is a drag, or its opposite. Tangents take both as given.
 *
 * @param turning the skew part, −2Ω× in a rotating frame
 * @param dragRateSquared tr S⁴/tr S², which is σ² for a drag −σu on all components or on only some
 */
public record ForceResponse(Mat turning, Expr dragRateSquared) {
    /** Keeps 0/0 away. */
    private static final double TINY = 1e-150;

    /** The velocity is the first field. */
    public static ForceResponse of(Vec force) {
        int n = force.size();
        Mat half = Mat.of(n, (i, j) -> byField(force.get(i), j).times(0.5));
        Mat drag = half.plus(half.transposed());
        Mat square = Mat.of(n, (i, j) -> drag.rows().get(i).dot(drag.rows().get(j)));
        return new ForceResponse(
                Mat.of(n, (i, j) -> i == j ? Expr.ZERO : half.get(i, j).minus(half.get(j, i))),
                square.contract(square).over(square.trace().plus(TINY)));
    }

    /** The derivative of a formula by the value of one scalar field. */
    public static Expr byField(Expr formula, int field) {
        return Derivatives.partial(formula, new Slot(Level.STATE, field, Derivative.VALUE))
                .frozen();
    }

    /** The square of the frequency at which it turns the velocity: 4Ω·Ω in a rotating frame. */
    public Expr turningRateSquared() {
        return turning.contract(turning).times(0.5);
    }
}
