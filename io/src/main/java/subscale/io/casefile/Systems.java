package subscale.io.casefile;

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
import subscale.core.algebra.Vec;
import subscale.core.transport.Fluids;
import subscale.core.transport.TransportSystem;
import subscale.io.formula.Formula;

/** The keys of {@code [physics]} that make a transport system. */
final class Systems {
    /** Each unknown has a bit of a random number, and its block in every matrix entry. */
    private static final int MOST_UNKNOWNS = 32;

    private static final String AXES = "xyz";
    private static final Key.Use TYPED = new Key.Use(
            "in the transport model", reading -> PhysicsSection.model(reading) == PhysicsSection.Model.TRANSPORT);
    private static final Key.Use GAS = new Key.Use(
            "in the compressible model", reading -> PhysicsSection.model(reading) == PhysicsSection.Model.COMPRESSIBLE);
    private static final Key.Use MHD =
            new Key.Use("in the mhd model", reading -> PhysicsSection.model(reading) == PhysicsSection.Model.MHD);

    private static final Type<List<String>> NAMES = new Type<>("a list of names", Systems::names);
    private static final Type<List<Expr>> ROW =
            new Type<>("a list of one formula per unknown", input -> perUnknown(input, Formulas::ofUnknowns));
    private static final Type<List<List<Expr>>> MATRIX =
            new Type<>("a list of rows of formulas", input -> perUnknown(input, ROW::read));

    static final Key<List<String>> UNKNOWNS = Key.required(
                    "unknowns", NAMES, "The names of the unknowns. Formulas of the system may use them.")
            .only(TYPED);
    private static final Key<List<List<Expr>>> A0 =
            matrix("A0", "The factors of the rates. Row v is the equation of unknown v.");
    private static final List<Key<List<List<Expr>>>> A = AXES.chars()
            .mapToObj(i -> matrix("A" + (char) i, "The factors of the derivatives along " + (char) i + "."))
            .toList();
    private static final List<Key<List<List<Expr>>>> K = IntStream.range(0, 9)
            .mapToObj(ij -> matrix(
                    "K" + AXES.charAt(ij / 3) + AXES.charAt(ij % 3),
                    "The diffusive flux along " + AXES.charAt(ij / 3) + " per derivative along " + AXES.charAt(ij % 3)
                            + "."))
            .toList();
    private static final Key<List<List<Expr>>> S1 = matrix("S1", "The source per unknown.");
    private static final Key<List<Expr>> S0 = Key.optional("S0", ROW, "The rest of the source.")
            .documenting("zero")
            .only(TYPED);
    private static final Key<List<String>> PRESSURES = Key.optional(
                    "pressures",
                    NAMES,
                    "Unknowns whose diagonal τ takes the incompressibility correction, besides those that have no term "
                            + "of their own on the diagonals.")
            .only(TYPED);

    private static final Key<Double> GAS_CONSTANT =
            Key.required("gas_constant", Type.POSITIVE, "R in p = ρRT.").only(GAS);
    private static final Key<Double> GAMMA = Key.of(
                    "gamma", Type.real("a number above 1", gamma -> gamma > 1), 1.4, "The ratio of the specific heats.")
            .only(GAS);
    private static final Key<Double> PRANDTL =
            Key.of("prandtl", Type.POSITIVE, 0.72, "The Prandtl number.").only(GAS);
    private static final Key<List<Double>> SUTHERLAND = Key.optional(
                    "sutherland",
                    Type.POSITIVE.tuple(2),
                    "The temperature at which `viscosity` holds, and the constant S of Sutherland's law.")
            .only(GAS);
    static final Key<Double> REFERENCE_PRESSURE = Key.of(
                    "reference_pressure",
                    Type.NOT_NEGATIVE,
                    0,
                    "What `pressure` is counted from. In a steady solve in a closed domain it is the mean pressure.")
            .only(GAS);

    private static final Key<Double> CONDUCTIVITY = Key.required(
                    "conductivity", Type.POSITIVE, "The electrical conductivity σ, per unit density.")
            .only(MHD);
    private static final Key<Double> PERMEABILITY = Key.of(
                    "permeability", Type.POSITIVE, 1, "The permeability μ₀, times the density.")
            .only(MHD);
    private static final Key<List<Expr>> MAGNETIC_FIELD = Key.required(
                    "magnetic_field", Formulas.VECTOR, "The applied field B₀.")
            .only(MHD);

