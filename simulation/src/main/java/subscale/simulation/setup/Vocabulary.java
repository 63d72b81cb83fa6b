package subscale.simulation.setup;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.physics.Model;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;
import subscale.io.casefile.schema.Formulas;
import subscale.io.casefile.sections.DerivedTable;
import subscale.io.formula.Formula;
import subscale.io.formula.FormulaException;
import subscale.io.formula.Scope;
import subscale.io.output.Quantity;

/** What the output can be asked for by name: a model's fields, their gradients, and the user's formulas in those. */
public final class Vocabulary {
    private static final String KEY = "output.derived.";

    private final Map<String, Vec> vectors = new LinkedHashMap<>();
    private final Map<String, Expr> scalars = new LinkedHashMap<>();
    private final Map<String, DerivedQuantity> resolved = new HashMap<>();
    private final List<DerivedQuantity> derived;

    /** @throws BadInputException if a formula has or uses a name that it cannot */
    Vocabulary(Case input, Model model, int dimension) {
        for (Field field : model.shown()) {
            add(field.name(), field.value());
            for (int c = 0; c < field.components(); c++) {
                String name = shortName(field, c);
                scalars.put(name, field.value().get(c));
                for (int d = 0; d < dimension; d++) {
                    scalars.putIfAbsent(
                            "d" + name + "_d" + "xyz".charAt(d),
                            model.shownGradient(field, c).get(d));
                }
            }
        }
        model.derived().forEach(this::add);
        Set<String> names = input.output().derived().formulas().keySet();
        for (String name : names) {
            if (find(name).isPresent()) {
                throw input.refusal(KEY + name, "the model already has a quantity of this name. Choose another.");
            }
        }
        derived = names.stream().map(name -> resolve(name, input, dimension)).toList();
    }

    /** The name of a scalar field in columns and formulas: u, v, w and p for a flow. */
    public static String shortName(Field field, int component) {
        return switch (field.name()) {
            case "velocity" -> "uvw".substring(component, component + 1);
            case "pressure" -> "p";
            default -> field.components() == 1 ? field.name() : field.name() + "_" + "xyz".charAt(component);
        };
    }

    private void add(String name, Vec value) {
        if (value.size() == 1) {
            scalars.putIfAbsent(name, value.get(0));
        } else {
            vectors.putIfAbsent(name, value);
            for (int c = 0; c < value.size(); c++) {
                scalars.putIfAbsent(
                        name.equals("velocity") ? "uvw".substring(c, c + 1) : name + "_" + "xyz".charAt(c),
                        value.get(c));
            }
        }
    }

    private DerivedQuantity resolve(String name, Case input, int dimension) {
        DerivedQuantity known = resolved.get(name);
        if (known != null) {
            return known;
        }
        DerivedTable table = input.output().derived();
        Formula formula = Objects.requireNonNull(table.formulas().get(name));
        Map<String, Expr> names = new HashMap<>(scalars);
        // All are in scope, so that a misspelt one is suggested.
        table.formulas().keySet().forEach(other -> names.put(other, Expr.ZERO));
        names.putAll(table.constants().names());
        IntStream.range(0, dimension)
                .forEach(d ->
                        names.put("xyz".substring(d, d + 1), Coordinate.along(d).expr()));
        names.put("t", Coordinate.T.expr());
        Map<String, String> withheld = new HashMap<>();
        vectors.keySet()
                .forEach(vector -> withheld.put(
                        vector,
                        vector + " is a vector. Use a component, such as "
                                + (vector.equals("velocity") ? "u" : vector + "_x") + "."));
        StringBuilder uses = new StringBuilder();
        for (String used : formula.names()) {
            if (table.formulas().containsKey(used)) {
                DerivedQuantity other = resolve(used, input, dimension);
                names.put(used, other.value());
                uses.append(' ').append(other.fingerprint());
            } else if (scalars.containsKey(used) && table.constants().names().containsKey(used)) {
                throw input.refusal(KEY + name, used + " is both a constant and a field. Rename the constant.");
            } else if (dimension == 2 && used.matches("z|w|dw_d[xy]|d\\w+_dz")) {
                withheld.put(used, "a 2D case has no " + used);
            }
        }
        try {
            Scope scope = new Scope(names, withheld);
            Expr value = formula.parse(scope);
            CRC32 fingerprint = new CRC32();
            fingerprint.update((formula.canonical(scope) + uses).getBytes(UTF_8));
            var quantity = new DerivedQuantity(name, formula.text(), value, fingerprint.getValue());
            resolved.put(name, quantity);
            return quantity;
        } catch (FormulaException e) {
            throw input.refusal(KEY + name, Formulas.fault(formula.text(), e));
        }
    }

    /** The user's formulas, in the order given. */
    public List<DerivedQuantity> derived() {
        return derived;
    }

    /** The components of whatever has this name. */
    public Optional<Vec> find(String name) {
        return Optional.ofNullable(resolved.get(name))
                .map(DerivedQuantity::value)
                .or(() -> Optional.ofNullable(scalars.get(name)))
                .map(value -> new Vec(List.of(value)))
                .or(() -> Optional.ofNullable(vectors.get(name)));
    }

    /** Something that {@link #find} knows, as an array of a file of fields. */
    public Quantity quantity(String name) {
        return Optional.ofNullable(resolved.get(name))
                .map(DerivedQuantity::quantity)
                .orElseGet(() -> new Quantity(name, vectors.containsKey(name) ? 3 : 1));
    }

    public List<String> names() {
        return Stream.of(
                        vectors.keySet().stream(),
                        scalars.keySet().stream(),
                        derived.stream().map(DerivedQuantity::name))
                .flatMap(Function.identity())
                .toList();
    }
}
