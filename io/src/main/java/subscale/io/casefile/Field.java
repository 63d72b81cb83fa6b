package subscale.io.casefile;

import java.util.Collections;
import java.util.List;
import subscale.core.algebra.Expr;

/**
 * An unknown of a model, whose name is a key of {@code [initial]} and {@code [exact]}.
 *
 * @param onBoundary whether a boundary condition can prescribe it
 * @param passive whether it leaves the other fields alone, so that it may be given beside a preset or another run
 */
record Field(String name, boolean vector, boolean onBoundary, boolean passive) {
    static final Field VELOCITY = new Field("velocity", true, true, false);
    static final Field PRESSURE = new Field("pressure", false, false, false);
    static final Field SCALAR = new Field("scalar", false, true, false);
    static final Field PASSIVE_SCALAR = new Field("scalar", false, true, true);

    Key<List<Expr>> key(String meaning) {
        return Key.optional(name, vector ? Formulas.VECTOR : Formulas.SCALAR, meaning);
    }

    Key<List<Expr>> keyDefaultingToZero(String meaning) {
        return key(meaning).defaulting("zero", reading -> vector ? Collections.nCopies(reading.dimension(), 0) : 0);
    }
}