    static final List<Key<?>> KEYS = Stream.<List<? extends Key<?>>>of(
                    List.of(
                            GAS_CONSTANT,
                            GAMMA,
                            PRANDTL,
                            SUTHERLAND,
                            REFERENCE_PRESSURE,
                            CONDUCTIVITY,
                            PERMEABILITY,
                            MAGNETIC_FIELD,
                            UNKNOWNS,
                            PRESSURES,
                            A0),
                    A,
                    K,
                    List.of(S1, S0))
            .<Key<?>>flatMap(List::stream)
            .toList();

    private Systems() {}

    private static Key<List<List<Expr>>> matrix(String name, String meaning) {
        Key.Use inSpace = new Key.Use(
                TYPED.cases() + ", in 3D", reading -> TYPED.applies().test(reading) && reading.dimension() == 3);
        return Key.optional(name, MATRIX, meaning).documenting("zero").only(name.contains("z") ? inSpace : TYPED);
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
            if (!Formula.isFreeName(name) || name.endsWith(Field.FLUX) || !taken.add(name)) {
                throw input.refuse(TomlText.excerpt(name)
                        + " cannot name an unknown. Use letters, digits and _, start with a letter, and avoid "
                        + "x, y, z, t, pi, the functions, the constants, other unknowns, the keys of [initial] and "
                        + "[boundary.NAME], and the ending " + Field.FLUX + ".");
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

    static TransportSystem read(Reading reading, Values values, Vec force) {
        double viscosity = values.find(PhysicsSection.VISCOSITY).orElse(0.0);
        return switch (PhysicsSection.model(reading)) {
            case COMPRESSIBLE ->
                Fluids.compressible(
                        new Fluids.Gas(
                                values.get(GAS_CONSTANT),
                                values.get(GAMMA),
                                values.get(PRANDTL),
                                temperature -> values.find(SUTHERLAND)
                                        .map(law -> sutherland(temperature, law.get(0), law.get(1)))
                                        .orElse(Expr.ONE)
                                        .times(viscosity),
                                values.get(REFERENCE_PRESSURE)),
                        force);
            case MHD ->
                Fluids.conducting(
                        viscosity,
                        force,
                        new Fluids.Conductor(
                                values.get(CONDUCTIVITY),
                                values.get(PERMEABILITY),
                                applied(values).orElseThrow()));
            case TRANSPORT -> typed(reading.dimension(), values);
            default -> Fluids.incompressible(viscosity, force);
        };
    }

    /** Refuses a gas whose absolute pressure or temperature is not positive. */
    static void requirePhysical(Reading reading, Values fields, Samples samples) {
        if (!GAS.applies().test(reading)) {
            return;
        }
        Map<String, Double> zeros = Map.of(
                Fluids.PRESSURE,
                reading.values(PhysicsSection.SECTION).get(REFERENCE_PRESSURE),
                Fluids.TEMPERATURE,
                0.0);
        for (Key<List<Expr>> key : fields.fieldKeys()) {
            Double zero = zeros.get(key.name());
            if (zero != null
                    && fields.find(key)
                            .filter(given -> samples.of(given.get(0)).anyMatch(value -> value + zero <= 0))
                            .isPresent()) {
                fields.refuse(
                        key,
                        "a gas needs an absolute " + key.name() + " above 0"
                                + (key.name().equals(Fluids.PRESSURE)
                                        ? ", which is this plus physics.reference_pressure"
                                        : ""));
            }
        }
    }

    /** The applied magnetic field, with three components. */
    static Optional<Vec> applied(Values values) {
        return values.find(MAGNETIC_FIELD).map(b -> Vec.of(3, i -> i < b.size() ? b.get(i) : Expr.ZERO));
    }

    private static Expr sutherland(Expr temperature, double reference, double constant) {
        Expr ratio = temperature.times(1 / reference);
        return ratio.times(ratio.sqrt()).times(reference + constant).over(temperature.plus(constant));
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
