package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.core.solve.linear.Vectors;

/**
 * Results do not depend on the units, the level of the pressure, the origin, quarter turns or the ranks. Each case runs
 * as it is and in a random {@link Frame}; {@code -Dseed=N} gives other frames.
 */
class InvarianceTest {
    private static final long SEED = Long.getLong("seed", 1);

    /**
     * A passage from an inlet to an outlet.
     *
     * @param across a coordinate from 0 to 1 over the inlet, whose normal is y
     * @param normals the integrals of the normal and its moment over each wall, by the column that a pressure level
     *     adds to
     */
    private enum Passage {
        BOX(
                "box = box<1; 2>\nelements = counts<3; 4>",
                "$X",
                "$Y > 2 - 1e-6",
                Map.of("force_x_left", -2.0, "force_x_right", 2.0, "torque_z_left", 2.0, "torque_z_right", -2.0)),
        BEND(
                """
            refine = 2
            [[mesh.patches]]
            degree = [2, 1]
            points = [point<0; 0>, point<0; 2>, point<2; 2>, point<1; 0>, point<1; 1>, point<2; 1>]
            weights = [1, "sqrt(0.5)", 1, 1, "sqrt(0.5)", 1]
            """,
                "(2 - hypot)",
                "$X > 2 - 1e-6",
                Map.of(
                        "force_x_left",
                        -2.0,
                        "force_y_left",
                        2.0,
                        "force_x_right",
                        1.0,
                        "force_y_right",
                        -1.0,
                        "torque_z_left",
                        4.0,
                        "torque_z_right",
                        -2.0));

        private final String mesh;
        private final Map<String, Double> normals;

        Passage(String mesh, String across, String outlet, Map<String, Double> normals) {
            String side = across.replace("hypot", "sqrt(($X - 2)^2 + $Y^2)");
            this.mesh = "[mesh]\n" + mesh + "\n[mesh.boundaries]\ninlet = \"$Y < 1e-6\"\noutlet = \"" + outlet
                    + "\"\nleft = \"" + side + " < 1e-6\"\nright = \"" + side + " > 1 - 1e-6\"\n";
            this.normals = normals;
        }
    }

    private static final String STEADY = "[time]\nsteady = true\n";
    private static final String STEPS = "[time]\nstep = \"0.2*L/U\"\nend = \"0.6*L/U\"\n[averages]\n";

    private static final String SAMPLED = """
        [probes]
        probe = point<0.7; 0.6>
        [lines.cut]
        from = point<0.3; 0.5>
        to = point<0.9; 1.3>
        points = 4
        [solver]
        kernels = "plain"
        tolerance = 1e-11
        """;

    /** The physics, then what the inlet, the outlet and the start have besides those of any fluid. */
    private static String fluid(String physics, String inlet, String outlet, String initial) {
        return """
            [physics]
            viscosity = "0.05*U*L"
            force = vector<0.3*U^2/L; -0.2*U^2/L>
            %s
            [boundary.inlet]
            velocity = vector<0; 4*U*$X*(1 - $X)>
            %s
            [boundary.outlet]
            %s
            [boundary.left]
            torque_centre = point<0; 0>
            type = "wall"
            [boundary.right]
            torque_centre = point<0; 0>
            type = "wall"
            [initial]
            %s
            """.formatted(physics, inlet, outlet, initial);
    }

    private static String liquid(String physics) {
        return fluid(physics, "", "pressure = \"P\"", "");
    }

    private static String typed(Frame frame) {
        String carried = "A%s = [[\"%d*U*(%s)\"]]\n";
        return "[physics]\nmodel = \"transport\"\nunknowns = [\"c\"]\nA0 = [[1]]\n"
                + carried.formatted("xy".charAt(frame.axis(0)), frame.sense(0), "0.3")
                + carried.formatted("xy".charAt(frame.axis(1)), frame.sense(1), "1 + 0.2*c/H") + """
            Kxx = [["0.01*U*L"]]
            Kyy = [["0.01*U*L"]]
            S1 = [["-0.3*U/L"]]
            [method]
            discontinuity_capturing = true
            [boundary.inlet]
            c = "H*$X"
            [boundary.default]
            """;
    }

    private static final Map<String, Function<Frame, String>> MODELS = new TreeMap<>(Map.of(
            "rbvms with a scalar",
                    frame -> fluid("diffusivity = \"0.02*U*L\"", "scalar = \"H*$X\"", "pressure = \"P\"", ""),
            "supg, reduced and weak",
                    frame -> liquid("[method]\nformulation = \"supg\"\nquadrature = \"reduced\"")
                            .replace("type = \"wall\"", "type = \"wall\"\nwall_law = true"),
            "vmsd in steps", frame -> liquid("[method]\nformulation = \"vmsd\""),
            "glsdd in steps", frame -> liquid("[method]\nformulation = \"glsdd\""),
            "galerkin", frame -> liquid("[method]\nformulation = \"galerkin\""),
            "incompressible-transport",
                    frame -> liquid("[method]\ntau = \"transport-equivalent\"\ndiscontinuity_capturing = true"),
            "mhd", frame -> liquid("model = \"mhd\"\nconductivity = \"2/(U*L)\"\nmagnetic_field = vector<U; 0.3*U>"),
            "compressible",
                    frame -> fluid(
                            "model = \"compressible\"\ngas_constant = \"30*U^2/H\"\n"
                                    + "reference_pressure = \"30*U^2 - P\"",
                            "temperature = \"H*(1 + 0.1*$X)\"",
                            "pressure = \"P\"",
                            "pressure = \"P\"\ntemperature = \"H\""),
            "advection-diffusion", frame -> """
            [physics]
            model = "advection-diffusion"
            velocity = vector<0.3*U*$Y; U>
            diffusivity = "0.01*U*L"
            [method]
            tau = "element-vector"
            [boundary.inlet]
            scalar = "H*$X"
            [boundary.default]
            flux = "0.01*U*H"
            """,
            "transport", InvarianceTest::typed));

