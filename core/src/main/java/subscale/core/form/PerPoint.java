package subscale.core.form;

import subscale.core.algebra.Expr;
import subscale.core.algebra.Symbol;

/** One of the numbers that each quadrature point keeps from step to step. They start at zero. */
public record PerPoint(int index) implements Symbol {
    /** An expression in which the points have forgotten everything. */
    public static Expr forgotten(Expr e) {
        return e.substitute(symbol -> symbol instanceof PerPoint ? Expr.ZERO : Expr.of(symbol));
    }
}
