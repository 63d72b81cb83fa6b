package subscale.io.casefile;

import java.util.Collections;
import java.util.List;
import subscale.core.algebra.Expr;

/**
 * An unknown of a model, whose name is a key of {@code [initial]} and {@code [exact]}.
 *
 * @param onBoundary whether a boundary condition can prescribe it
 */
record Field(String name, boolean vector, boolean onBoundary) {
    static final Field VELOCITY = new Field("velocity", true, true);
    static final Field PRESSURE = new Field("pressure", false, false);

    Key<List<Expr>> key(String meaning) {
        return Key.optional(name, vector ? Formulas.VECTOR : Formulas.SCALAR, meaning);
    }

    Key<List<Expr>> keyDefaultingToZero(String meaning) {
        return key(meaning).defaulting("zero", reading -> vector ? Collections.nCopies(reading.dimension(), 0) : 0);
    }
}
