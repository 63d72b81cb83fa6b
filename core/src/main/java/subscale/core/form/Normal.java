package subscale.core.form;

import subscale.core.algebra.Expr;
import subscale.core.algebra.Symbol;
import subscale.core.algebra.Vec;

/** A component of the outward unit normal of a boundary. */
public record Normal(int direction) implements Symbol {
    public static Vec vector(int dimension) {
        return Vec.of(dimension, j -> Expr.of(new Normal(j)));
    }
}
