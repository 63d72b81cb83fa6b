package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.io.BadInputException;

/** Exact flows on divergence-conforming spaces, and the cases that those refuse. */
class DivConformingTest {
    private static final String COMMON = """
            [method]
            formulation = "galerkin"
            spaces = "div-conforming"
            [solver]
            tolerance = 1e-11
            kernels = "plain"
            [output]
            fields = false
            """;

    /** A decaying Taylor–Green vortex carried by a uniform stream. */
    private static final String VORTEX =
            COMMON + """
            [mesh]
            box = [[0, "2*pi"], [0, "pi"]]
            elements = [16, 8]
            periodic = ["x"]
            [boundary.default]
            type = "slip"
            [physics]
            viscosity = 0.1
            [initial]
            velocity = VELOCITY
            [exact]
            velocity = VELOCITY
            pressure = "(cos(2*(x-t)) + cos(2*y))/4 * exp(-0.4*t)"
            [time]
            step = 0.001
            end = 0.01
            """.replace("VELOCITY", "[\"1 + sin(x-t)*cos(y)*exp(-0.2*t)\", \"-cos(x-t)*sin(y)*exp(-0.2*t)\"]");

    /** Poiseuille flow plus Couette flow, which quadratic splines hold exactly. */
    private static final String CHANNEL = COMMON + """
            [mesh]
            box = [[0, 2], [0, 1]]
            elements = [4, 4]
            stretch = { y = 1 }
            [physics]
            viscosity = 0.1
            [boundary.xmin]
            velocity = ["y + 4*y*(1 - y)", 0]
            [boundary.xmax]
            type = "outflow"
            [boundary.ymin]
            type = "wall"
            [boundary.ymax]
            type = "wall"
            velocity = [1, 0]
            [exact]
            velocity = ["y + 4*y*(1 - y)", 0]
            pressure = "0.8*(2 - x)"
            [time]
            steady = true
            """;

    /** Steady flow behind a grid (Kovasznay 1948), which crosses all four sides. */
    private static final String KOVASZNAY =
            COMMON + """
            [constants]
            k = "20 - sqrt(400 + 4*pi^2)"
            [mesh]
            box = [[-0.5, 0.5], [-0.3, 0.4]]
            elements = [8, 8]
            stretch = { x = 0.5 }
            [physics]
            viscosity = 0.025
            [boundary.default]
            velocity = VELOCITY
            [exact]
            velocity = VELOCITY
            pressure = "-exp(2*k*x)/2"
            [time]
            steady = true
            """.replace("VELOCITY", "[\"1 - exp(k*x)*cos(2*pi*y)\", \"k/(2*pi)*exp(k*x)*sin(2*pi*y)\"]");

    private static final String QUARTER = """
            [[mesh.patches]]
            degree = [1, 2]
            points = [[1, 0], [2, 0], [1, 1], [2, 2], [0, 1], [0, 2]]
            weights = [1, 1, "sqrt(0.5)", "sqrt(0.5)", 1, 1]
            """;

    /** Circular Couette flow through a quarter of an annulus. */
    private static final String BEND =
            COMMON + QUARTER + """
            [physics]
            viscosity = 0.1
            [boundary.default]
            velocity = VELOCITY
            [exact]
            velocity = VELOCITY
            pressure = "((x^2+y^2)/2 - 4*log(x^2+y^2) - 8/(x^2+y^2))/9"
            [time]
            steady = true
            """.replace("VELOCITY", "[\"-y*(4/(x^2+y^2) - 1)/3\", \"x*(4/(x^2+y^2) - 1)/3\"]");

    /** The same patch with slip walls, and a field with no symmetry. */
    private static final String STIRRED = COMMON + QUARTER + """
            [physics]
            viscosity = 0.01
            [boundary.default]
            type = "slip"
            [initial]
            velocity = ["sin(3*x + 4*y + 1)", "cos(2*x - y)"]
            [time]
            step = 0.05
            end = 0.1
            rho_infinity = 1
            """;

    @TempDir
    Path folder;

    private static double order(Run coarse, Run fine, String field) {
        return Math.log(coarse.error(field) / fine.error(field)) / Math.log(2);
    }

    private static void assertOrders(IntFunction<Run> refined, int degree) {
        Run coarse = refined.apply(0);
        Run fine = refined.apply(1);
        assertThat(order(coarse, fine, "velocity")).isGreaterThan(degree + 0.75);
        assertThat(order(coarse, fine, "pressure")).isGreaterThan(degree - 0.25);
    }

