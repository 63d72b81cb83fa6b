package subscale.io.casefile.schema;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.form.Derivative;
import subscale.core.form.Level;
import subscale.core.form.Slot;
import subscale.io.formula.Formula;
import subscale.io.formula.FormulaException;
import subscale.io.formula.Scope;

/** Reads values that may be formulas. */
public final class Formulas {
    public static final String DECIMAL_COMMA = "decimals take a point, not a comma";

    /** A scalar field, as a list of its one component. */
    public static final Type<List<Expr>> SCALAR =
            new Type<>("a formula", input -> component(input).map(List::of));

    /** A vector field, with as many components as the mesh has directions. */
    public static final Type<List<Expr>> VECTOR =
            new Type<>("a list of one formula per direction", input -> vector(input, Formulas::component));

    /** A scalar that may use the fields. */
    public static final Type<List<Expr>> SOURCE =
            new Type<>(SCALAR.description(), input -> ofFields(input).map(List::of));

    /** A vector that may use the fields. */
    public static final Type<List<Expr>> FORCE =
            new Type<>(VECTOR.description(), input -> vector(input, Formulas::ofFields));

    static final Type<List<Expr>> SCALAR_OF_UNKNOWNS =
            new Type<>(SCALAR.description(), input -> ofUnknowns(input).map(List::of));
    static final Type<List<Expr>> VECTOR_OF_UNKNOWNS =
            new Type<>(VECTOR.description(), input -> vector(input, Formulas::ofUnknowns));

    private Formulas() {}

    /** Reads a number or a formula. One that is constant must be finite. */
    public static Parsed<Expr> read(Input input, Scope scope, String expected) {
        String text = input.scalar(String.class).orElse(null);
        if (text == null) {
            double value =
                    input.scalar(Number.class).map(Number::doubleValue).orElseThrow(() -> input.expected(expected));
            return Parsed.of(Expr.of(value + 0.0), finite(input, value));
        }
        try {
            Formula formula = new Formula(text);
            input.reading().constants().use(formula.names());
            Expr expr = formula.parse(scope);
            String canonical =
                    expr.isConstant() ? finite(input, expr.value()) : TomlText.string(formula.canonical(scope));
            return new Parsed<>(expr, TomlText.string(text), canonical);
        } catch (FormulaException e) {
            throw input.refuse(fault(text, e));
        }
    }

    /** Says where in a formula what is wrong. */
    public static String fault(String text, FormulaException e) {
        return "column " + e.column() + " of " + TomlText.excerpt(text) + ": " + e.getMessage();
    }

    private static String finite(Input input, double value) {
        if (!Double.isFinite(value)) {
            throw input.refuse(input.node().shown() + " is not a finite number");
        }
        return TomlText.number(value);
    }

    /** A formula in the coordinates alone. */
    public static Parsed<Expr> inSpace(Input input) {
        return read(input, space(input.reading()).withholding("t", "this cannot change in time"), "a formula");
    }

    /** A formula in the coordinates for each direction. */
    public static Parsed<List<Expr>> vectorInSpace(Input input) {
        return vector(input, Formulas::inSpace);
    }

    private static Parsed<Expr> component(Input input) {
        return read(input, space(input.reading()).with("t", Coordinate.T.expr()), "a number or a formula");
    }

    /** A formula that may also use the fields of one component. */
    public static Parsed<Expr> ofUnknowns(Input input) {
        Scope scope = space(input.reading()).with("t", Coordinate.T.expr());
        int index = 0;
        for (FieldKeys field : input.reading().fields()) {
            scope = field.vector()
                    ? scope
                    : scope.with(field.name(), Expr.of(new Slot(Level.STATE, index, Derivative.VALUE)));
            index += field.vector() ? input.reading().dimension() : 1;
        }
        return read(input, scope, "a number or a formula");
    }

    /** A formula that may use the fields under the names that probes give them, unless a constant has that name. */
    private static Parsed<Expr> ofFields(Input input) {
        Reading reading = input.reading();
        Scope scope = space(reading).with("t", Coordinate.T.expr());
        Map<String, String> withheld = new HashMap<>();
        int index = 0;
        for (FieldKeys field : reading.fields()) {
            int components =
                    field.vector() ? AlreadyReported.attempt(reading::dimension).orElse(3) : 1;
            if (field.equals(FieldKeys.PRESSURE)) {
                withheld.put("p", "a force or a source cannot use the pressure");
            } else if (field.name().equals(FieldKeys.VELOCITY.name())) {
                for (int c = 0; c < components; c++) {
                    scope = withField(scope, "uvw".substring(c, c + 1), index + c);
                }
                withheld.put("w", "a 2D case has no w");
                withheld.put(
                        FieldKeys.SCALAR.name(),
                        "there is no scalar; physics.diffusivity adds one to an incompressible flow");
            } else if (!field.vector()) {
                scope = withField(scope, field.name(), index);
            }
            index += components;
        }
        for (Map.Entry<String, String> name : withheld.entrySet()) {
            scope = scope.names().containsKey(name.getKey())
                    ? scope
                    : scope.withholding(name.getKey(), name.getValue());
        }
        return read(input, scope, "a number or a formula");
    }

    /** Whether a list of formulas, which has not been read yet, names the velocity or the scalar. */
    static boolean namesField(Input input) {
        Set<String> fields = new HashSet<>(List.of("u", "v", "w", FieldKeys.SCALAR.name()));
        fields.removeAll(input.reading().constants().scope().names().keySet());
        return input.isList()
                && input.each(Constants::namesIn).stream().flatMap(Set::stream).anyMatch(fields::contains);
    }

    private static Scope withField(Scope scope, String name, int field) {
        return scope.names().containsKey(name)
                ? scope
                : scope.with(name, Expr.of(new Slot(Level.STATE, field, Derivative.VALUE)));
    }

    private static Scope space(Reading reading) {
        Scope scope = reading.constants().scope().with("x", Coordinate.X.expr()).with("y", Coordinate.Y.expr());
        boolean flat = AlreadyReported.attempt(reading::dimension).orElse(3) == 2;
        return flat ? scope.withholding("z", "a 2D case has no z") : scope.with("z", Coordinate.Z.expr());
    }

    private static Parsed<List<Expr>> vector(Input input, Function<Input, Parsed<Expr>> component) {
        if (!input.isList()) {
            throw input.expected("a list of one number or formula per direction");
        }
        List<Parsed<Expr>> components = input.each(component);
        int dimension = input.reading().dimension();
        int count = components.size();
        if (count != dimension) {
            throw input.refuse("expected " + dimension + " entries for this " + dimension + "D case, not " + count
                    + (count > dimension ? "; " + DECIMAL_COMMA : ""));
        }
        return Parsed.list(components);
    }
}
