package subscale.simulation.casefile;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;
import subscale.io.casefile.schema.FieldKeys;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Schema;
import subscale.io.casefile.schema.TomlText;
import subscale.io.casefile.sections.MeshSources;

/**
 * Makes valid cases by setting each declared key, in turn, in one of some small cases. The values come from the words
 * and numbers in the key's description of its type, and from a pool of every shape, so a new key needs no entry here.
 */
final class CaseGenerator {
    private static final String STEPS = "time = { step = 0.1, end = 1 }\n";
    private static final String SQUARE = "mesh = { box = [[0, 1], [0, 1]], elements = 2 }\n" + STEPS;
    private static final String WALLS = "boundary.default.type = 'wall'\n";
    private static final String VISCOUS = "physics.viscosity = 1\n" + WALLS + STEPS;
    private static final String SYSTEM =
            "physics = { model = 'transport', unknowns = ['a'], A0 = [[1]] }\nboundary.default = {}\n";

    private static final List<String> SEEDS = List.of(
            Cases.SQUARE
                    + "lines.l = { from = [0, 0], to = [1, 1] }\nprobes.p = [0.5, 0.5]\nreference.citation = 'A'\n",
            Cases.CHANNEL,
            Cases.CHANNEL + "[method]\nformulation = 'glsdd'\n",
            "mesh = { box = [[0, 1], [0, 1]], elements = 2 }\nphysics.viscosity = 1\ntime.steady = true\n" + WALLS,
            SQUARE + SYSTEM,
            "mesh = { box = [[0, 1], [0, 1], [0, 1]], elements = 2 }\n" + STEPS + SYSTEM,
            SQUARE + WALLS + "physics = { model = 'advection-diffusion', diffusivity = 1 }\n",
            SQUARE + "boundary.default.type = 'outflow'\nphysics = { viscosity = 1, diffusivity = 1 }\n",
            SQUARE + WALLS + "physics = { model = 'incompressible-transport', viscosity = 1 }\n",
            SQUARE + WALLS + "physics = { model = 'mhd', viscosity = 1, "
                    + "conductivity = 1, magnetic_field = [0, 1] }\n",
            SQUARE + WALLS + "physics = { model = 'compressible', viscosity = 1, gas_constant = 1 }\n"
                    + "initial = { pressure = 1, temperature = 1 }\n",
            STEPS + "mesh = { box = [[0, 1], [0, 1], [0, 1]], elements = 8, periodic = ['x', 'y', 'z'] }\n"
                    + "physics = { viscosity = 1, power = 1 }\ninitial.preset = 'isotropic'\n",
            VISCOUS + "mesh.pipe = { radius = 1, length = 2 }\n",
            VISCOUS
                    + "mesh.annulus = { inner_radius = 1, outer_radius = 2 }\n"
                    + "mesh.extrude = { z = [0, 1], elements = 2 }\n",
            VISCOUS + "mesh.cylinder = {}\n",
            VISCOUS + "mesh.step = {}\n",
            VISCOUS + "mesh.ramp = {}\n",
            VISCOUS + "mesh.hill = {}\n",
            VISCOUS + "mesh.sphere = { elements = [4, 2, 1] }\n",
            VISCOUS + "mesh.airfoil = { elements = [16, 1, 1] }\n",
            VISCOUS + "mesh.sweep = { width = 1, path = [{ arc = 30, radius = 9 }] }\n",
            VISCOUS + "mesh.box = [[0, 1], [1, 2]]\nmesh.elements = 1\nmesh.revolve = { elements = 4 }\n",
            STEPS + SYSTEM + "mesh.patches = [{ points = [[0, 0], [1, 0], [0, 1], [2, 1]], degree = [1, 1] }]\n"
                    + "mesh.boundaries = { 'the \"left\" side.ü' = 'x < 1e-9' }\n");

