package subscale.simulation.model;

import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.algebra.Expr;
import subscale.core.physics.BoundaryCondition;
import subscale.core.physics.Model;
import subscale.core.physics.ModelSettings;
import subscale.core.physics.system.SystemModel;
import subscale.core.physics.system.TransportMethod;
import subscale.core.physics.system.TransportSystem;
import subscale.io.casefile.schema.FieldKeys;
import subscale.io.casefile.schema.Formulas;
import subscale.io.casefile.schema.Input;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Names;
import subscale.io.casefile.schema.Parsed;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.TomlText;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;
import subscale.io.casefile.sections.Boundaries;
import subscale.io.casefile.sections.InitialSection;
import subscale.io.casefile.sections.MethodSection;
import subscale.io.casefile.sections.ModelType;
import subscale.io.casefile.sections.PhysicsSection;
import subscale.io.formula.Formula;

/** A transport system whose matrices are typed into the case. */
public final class TypedSystem implements ModelType {
    /** Each unknown has a bit of a random number, and its block in every matrix entry. */
    private static final int MOST_UNKNOWNS = 32;

    private static final String AXES = "xyz";
    private static final Type<List<String>> NAMES = new Type<>("a list of names", TypedSystem::names);

    private static final Type<List<Expr>> ROW =
            new Type<>("a list of one formula per unknown", input -> perUnknown(input, Formulas::ofUnknowns));

    private static final Type<List<List<Expr>>> MATRIX =
            new Type<>("a list of rows of formulas", input -> perUnknown(input, ROW::read));

    private static final Key<List<String>> UNKNOWNS =
            Key.required("unknowns", NAMES, "The names of the unknowns. Formulas of the system may use them.");

    private static final Key<List<List<Expr>>> A0 =
            matrix("A0", "The coefficients of the time derivatives. Row v is the equation of unknown v.");

    private static final List<Key<List<List<Expr>>>> A = AXES.chars()
            .mapToObj(i -> matrix("A" + (char) i, "The coefficients of the derivatives along " + (char) i + "."))
            .toList();

    private static final List<Key<List<List<Expr>>>> K = IntStream.range(0, 9)
            .mapToObj(ij -> matrix(
                    "K" + AXES.charAt(ij / 3) + AXES.charAt(ij % 3),
                    "The diffusive flux along " + AXES.charAt(ij / 3) + " per derivative along " + AXES.charAt(ij % 3)
                            + "."))
            .toList();

    private static final Key<List<List<Expr>>> S1 = matrix("S1", "The source per unknown.");

    private static final Key<List<Expr>> S0 =
            Key.optional("S0", ROW, "The rest of the source.").documenting("zero");

    private static final Key<List<String>> PRESSURES = Key.optional(
            "pressures",
            NAMES,
            "Unknowns whose diagonal τ takes the incompressibility correction, besides those that have no term "
                    + "of their own on the diagonals.");

    private static final Key<List<List<String>>> VECTORS = Key.optional(
            "vectors",
            Type.TEXT.list().list(),
            "Unknowns in a row that are the components of a vector, as in `[[\"u\", \"v\"]]`. They turn"
                    + " across the seam of a [sector](meshes.md#sectors).");

    @Override
    public String name() {
        return "transport";
    }

    @Override
    public Set<Trait> traits() {
        return Set.of(Trait.SYSTEM);
    }

    @Override
    public List<Key<?>> keys() {
        return Stream.of(List.of(UNKNOWNS, PRESSURES, VECTORS, A0), A, K, List.of(S1, S0))
                .<Key<?>>flatMap(List::stream)
                .toList();
    }

    @Override
    public List<FieldKeys> fields(Reading reading) {
        return reading.values(PhysicsSection.SECTION).get(UNKNOWNS).stream()
                .map(name -> FieldKeys.ofSystem(name, false))
                .toList();
    }

    @Override
    public Function<ModelSettings, Model> read(Reading reading, Values physics) {
        TransportSystem system = typed(reading.dimension(), physics);
        TransportMethod method = MethodSection.transport(reading);
        return settings -> new SystemModel(system, method, Optional.empty(), settings);
    }

