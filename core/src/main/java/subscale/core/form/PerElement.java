package subscale.core.form;

import subscale.core.algebra.Expr;
import subscale.core.algebra.Symbol;

/**
 * A number that is constant on each element.
 *
 * @param definition an expression in the element's {@link Integral}s and {@link SquaredNorm}s, and in parameters
 */
public record PerElement(Expr definition) implements Symbol {
    /** The integral of an expression over the element. */
    public record Integral(Expr integrand) implements Symbol {}

    /** The squared 2-norm of a weak form's vector on the element alone, over its functions and all fields. */
    public record SquaredNorm(Expr integrand) implements Symbol {}

    public static Expr of(Expr definition) {
        return Expr.of(new PerElement(definition));
    }

    public static Expr integral(Expr integrand) {
        return Expr.of(new Integral(integrand));
    }

    public static Expr squaredNorm(Expr integrand) {
        return Expr.of(new SquaredNorm(integrand));
    }
}
