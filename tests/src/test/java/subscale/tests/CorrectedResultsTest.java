package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.io.output.StatisticsFile;
import subscale.io.output.Table;

/** Cases that release 0.1.0 got wrong, and their relatives. Each file says in its first lines what is right. */
class CorrectedResultsTest {
    /** Water in a quarter ring, under gravity. */
    private static final String TANK = """
        [mesh]
        refine = 1
        [[mesh.patches]]
        degree = [2, 1]
        points = [[1, 0], [1, 1], [0, 1], [2, 0], [2, 2], [0, 2]]
        weights = [1, "sqrt(0.5)", 1, 1, "sqrt(0.5)", 1]
        [physics]
        viscosity = 1e-3
        force = [0, -9.81]
        [boundary.default]
        type = "wall"
        [time]
        step = 0.1
        end = 0.2
        [solver]
        tolerance = 1e-12
        """;

    /** Plane Womersley flow with the frequency 1 and the wave number 1 + i, which reverses twice in each period. */
    private static final String PULSE = """
        [constants]
        c = "cosh(1)*cos(1)"
        s = "sinh(1)*sin(1)"
        [mesh]
        box = [[0, 2], [-1, 1]]
        elements = [2, 6]
        degree = 3
        [physics]
        viscosity = 0.5
        [boundary]
        xmin = { pressure = "40*cos(t)" }
        xmax = { type = "pressure" }
        default = { type = "wall" }
        [initial]
        velocity = ["WOMERSLEY", 0]
        [exact]
        velocity = ["WOMERSLEY", 0]
        [time]
        step = 0.05
        end = 4
        [solver]
        tolerance = 1e-8
        """;

    private static final String WOMERSLEY = "20*(sin(t) - (sin(t)*(c*cosh(y)*cos(y) + s*sinh(y)*sin(y))"
            + " + cos(t)*(c*sinh(y)*sin(y) - s*cosh(y)*cos(y)))/(c^2 + s^2))";

    @TempDir
    private Path folder;

    private static String fault(String name) throws IOException {
        return Files.readString(Program.RESOURCES.resolve("faults").resolve(name + ".toml"));
    }

    /** The settings are separated by semicolons. */
    private Run run(int ranks, String toml, String settings) {
        return Run.of(folder, ranks, toml, ("solver.kernels=plain; " + settings).split("; "));
    }