    private static Key<List<List<Expr>>> matrix(String name, String meaning) {
        Key<List<List<Expr>>> key = Key.optional(name, MATRIX, meaning).documenting("zero");
        return name.contains("z")
                ? key.only(new Key.Use(
                        "in the transport model, in 3D",
                        reading -> PhysicsSection.model(reading) instanceof TypedSystem && reading.dimension() == 3))
                : key;
    }

    private static Parsed<List<String>> names(Input input) {
        Parsed<List<String>> names = Type.TEXT.list().read(input);
        if (names.value().isEmpty() || names.value().size() > MOST_UNKNOWNS) {
            throw input.expected("1 to " + MOST_UNKNOWNS + " names");
        }
        Set<String> taken = Stream.of(Boundaries.SECTION, InitialSection.SECTION)
                .flatMap(section -> section.keys().stream())
                .map(Key::name)
                .collect(Collectors.toCollection(HashSet::new));
        taken.addAll(List.of("x", "y", "z", "t"));
        taken.addAll(input.reading().constants().scope().names().keySet());
        for (String name : names.value()) {
            if (!Formula.isFreeName(name) || name.endsWith(BoundaryCondition.FLUX) || !taken.add(name)) {
                throw input.refuse(TomlText.excerpt(name)
                        + " cannot name an unknown. Use letters, digits and _, start with a letter, and avoid "
                        + "x, y, z, t, pi, the functions, the constants, other unknowns, the keys of [initial] and "
                        + "[boundary.NAME], and the ending " + BoundaryCondition.FLUX + ".");
            }
        }
        return names;
    }

    private static <T> Parsed<List<T>> perUnknown(Input input, Function<Input, Parsed<T>> entry) {
        int count = input.reading().fields().size();
        List<Parsed<T>> entries = input.each(entry);
        if (entries.size() != count || (count > 1 && !input.isList())) {
            throw input.refuse(
                    "expected a list with an entry for each of the " + count + " unknowns, not " + entries.size());
        }
        return Parsed.list(entries);
    }

    private static TransportSystem typed(int dimension, Values values) {
        List<String> names = values.get(UNKNOWNS);
        Map<String, Integer> fields = new LinkedHashMap<>();
        names.forEach(name -> fields.put(name, 1));
        TransportSystem system = new TransportSystem(dimension, fields);
        fill(system.a0(), values.find(A0));
        fill(system.s1(), values.find(S1));
        for (int i = 0; i < dimension; i++) {
            fill(system.a(i), values.find(A.get(i)));
            for (int j = 0; j < dimension; j++) {
                fill(system.k(i, j), values.find(K.get(3 * i + j)));
            }
        }
        values.find(S0)
                .ifPresent(source -> IntStream.range(0, names.size()).forEach(v -> system.source(v, source.get(v))));
        for (String name : values.find(PRESSURES).orElse(List.of())) {
            if (!names.contains(name)) {
                throw values.refuse(
                        PRESSURES, TomlText.excerpt(name) + " is not an unknown. " + Names.advice(name, names));
            }
            system.constrain(names.indexOf(name), system.coupledTo(names.indexOf(name)));
        }
        Set<String> taken = new HashSet<>();
        for (List<String> vector : values.find(VECTORS).orElse(List.of())) {
            int first = Collections.indexOfSubList(names, vector);
            if (vector.size() != dimension || first < 0 || !vector.stream().allMatch(taken::add)) {
                throw values.refuse(
                        VECTORS,
                        "each vector needs " + dimension
                                + " unknowns of its own that follow each other in physics.unknowns, but one is "
                                + vector);
            }
            system.declareVector(first);
        }
        return system;
    }

    private static void fill(TransportSystem.Matrix matrix, Optional<List<List<Expr>>> given) {
        List<List<Expr>> rows = given.orElse(List.of());
        for (int row = 0; row < rows.size(); row++) {
            for (int column = 0; column < rows.size(); column++) {
                matrix.add(row, column, rows.get(row).get(column));
            }
        }
    }
}
