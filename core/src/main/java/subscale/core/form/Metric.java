package subscale.core.form;

import subscale.core.algebra.Expr;
import subscale.core.algebra.Mat;
import subscale.core.algebra.Symbol;
import subscale.core.algebra.Vec;

/** G_ij = Σ_k ∂ξ_k/∂x_i ∂ξ_k/∂x_j, where ξ spans [−1, 1] on each element; diag(4/h²) on a box. */
public record Metric(int i, int j) implements Symbol {
    /** Σ (u_i/h_i)², the square of the Courant number per unit time step. */
    public static Expr crossingRateSquared(Vec u) {
        return u.dot(tensor(u.size()).times(u)).times(0.25);
    }

    public static Mat tensor(int dimension) {
        return Mat.of(dimension, (i, j) -> Expr.of(new Metric(i, j)));
    }
}
