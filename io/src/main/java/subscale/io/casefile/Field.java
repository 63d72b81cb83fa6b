package subscale.io.casefile;

import java.util.Collections;
import java.util.List;
import subscale.core.algebra.Expr;

/**
 * An unknown of a model, whose name is a key of {@code [initial]} and {@code [exact]}.
 *
 * @param onBoundary whether a boundary condition can prescribe it
 * @param passive whether it leaves the other fields alone, so that it may be given beside a preset or another run
 * @param takesFlux whether a boundary may give its flux, under a key of its own
 */
record Field(String name, boolean vector, boolean onBoundary, boolean passive, boolean takesFlux) {
    /** The ending of the key that gives a field's flux on a boundary. */
    static final String FLUX = "_flux";

    static final Field VELOCITY = new Field("velocity", true, true, false, false);
    static final Field PRESSURE = new Field("pressure", false, false, false, false);
    static final Field SCALAR = new Field("scalar", false, true, false, false);
    static final Field PASSIVE_SCALAR = new Field("scalar", false, true, true, false);
    static final Field SYSTEM_VELOCITY = ofSystem(VELOCITY.name, true);
    static final Field SYSTEM_PRESSURE = new Field(PRESSURE.name, false, true, false, false);

    static Field ofSystem(String name, boolean vector) {
        return new Field(name, vector, true, false, true);
    }

    /** Its keys in a boundary's table. */
    List<Key<List<Expr>>> boundaryKeys() {
        Key<List<Expr>> value = key("The " + name + " on the side.");
        Key<List<Expr>> flux = Key.optional(
                        name + FLUX,
                        vector ? Formulas.VECTOR_OF_UNKNOWNS : Formulas.SCALAR_OF_UNKNOWNS,
                        "What diffuses into the domain per unit area and time. A formula that uses the unknowns "
                                + "makes a Robin "
                                + "condition.")
                .documenting("zero")
                .excluding(value);
        return takesFlux ? List.of(value, flux) : onBoundary ? List.of(value) : List.of();
    }

    Key<List<Expr>> key(String meaning) {
        return Key.optional(name, vector ? Formulas.VECTOR : Formulas.SCALAR, meaning);
    }

    Key<List<Expr>> keyDefaultingToZero(String meaning) {
        return key(meaning).defaulting("zero", reading -> vector ? Collections.nCopies(reading.dimension(), 0) : 0);
    }
}