    private static final List<String> NUMBERS = List.of("1", "2", "3", "0", "0.5", "'1/3'", "1.25e-7", "-0.0", "2.5");
    private static final List<String> OTHERS =
            List.of("true", "false", "{}", "[]", "'x*y'", "\"τ \\\"\\\\\\t\\u007f #'\"", "['x']", "['a']", "{ y = 1 }");

    private static final int MOST_TOGETHER = 8;

    private final Random random;
    private final List<List<String>> overrides = new ArrayList<>();

    /** A key with its dotted name. */
    record Declared(String path, Key<?> key) {}

    CaseGenerator(long seed) {
        random = new Random(seed);
        SEEDS.forEach(text -> overrides.add(new ArrayList<>()));
    }

    static Stream<Case> seeds() {
        return SEEDS.stream().map(Cases::parse);
    }

    static List<Declared> declared() {
        List<FieldKeys> fields = List.of(
                FieldKeys.VELOCITY, FieldKeys.PRESSURE, FieldKeys.PASSIVE_SCALAR, FieldKeys.ofSystem("a", false));
        return Stream.of(List.of(Schema.TOP), Cases.SCHEMA.sections(), MeshSources.tables())
                .flatMap(List::stream)
                .flatMap(section -> {
                    String table = Cases.SCHEMA
                            .heading(section)
                            .replaceAll("[\\[\\]]", "")
                            .replace("boundary.NAME", "boundary.default")
                            .replace("NAME", "l");
                    return section.allKeys(() -> fields).stream()
                            .map(key -> new Declared(TomlText.dotted(table, key.name()), key));
                })
                .toList();
    }

    /** A case that has the key, and some that were set before it; empty if no value was found that is valid. */
    Optional<Case> with(Declared declared) {
        String table = declared.path().substring(0, Math.max(0, declared.path().lastIndexOf('.')));
        List<Integer> order = new ArrayList<>(IntStream.range(0, SEEDS.size())
                .filter(i ->
                        !table.matches("mesh\\..*|lines\\..*") || SEEDS.get(i).contains(table))
                .boxed()
                .toList());
        Collections.shuffle(order, random);
        for (int i : order) {
            for (String value : values(declared.key().type().description())) {
                List<String> trial = new ArrayList<>(overrides.get(i));
                trial.add(declared.path() + "=" + value);
                try {
                    Case valid = Cases.parse(SEEDS.get(i), trial.toArray(String[]::new));
                    // Another model or source of the mesh would leave the small case of no use for its own keys.
                    if (!declared.path().equals("physics.model")
                            && !MeshSources.names().contains(declared.key().name())) {
                        overrides.set(i, trial.size() < MOST_TOGETHER ? trial : List.of());
                    }
                    return Optional.of(valid);
                } catch (BadInputException refused) {
                    if (!refused.getMessage().matches("(?s).*(expected|is not a choice).*")) {
                        break;
                    }
                }
            }
        }
        return Optional.empty();
    }

    private List<String> values(String description) {
        List<String> named = shuffled(Pattern.compile("\"[^\"]*\"|true|false")
                .matcher(description)
                .results()
                .map(MatchResult::group));
        List<String> numbers = shuffled(NUMBERS.stream());
        List<String> lists = shuffled(Stream.of(numbers.get(0), "2")
                .flatMap(number -> Stream.of(
                        "[[" + number + "]]",
                        "[0, 1]",
                        Collections.nCopies(1, number).toString(),
                        Collections.nCopies(2, number).toString(),
                        Collections.nCopies(3, number).toString(),
                        Collections.nCopies(4, number).toString())));
        List<String> others = shuffled(OTHERS.stream());
        boolean numeric = description.matches("a (whole )?(number|length|time|formula).*");
        return Stream.of(named, numeric ? numbers : description.contains("list") ? lists : others, lists, others)
                .flatMap(List::stream)
                .distinct()
                .toList();
    }

    private List<String> shuffled(Stream<String> values) {
        List<String> list = new ArrayList<>(values.toList());
        Collections.shuffle(list, random);
        return list;
    }
}
