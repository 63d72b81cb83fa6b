package subscale.core.codegen;

import subscale.core.algebra.Expr;
import subscale.core.algebra.Symbol;

/** Where a {@link RowLoop} reads or writes one quantity. */
record Place(Kind kind, int index) implements Symbol {
    enum Kind {
        /** Row {@code index} of the input. */
        IN,
        /** Row {@code index} of the output. */
        OUT,
        /** The row that starts at entry {@code index} of the output. A constant address costs no register. */
        WORK,
        /** Row {@code index} of the weights, whose rows are {@code count} long. */
        WEIGHT_ROW,
        /** Entry {@code index} of the weights, the same for the whole row. */
        WEIGHT
    }

    Expr expr() {
        return Expr.of(this);
    }
}
