package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.codegen.Backend;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.geometry.Joint;
import subscale.core.geometry.Measure;
import subscale.core.geometry.Mesh;
import subscale.io.casefile.Case;
import subscale.io.geometry.GeometryFile;
import subscale.launcher.Simulation;
import subscale.parallel.comm.SerialCommunicator;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.Domain;
import subscale.simulation.Registry;
import subscale.simulation.setup.InitialFields;
import subscale.simulation.setup.Setup;

/** Geometry files from end to end: their sizes, the splines on them, and the geometry command. */
class GeometryFilesTest {
    private static final Path PUBLISHED = Program.ROOT.resolve("../shared/reference/geometry");

    private static final String PROJECTION = """
            mesh.file = '%s'
            physics.viscosity = 1
            boundary.default.type = "outflow"
            initial.velocity = [%s]
            time = { step = 1, end = 1 }
            """;

    /** No symmetry is left in this flow, and the exact fields are only something to measure it against. */
    private static final String FLOW = """
            mesh.file = "cubes.g2"
            physics = { viscosity = 0.1, force = ["y*z", "x^2", "x*y"] }
            boundary.default.velocity = ["y*z^2", "z + x^2", "x*y"]
            exact = { velocity = ["exp(y)", "x*z", "sin(x + y)"], pressure = "x*y + z" }
            time = { step = 0.5, end = 0.5 }
            solver.tolerance = 1e-12
            """;

    /** Of x, y and z; they are quadratic, uneven and differ in number. */
    private static final double[][] KNOTS = {
        {0, 0, 0, 0.6, 1, 1, 1}, {0, 0, 0, 0.3, 1, 1, 1}, {0, 0, 0, 0.2, 0.55, 1, 1, 1}
    };

    @TempDir
    Path folder;

    @TestFactory
    Stream<DynamicTest> publishedFilesHaveTheirSizeAndHoldALinearField() throws IOException {
        assumeTrue(Files.isDirectory(PUBLISHED), "skipped: the geometry files are not at " + PUBLISHED);
        return Files.readAllLines(PUBLISHED.resolve("expected.csv")).stream()
                .skip(1)
                .map(line -> line.split(","))
                .map(row -> DynamicTest.dynamicTest(row[0], () -> check(PUBLISHED.resolve(row[0]), row)));
    }

    private void check(Path file, String[] row) {
        String signs = row[9];
        if (!signs.matches("[-+]+")) {
            assertThatThrownBy(() -> GeometryFile.read(file))
                    .hasMessageMatching(".*patch \\d+ is " + (signs.contains("m") ? "folded" : "a surface") + ".*");
            return;
        }
        Mesh mesh = GeometryFile.read(file);
        assertThat(mesh.patches()).hasSize(Integer.parseInt(row[3]));
        assertThat(mesh.joints().size()).isGreaterThanOrEqualTo(row[7].isEmpty() ? 0 : Integer.parseInt(row[7]));
        assertThat(Measure.of(mesh)).isCloseTo(Double.parseDouble(row[8]), withinPercentage(1e-7));
        if (mesh.joints().stream().noneMatch(Joint::periodic)) {
            assertThat(projectionError(file, mesh.dimension())).isLessThan(1e-10);
        }
    }

    private double projectionError(Path file, int dimension) {
        String field = dimension == 2 ? "'1 + x - 2*y', 'y'" : "'1 + x - 2*y + 3*z', 'y', 'z'";
        Case input = Registry.BUILT_IN.reader().parse("linear", PROJECTION.formatted(file, field), folder, List.of());
        Setup setup = Setup.of(input);
        Domain domain = new Domain(new SerialCommunicator(), setup.mesh(), dimension + 1, 0, Backend.PLAIN);
        double[] values = new InitialFields(setup, input.initial(), new DistributedEquations(domain, setup.problem()))
                .values(Optional.empty());
        Field velocity = setup.problem().fields().get(0);
        Vec error = velocity.value().minus(new Vec(input.initial().fields().get(velocity.name())));
        List<Expr> square = List.of(error.dot(error));
        return Math.sqrt(domain.integrate(domain.kernels().volume(), square, Inputs.of(values, 0))[0]);
    }