    @TempDir
    private Path folder;

    /** Every model meets both passages, and both kinds of solve unless it needs steps. */
    static Stream<Arguments> cases() {
        List<String> names = List.copyOf(MODELS.keySet());
        return IntStream.range(0, 2 * names.size())
                .mapToObj(k -> Arguments.of(
                        names.get(k / 2),
                        Passage.values()[k % 2],
                        !names.get(k / 2).endsWith("in steps") && (k / 2 + k + SEED) % 2 == 0));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void flowsThroughAPassage(String model, Passage passage, boolean steady) throws IOException {
        Frame drawn = Frame.random(new Random(new SplittableRandom(SEED + (model + passage).hashCode()).nextLong()));
        Frame frame = model.equals("compressible") ? drawn.with(20, drawn.turns()) : drawn;
        Function<Frame, String> template =
                some -> passage.mesh + MODELS.get(model).apply(some) + (steady ? STEADY : STEPS) + SAMPLED;
        Map<String, double[]> other = results(frame, template.apply(frame), 2);
        other.forEach((name, values) -> Arrays.setAll(
                values, i -> values[i] - frame.level() * passage.normals.getOrDefault(name.split(" ")[1], 0.0)));
        if (!template.apply(frame).contains("viscosity")) {
            // Without a flow of its own, a model takes its energy and its dissipation from the scalar.
            double heat = Math.pow(frame.speed() / frame.heat(), 2);
            other.forEach((name, values) -> Vectors.scale(
                    values,
                    name.endsWith(" dissipation") || (model.equals("transport") && name.endsWith("energy"))
                            ? heat
                            : 1));
        }
        assertSame(frame, other, results(Frame.PLAIN, template.apply(Frame.PLAIN), 2));
    }

    /** Statistics need the walls across y, so the channel is not turned. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "bulk_velocity = \"U\"\n[statistics]\nevery_steps = 1",
                "model = \"mhd\"\nconductivity = \"2/(U*L)\"\nmagnetic_field = [0, \"U\", \"0.2*U\"]"
            })
    void flowsInAChannel(String physics) throws IOException {
        Frame frame = Frame.random(new Random(new SplittableRandom(SEED + physics.hashCode()).nextLong()))
                .with(0, 0);
        String template = """
            [mesh]
            box = box<2; 2; 2>
            elements = [3, 4, 3]
            periodic = ["x", "z"]
            [boundary.default]
            type = "wall"
            torque_centre = point<0; 0; 0>
            [initial]
            velocity = vector<U*$Y*(2 - $Y)*(1.5 + 0.5*sin(pi*($X + $Z))); \
            0.2*U*$Y*(2 - $Y)*cos(pi*$X); 0.3*U*$Y*(2 - $Y)*sin(pi*$X + $Y)>
            [solver]
            kernels = "plain"
            tolerance = 1e-11
            [physics]
            viscosity = "0.02*U*L"
            """ + physics + "\n" + STEPS;
        assertSame(frame, results(frame, template, 3), results(Frame.PLAIN, template, 3));
    }

    private Map<String, double[]> results(Frame frame, String template, int dimension) throws IOException {
        return PlainResults.of(Run.of(folder, frame.ranks(), frame.write(template)), frame, dimension);
    }

    /** The plain results are of the size 1. The root of a variance has half the digits. */
    private static void assertSame(Frame frame, Map<String, double[]> actual, Map<String, double[]> expected) {
        assertThat(actual.keySet()).isEqualTo(expected.keySet()).hasSizeGreaterThan(20);
        List<String> different = new ArrayList<>();
        expected.forEach((name, values) -> {
            double[] other = actual.get(name);
            assertThat(other).as(name).hasSameSizeAs(values);
            int power = name.contains("_rms") ? 2 : 1;
            double worst = IntStream.range(0, values.length)
                    .filter(i -> Double.compare(values[i], other[i]) != 0)
                    .mapToDouble(i -> Math.abs(Math.pow(other[i], power) - Math.pow(values[i], power))
                            / (1 + Math.abs(values[i])))
                    .max()
                    .orElse(0);
            if (!(worst < 1e-6)) {
                different.add(name + " by " + (float) worst);
            }
        });
        assertThat(different).as(frame.toString()).isEmpty();
    }
}