    @Test
    void anAtmosphereAtTheOutletLeavesTheDrag() throws IOException {
        double drag = run(1, fault("pressure-level"), "constants.P0=0").last("force_x_cylinder");
        assertThat(drag).isCloseTo(1.835e-7, within(1e-10));
        assertThat(run(2, fault("pressure-level"), "").last("force_x_cylinder"))
                .isCloseTo(drag, withinPercentage(1e-4));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "method.quadrature=reduced; boundary.default.type=slip",
                "method.formulation=vmsd; boundary.default.weak=true",
                "method.formulation=glsdd",
                "method.spaces=div-conforming; boundary.patch1_vmax.pressure='100 - 9.81*y'",
                "method.tau=diagonal; boundary.patch1_vmax.pressure='100 - 9.81*y'",
                "boundary.patch1_umax.traction=['100 - 9.81*y', 0]"
            })
    void waterStaysAtRest(String settings) {
        assertThat(Math.sqrt(run(1, TANK, settings).last("kinetic_energy"))).isLessThan(1e-10);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "boundary.xmin={pressure='48*nu'}",
                "boundary.xmin={pressure='48*nu'}; method.tau=diagonal",
                "boundary.xmin={pressure=1}; boundary.xmax={pressure='1 + 48*nu'}; "
                        + "exact.velocity=['6*y*(y - 1)', 0]; method.formulation=galerkin"
            })
    void developedFlowEntersUndisturbed(String settings) throws IOException {
        String toml = settings.isEmpty()
                ? fault("traction-inlet")
                : fault("traction-inlet").replaceAll("(?m)^xm(in|ax) = .*", "xm$1 = { type = \"pressure\" }");
        assertThat(run(2, toml, "solver.tolerance=1e-12; " + settings).error("velocity"))
                .isLessThan(1e-8);
    }

    @Test
    void aFastStreamThatEntersIsStable() throws IOException {
        String toml = fault("traction-inlet").replace("steady = true", "step = 0.1\nend = 8");
        Run run = run(
                1,
                toml,
                "constants.nu=0.001; mesh.elements=[16, 10]; "
                        + "initial.velocity=['6*y*(1 - y)', '0.05*y*(1 - y)*cos(2*x)']");
        assertThat(run.error("velocity")).isLessThan(0.05);
    }

    @Test
    void aConvergingStreamEntersUndisturbed() {
        Run run = Run.of(folder, 2, """
                mesh = { box = [[-1, 1], [0, 1]], elements = 4 }
                physics.viscosity = 0.01
                boundary.ymax.pressure = "0.01 - (x^2 + y^2)/2"
                boundary.default.velocity = ["x", "-y"]
                initial.velocity = ["x", "-y"]
                time.steady = true
                exact.velocity = ["x", "-y"]
                """);
        assertThat(run.error("velocity")).isLessThan(1e-8);
    }

    @Test
    void aSteadyRunThatResumesWithTheNewBackflowTermIsSolvedAgain() throws IOException {
        Run braked = Run.of(folder, 1, fault("traction-inlet"), "boundary.xmin.backflow=0.5");
        assertThat(braked.error("velocity")).isGreaterThan(1);
        assertThat(Run.resume(braked.folder(), 2, fault("traction-inlet")).error("velocity"))
                .isLessThan(1e-7);
    }

    @Test
    void anObliqueStreamPassesUndisturbed() {
        String toml = """
    [mesh]
    box = [[0, 1], [0, 1]]
    elements = 3
    [physics]
    viscosity = 1e-3
    [boundary.default]
    pressure = 7
    [initial]
    velocity = [1, 0.4]
    [exact]
    velocity = [1, 0.4]
    [time]
    step = 0.1
    end = 0.3
    """;
        assertThat(run(2, toml, "").error("velocity")).isLessThan(1e-10);
    }

    @Test
    void aChannelThatIsDrivenAlongZ() throws IOException {
        String toml = fault("c0-budget")
                .replace("bulk_velocity=1", "force=[0, 0, 0.02]")
                .replace("preset=\"turbulent-channel\"", "velocity=[0, 0, \"1 - y^2\"]");
        Run run = run(1, toml, "");
        assertThat(run.onWall("ymin", "skin_friction")).isCloseTo(2 * 0.02, within(1e-8));
        assertThat(run.last("re_tau")).isCloseTo(Math.sqrt(0.02) / 0.01, within(1e-8));
        assertThat(run.last("bulk_velocity")).isCloseTo(2.0 / 3, within(1e-10));
    }

    @Test
    void aGivenBackflowKeepsItsMeaning() throws IOException {
        assertThat(run(1, fault("traction-inlet"), "boundary.xmin.backflow=0.5").error("velocity"))
                .isCloseTo(1.06, within(0.005));
    }

    @Test
    void aRunWithTheFormerDefaultResumes() throws IOException {
        String toml = PULSE.replace("WOMERSLEY", WOMERSLEY);
        Path stored = run(1, toml, "boundary.xmin.backflow=0.5; time.steps=1").folder();
        assertThatThrownBy(() -> Run.resume(stored, 1, toml, "boundary.xmin.backflow=0.2"))
                .hasMessageContaining("cannot change");
        Run resumed = Run.resume(stored, 1, toml, "solver.kernels=plain", "time.steps=2");
        assertThat(resumed.history("step")).containsExactly(0, 1, 2);
        assertThat(resumed.log()).contains("boundary.xmin.backflow was 0.5");
    }

    @Test
    void aFlowThatReversesIsNotBraked() {
        String toml = PULSE.replace("WOMERSLEY", WOMERSLEY);
        Run run = run(2, toml, "");
        assertThat(run.error("velocity")).isLessThan(0.02);
        assertThat(run.last("kinetic_energy"))
                .isCloseTo(
                        run(2, toml, "boundary.xmin.backflow=0; boundary.xmax.backflow=0")
                                .last("kinetic_energy"),
                        withinPercentage(1e-4));
    }

    @ParameterizedTest
    @ValueSource(strings = {"method.formulation=glsdd", "method.tau=diagonal"})
    void aVortexOnAPressureBoundaryGainsNoEnergy(String method) {
        String toml = """
            [mesh]
            box = [[0, 2], [-1, 1]]
            elements = 10
            [physics]
            viscosity = 1e-4
            [boundary]
            xmax = { pressure = 0 }
            default = { type = "slip" }
            [initial]
            velocity = ["-8*y*exp(-6*((x-1.8)^2 + y^2))", "8*(x-1.8)*exp(-6*((x-1.8)^2 + y^2))"]
            [time]
            step = 0.05
            end = 1
            rho_infinity = 1
            [solver]
            tolerance = 1e-6
            """;
        double[] energy = run(1, toml, method).history(method.endsWith("glsdd") ? "total_energy" : "kinetic_energy");
        assertThat(IntStream.range(1, energy.length).filter(n -> !(energy[n] < energy[n - 1])))
                .isEmpty();
    }

    @Test
    void onlyAPressureBoundaryTakesAPressure() {
        assertThatThrownBy(() -> run(1, TANK, "boundary.default.pressure=1"))
                .hasMessageContaining("applies only to the type pressure");
    }

    @Test
    void aSlowSystemIsStabilised() throws IOException {
        double[] c = Table.readCsv(run(1, fault("slow-units"), "").folder().resolve("lines/l.csv"))
                .column("c");
        assertThat(Arrays.copyOfRange(c, 7, 11)).containsExactly(new double[] {0.037, 0.111, 0.333, 1}, within(1e-3));
    }

    @Test
    void aThinWedgeFarFromTheOriginKeepsItsFaces() throws IOException {
        Run run = run(2, fault("far-from-origin"), "");
        assertThat(run.last("force_x_patch3_vmax")).isCloseTo(0.928, within(1e-3));
        assertThat(run.log())
                .contains("1 left open as boundaries, up to 0.0080 wide")
                .doesNotContain("closed");
    }

    @Test
    void aClosedGapIsReported() throws IOException {
        assertThat(run(1, fault("far-from-origin").replace("0.004]", "0.0001]"), "")
                        .log())
                .contains("1 closed, up to 0.00020 wide, between side vmax of patch 3 and side vmin of patch 4");
    }

    @Test
    void derivativesOnACollapsedSideAreTheirLimits() throws IOException {
        Map<String, double[]> results = PlainResults.of(run(2, fault("collapsed-side"), ""), Frame.PLAIN, 3);
        assertThat(results.get("fields vorticity_y"))
                .containsExactly(
                        Arrays.stream(results.get("fields x")).map(x -> 4 * x).toArray(), within(2e-4));
        assertThat(results.get("fields q_criterion")).containsOnly(new double[] {0}, within(1e-6));
    }

    @Test
    void aPotentialWithoutALevelHasZeroMean() throws IOException {
        // The pipe is the same after a half turn, which changes the sign of the potential.
        Run run = run(1, fault("mhd-ranks"), "time.steps=1");
        assertThat(run.history("electric_potential_mean")).containsOnly(0);
        assertThat(run.last("electric_potential_max"))
                .isPositive()
                .isCloseTo(-run.last("electric_potential_min"), within(1e-8));
    }

    @Test
    void theBudgetDoesNotDependOnTheRanks() throws IOException {
        assertThat(budget(run(3, fault("c0-budget"), "")))
                .containsExactly(budget(run(1, fault("c0-budget"), "")), within(1e-9));
    }

    private static double[] budget(Run run) {
        return StatisticsFile.read(run.folder().resolve("statistics.h5"))
                .tables()
                .get("budget")
                .column("pressure_transport");
    }

    @Test
    void wallUnitsFollowTheFlow() throws IOException {
        String settings =
                "solver.tolerance=1e-11; physics.diffusivity=0.1; physics.source=1; boundary.default.scalar=0; ";
        Run forwards = run(1, fault("small-channel"), settings);
        Run backwards = run(
                1,
                fault("small-channel"),
                settings + "physics.force=[-0.1, 0]; initial.velocity=['(y^2-1)*(1-0.3*sin(pi*x/2))', 0]");
        for (String name : List.of("skin_friction", "bulk_velocity_plus", "nusselt")) {
            assertThat(backwards.result("statistics", name))
                    .isPositive()
                    .isCloseTo(forwards.result("statistics", name), within(1e-7));
        }
        Table expected = Table.readCsv(forwards.folder().resolve("statistics.csv"));
        Table mirrored = Table.readCsv(backwards.folder().resolve("statistics.csv"));
        for (String name : List.of("u_plus", "uv_plus", "u_skewness", "u_scalar_plus")) {
            assertThat(mirrored.column(name)).as(name).containsExactly(expected.column(name), within(1e-6));
        }
    }
}