    @Test
    void twoCubesGiveOneFlowHoweverTheSecondIsTurned() throws IOException {
        Path input = Files.writeString(folder.resolve("case.toml"), FLOW);
        List<double[]> results = new ArrayList<>();
        for (String order : List.of("xyz", "xzy", "yxz", "yzx", "zxy", "zyx")) {
            for (int flips = 0; flips < 8; flips++) {
                Files.writeString(folder.resolve("cubes.g2"), cube(0, "xyz", 0) + cube(1, order, flips));
                Path output = folder.resolve(order + flips);
                Simulation.of(input)
                        .set("output.report", Boolean.toString(flips == 7 && order.equals("zxy")))
                        .output(output)
                        .run();
                JsonObject errors =
                        json(Files.readString(output.resolve("summary.json"))).getAsJsonObject("error_l2");
                results.add(new double[] {
                    errors.get("velocity").getAsDouble(), errors.get("pressure").getAsDouble()
                });
                assertThat(results.get(results.size() - 1))
                        .as("%s with flips %d", order, flips)
                        .containsExactly(results.get(0), within(1e-10));
            }
        }
        assertThat(results.get(0)[1]).isGreaterThan(0.1);
    }

    /** A unit cube in GoTools' format, whose parameters run along the named axes, backwards where a bit is set. */
    private static String cube(int x, String order, int flips) {
        StringBuilder text = new StringBuilder("700 1 0 0\n3 0\n");
        int[] counts = new int[3];
        for (int d = 0; d < 3; d++) {
            double[] knots = KNOTS[order.charAt(d) - 'x'];
            boolean flipped = (flips >> d & 1) == 1;
            counts[d] = knots.length - 3;
            text.append(IntStream.range(0, knots.length)
                    .mapToObj(i -> "" + (flipped ? 5 - 2 * knots[knots.length - 1 - i] : knots[i]))
                    .collect(Collectors.joining(" ", counts[d] + " 3\n", "\n")));
        }
        for (int point = 0; point < counts[0] * counts[1] * counts[2]; point++) {
            double[] position = {x, 0, 0};
            for (int d = 0, rest = point; d < 3; rest /= counts[d++]) {
                int axis = order.charAt(d) - 'x';
                int i = (flips >> d & 1) == 1 ? counts[d] - 1 - rest % counts[d] : rest % counts[d];
                position[axis] += (KNOTS[axis][i + 1] + KNOTS[axis][i + 2]) / 2;
            }
            text.append(position[0] + " " + position[1] + " " + position[2] + "\n");
        }
        return text.toString();
    }

    private static JsonObject json(String text) {
        return JsonParser.parseString(text).getAsJsonObject();
    }

    @Test
    void theCommandDescribesAndDrawsAFileOrTheMeshOfAnUnfinishedCase() throws Exception {
        Files.writeString(folder.resolve("cubes.g2"), cube(0, "xyz", 0) + cube(1, "zxy", 5));
        Program program = new Program(folder);
        JsonObject told = json(program.run("geometry", "cubes.g2", "--json", "--draw", "cubes.svg")
                .succeeded()
                .stdout());
        assertThat(told.get("patches").getAsInt()).isEqualTo(2);
        assertThat(told.get("interfaces").getAsInt()).isOne();
        assertThat(told.get("measure").getAsDouble()).isCloseTo(2, within(1e-12));
        assertThat(told.getAsJsonArray("boundaries")).hasSize(10);
        assertThat(DocumentBuilderFactory.newDefaultInstance()
                        .newDocumentBuilder()
                        .parse(folder.resolve("cubes.svg").toFile())
                        .getDocumentElement()
                        .getTextContent())
                .contains("patch1_umin", "patch2_vmax");

        Files.writeString(folder.resolve("case.toml"), "mesh.file = 'cubes.g2'");
        assertThat(program.run("geometry", "case.toml").succeeded().stdout())
                .containsPattern("Volume +2\n")
                .containsPattern("patch2_vmax +1 +2 +0 to 1 +0 to 1 +2 vmax");
        assertThat(program.run("geometry", "cubes.g2", "--draw", "cubes.g2").refusal())
                .contains("must end in .svg");
    }
}