    private static double largest(Run run, String column) {
        return Arrays.stream(run.history(column)).map(Math::abs).max().orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({"galerkin, 2", "glsdd, 1", "glsdd, 2", "glsdd, 3", "rbvms, 2", "vmsd, 2"})
    void theVortexConvergesAtDegreePlusOne(String method, int degree) {
        assertOrders(
                n -> Run.of(
                        folder, 1, VORTEX, "method.formulation=" + method, "mesh.degree=" + degree, "mesh.refine=" + n),
                degree);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 1})
    void timeSteppingIsOfSecondOrder(double rho) {
        IntFunction<Run> steps = n -> Run.of(
                folder,
                1,
                VORTEX,
                "method.formulation=glsdd",
                "mesh.degree=4",
                "time.rho_infinity=" + rho,
                "time.end=1",
                "time.step=1/" + n);
        assertThat(order(steps.apply(10), steps.apply(20), "velocity")).isCloseTo(2, within(0.1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"galerkin", "rbvms"})
    void aSteadyChannelWithInflowOutflowAndWeakWallsIsExact(String method) {
        Run run = Run.of(folder, 2, CHANNEL, "method.formulation=" + method);
        assertThat(run.error("velocity")).isLessThan(1e-9);
        assertThat(run.error("pressure")).isLessThan(1e-9);
    }

    @ParameterizedTest
    @ValueSource(strings = {"kronecker", "schwarz"})
    void glsddKeepsThatFlow(String preconditioner) {
        Run run = Run.of(
                folder,
                2,
                CHANNEL.replace("steady = true", "step = 0.1\nend = 0.3"),
                "method.formulation=glsdd",
                "solver.preconditioner=" + preconditioner,
                "initial.velocity=['y + 4*y*(1 - y)', 0]");
        assertThat(run.error("velocity")).isLessThan(1e-9);
        assertThat(run.error("pressure")).isLessThan(1e-8);
    }

    @Test
    void andReachesItFromRest() {
        Run run = Run.of(
                folder,
                2,
                CHANNEL.replace("steady = true", "step = 0.5\nend = 20\nrho_infinity = 0"),
                "method.formulation=glsdd");
        assertThat(run.error("velocity")).isLessThan(1e-8);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void flowThroughAllSidesConvergesAtDegreePlusOne(int degree) {
        assertOrders(n -> Run.of(folder, 1, KOVASZNAY, "mesh.degree=" + degree, "mesh.refine=" + n), degree);
    }

    @ParameterizedTest
    @CsvSource({"galerkin, 2", "galerkin, 3", "rbvms, 2"})
    void andSoItDoesOnACurvedPatch(String method, int degree) {
        assertOrders(
                n -> Run.of(
                        folder,
                        2,
                        BEND,
                        "method.formulation=" + method,
                        "mesh.degree=" + degree,
                        "mesh.refine=" + (3 + n)),
                degree);
    }

    /** Only the error of the quadrature lets a gradient force reach the velocity. */
    @Test
    void aGradientForceLeavesTheVelocityAlone() {
        Run free = Run.of(folder, 1, BEND, "mesh.refine=3");
        Run forced = Run.of(folder, 1, BEND, "mesh.refine=3", "physics.force=['300*x^2*y', '100*x^3']");
        assertThat(forced.error("velocity")).isCloseTo(free.error("velocity"), within(1e-3 * free.error("velocity")));
    }

    @Test
    void thePiolaMapKeepsTheDivergenceAndTheDefectAtRoundOff() {
        assertConserves(Run.of(folder, 3, STIRRED, "method.formulation=glsdd", "mesh.refine=2"));
    }

    @Test
    void alsoOnAnExtrudedPatch() {
        assertConserves(Run.of(
                folder,
                2,
                STIRRED,
                "method.formulation=glsdd",
                "mesh.refine=1",
                "mesh.extrude={z=[0, 0.7], elements=1}",
                "initial.velocity=['sin(3*x + 4*y + z)', 'cos(2*x - y + 3*z)', 'x*y*cos(z + x)']"));
    }

    @Test
    void andOnATwistedBlock() {
        String block = """
                [[mesh.patches]]
                points = [[0, 0, 0], [1, 0, 0.1], [0, 1, 0], [1.2, 1.1, 0],
                          [0.1, 0, 1], [1, 0.2, 1], [0, 1, 1.3], [0.9, 1, 1]]
                """;
        assertConserves(Run.of(
                folder,
                2,
                STIRRED.replace(QUARTER, block),
                "method.formulation=glsdd",
                "mesh.refine=1",
                "initial.velocity=['sin(3*x + 4*y + z)', 'cos(2*x - y + 3*z)', 'x*y*cos(z + x)']"));
    }

    private static void assertConserves(Run run) {
        assertThat(run.last("small_scale_dissipation")).isGreaterThan(1e-7);
        assertThat(largest(run, "max_divergence")).isLessThan(1e-10);
        assertThat(largest(run, "energy_defect")).isLessThan(1e-10);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            method.spaces=equal-order | needs "div-conforming" spaces
            method.tau=element-vector | "element-vector" is built only for
            method.formulation=glsdd | has no steady solve
            method.formulation=vmsd | has no steady solve
            physics.diffusivity=1 initial.monotone=true | not built for initial.monotone
            mesh.degree=1 method.reconstruction=true | not built for reconstruction
            method={} solver.preconditioner=kronecker | needs div-conforming spaces on a box
            """)
    void whatIsNotBuiltIsRefused(String overrides, String reason) {
        assertRefused(KOVASZNAY, reason, overrides.split(" "));
    }

    @Test
    void soAreJoinedPatchesAndKroneckerOnACurvedOne() {
        assertRefused(BEND.replace(QUARTER, "[mesh.annulus]\n"), "not built for patches that are joined");
        assertRefused(BEND, "needs div-conforming spaces on a box", "solver.preconditioner=kronecker");
    }

    @Test
    void andAScalarAloneWithAMethodForFlows() {
        assertRefused(Run.shipped("l-front"), "\"glsdd\" applies only", "method.formulation=glsdd");
    }

    private void assertRefused(String toml, String reason, String... overrides) {
        assertThatThrownBy(() -> Run.of(folder, 1, toml, overrides))
                .satisfiesAnyOf(
                        thrown -> assertThat(thrown).isInstanceOf(BadInputException.class),
                        thrown -> assertThat(thrown).hasCauseInstanceOf(BadInputException.class))
                .hasStackTraceContaining(reason);
    }
}
