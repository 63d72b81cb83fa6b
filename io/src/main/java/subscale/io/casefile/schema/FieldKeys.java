package subscale.io.casefile.schema;

import java.util.Collections;
import java.util.List;
import subscale.core.algebra.Expr;
import subscale.core.physics.BoundaryCondition;

/**
 * An unknown of a model, whose name is a key of {@code [initial]} and {@code [exact]}.
 *
 * @param onBoundary whether a boundary condition can prescribe it
 * @param passive whether it leaves the other fields alone, so that it may be given beside a preset or another run
 * @param takesFlux whether a boundary may give its flux, under a key of its own
 */
public record FieldKeys(String name, boolean vector, boolean onBoundary, boolean passive, boolean takesFlux) {
    public static final String WITH_SCALAR = "with a scalar, which physics.diffusivity adds to a flow";

    public static final FieldKeys VELOCITY = new FieldKeys("velocity", true, true, false, false);
    public static final FieldKeys PRESSURE = new FieldKeys("pressure", false, true, false, false);
    public static final FieldKeys SCALAR = new FieldKeys("scalar", false, true, false, false);
    public static final FieldKeys PASSIVE_SCALAR = new FieldKeys("scalar", false, true, true, false);
    public static final FieldKeys SYSTEM_VELOCITY = ofSystem(VELOCITY.name, true);

    public static FieldKeys ofSystem(String name, boolean vector) {
        return new FieldKeys(name, vector, true, false, true);
    }

    /** Its keys in a boundary's table. */
    public List<Key<List<Expr>>> boundaryKeys() {
        Key<List<Expr>> value = key("The " + name + " on the side.");
        Key<List<Expr>> flux = Key.optional(
                        name + BoundaryCondition.FLUX,
                        vector ? Formulas.VECTOR_OF_UNKNOWNS : Formulas.SCALAR_OF_UNKNOWNS,
                        "What diffuses into the domain per unit area and time. A formula that uses the unknowns "
                                + "makes a Robin "
                                + "condition.")
                .documenting("zero")
                .excluding(value);
        return takesFlux ? List.of(value, flux) : onBoundary ? List.of(value) : List.of();
    }

    public Key<List<Expr>> key(String meaning) {
        return Key.optional(name, vector ? Formulas.VECTOR : Formulas.SCALAR, meaning);
    }

    public Key<List<Expr>> keyDefaultingToZero(String meaning) {
        return key(meaning).defaulting("zero", reading -> vector ? Collections.nCopies(reading.dimension(), 0) : 0);
    }
}
