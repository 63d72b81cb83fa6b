package subscale.core.form;

import subscale.core.algebra.Expr;
import subscale.core.algebra.Mat;
import subscale.core.algebra.Symbol;

/** G_ij = Σ_k ∂ξ_k/∂x_i ∂ξ_k/∂x_j, where ξ spans [−1, 1] on each element; diag(4/h²) on a box. */
public record Metric(int i, int j) implements Symbol {
    public static Mat tensor(int dimension) {
        return Mat.of(dimension, (i, j) -> Expr.of(new Metric(i, j)));
    }
}
