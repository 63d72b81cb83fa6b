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
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.io.output.Table;

/** Each way of averaging a flow, on a laminar one with an exact answer. */
class ReductionsTest {
    @TempDir
    Path folder;

    private static void assertColumn(Table table, String name, IntToDoubleFunction exact, double tolerance) {
        assertThat(table.column(name))
                .as(name)
                .containsExactly(
                        IntStream.range(0, table.rows()).mapToDouble(exact).toArray(), within(tolerance));
    }

    /** Water in a gap of 2 mm, 5 m from the origin, under a wall that moves at 0.1 m/s towards −z. */
    @ParameterizedTest
    @ValueSource(strings = {"rbvms", "glsdd"})
    void planesOfCouetteFlow(String formulation) {
        Run run = Run.of(folder, 3, """
                mesh = { box = [[5, 5.004], [1, 1.002], [0, 0.003]], elements = [3, 4, 4], periodic = ["x", "z"] }
                physics.viscosity = 1e-6
                boundary = { ymin.type = "wall", ymax = { type = "wall", velocity = [0, 0, -0.1] } }
                initial.velocity = [0, 0, "-50*(y - 1)"]
                time = { step = 0.001, end = 0.003 }
                statistics = { start = 0.001, every_steps = 1 }
                scales = { velocity = 0.1, area = 1.2e-5 }
                lines.across = { from = [5.001, 1, 0], to = [5.001, 1.002, 0], points = 5 }
                """, "method.formulation=" + formulation);
        assertThat(run.statistics().get("homogeneous")).isEqualTo(List.of("x", "z"));
        assertThat(run.log()).contains("means over time, x, z.");
        assertColumn(run.table("statistics/lines/across.csv"), "w_mean", i -> -0.025 * i, 1e-9);
        assertColumn(run.table("statistics/walls/ymin.csv"), "cf", i -> 0.01, 1e-8);
        assertColumn(run.table("statistics/walls/ymax.csv"), "cf", i -> -0.01, 1e-8);
        assertThat(run.onWall("ymin", "drag_coefficient")).isCloseTo(0.01, within(1e-8));
        assertThat(run.onWall("ymin", "y_plus_max")).isCloseTo(5e-4 * Math.sqrt(5e-5) / 1e-6, within(1e-5));
        assertThat(run.onWall("ymin", "dx_plus_mean")).isCloseTo(7.5e-4 * Math.sqrt(5e-5) / 1e-6, within(1e-5));
        assertThat(run.meanField("statistics", "velocity")).hasSize(3 * 9);
    }

    /** A wave of the amplitude y, carried along the span on a level of 1e4. */
    @Test
    void theSpanOfAnExtrusionKeepsASmallWaveOnALargeMean() {
        Run run = Run.of(folder, 3, """
                mesh.step = { upstream = 0, downstream = 1, elements = [1, 2, 2, 2] }
                mesh.extrude = { z = [0, 2], elements = 24 }
                mesh.periodic = ["z"]
                physics = { model = "advection-diffusion", velocity = [0, 0, 1] }
                boundary.default.type = "wall"
                initial.scalar = "1e4 + 1e-2*y*sin(pi*z)"
                time = { step = 0.01, end = 0.02 }
                statistics.every_steps = 1
                lines.up = { from = [0.5, 0.1, 1], to = [0.5, 0.3, 1], points = 3 }
                """);
        Table line = run.table("statistics/lines/up.csv");
        assertColumn(line, "scalar_mean", i -> 1e4, 1e-4);
        assertColumn(line, "scalar_rms", i -> 1e-2 * line.column("y")[i] / Math.sqrt(2), 1e-6);
        assertColumn(run.table("statistics/correlation-z.csv"), "scalar", i -> Math.cos(Math.PI * i / 16), 1e-3);
    }

    /** u_θ = (4/r − r)/3 between the radii 1 and 2, with conduction from the inner wall. */
    @Test
    void ringsOfCircularCouetteFlow() {
        String couette = """
                mesh = { annulus = { elements = [16, 8] } }
                physics = { viscosity = 0.1, diffusivity = 0.5 }
                boundary.inner = { type = "wall", velocity = ["-y", "x"], scalar = 1 }
                boundary.outer = { type = "wall", scalar = 0 }
                time.steady = true
                scales = { scalar = 1, length = 2 }
                [statistics]
                [lines.up]
                from = [0, 1]
                to = [0, 2]
                points = 5
                """;
        Run run = Run.of(folder, 3, couette);
        assertThat(run.statistics().get("homogeneous")).isEqualTo(List.of("theta"));
        DoubleUnaryOperator exact = r -> (4 / r - r) / 3;
        Table line = run.table("statistics/lines/up.csv");
        assertColumn(line, "u_theta_mean", i -> exact.applyAsDouble(1 + i / 4.0), 1e-3);
        assertColumn(line, "u_mean", i -> -exact.applyAsDouble(1 + i / 4.0), 1e-3);
        assertColumn(line, "u_theta_rms", i -> 0, 1e-3);
        double[] points = run.meanField("statistics", "coordinates");
        double[] velocity = run.meanField("statistics", "velocity");
        assertThat(points).hasSize(3 * 17);
        IntStream.range(0, 17).forEach(i -> assertThat(velocity[3 * i + 1])
                .isCloseTo(exact.applyAsDouble(points[3 * i]), within(1e-3)));
        Table inner = run.table("statistics/walls/inner.csv");
        assertColumn(inner, "x", i -> 1, 1e-12);
        assertColumn(inner, "cf", i -> -2 * 0.1 * 8 / 3, 1e-3);
        assertColumn(inner, "scalar_flux", i -> 0.5 / Math.log(2), 1e-3);
        assertThat(run.onWall("inner", "torque_z")).isCloseTo(-2 * Math.PI * 0.1 * 8 / 3, withinPercentage(0.1));
        assertThat(run.onWall("outer", "scalar_flux")).isCloseTo(-Math.PI / Math.log(2), withinPercentage(0.1));

        assertThat(run.onWall("inner", "nusselt")).isCloseTo(2 / Math.log(2), withinPercentage(0.1));

        Run heatedOnOneSide = Run.of(
                folder, 1, couette, "physics.source=max(0, 0.09 - x^2 - (y + 1.5)^2)", "mesh.annulus.elements=[8, 2]");
        assertThat(heatedOnOneSide.statistics().get("homogeneous")).isEqualTo(List.of());
        assertThat(heatedOnOneSide.table("statistics/walls/inner.csv").rows()).isEqualTo(12);
    }

    /** Poiseuille's flow carries the scalar x, which has the rms r/√2 on a ring. */
    @Test
    void ringsOfAPipe() {
        Run run = Run.of(folder, 2, """
                mesh = { pipe = { radius = 1, length = 1, elements = [12, 3, 3] }, periodic = ["z"] }
                physics = { viscosity = 0.25, force = [0, 0, 1], diffusivity = 0 }
                boundary.wall.type = "wall"
                initial = { velocity = [0, 0, "1 - x^2 - y^2"], scalar = "x" }
                time = { step = 0.01, end = 0.02 }
                statistics = { start = 0.01, every_steps = 1 }
                lines.out = { from = [0, 0, 0.5], to = [1, 0, 0.5], points = 5 }
                """);
        assertThat(run.statistics().get("homogeneous")).isEqualTo(List.of("theta", "z"));
        Table line = run.table("statistics/lines/out.csv");
        assertColumn(line, "w_mean", i -> 1 - i * i / 16.0, 2e-3);
        assertColumn(line, "scalar_rms", i -> i / 4.0 / Math.sqrt(2), 1e-4);
        assertColumn(run.table("statistics/walls/wall.csv"), "cf", i -> 1, 5e-3);
    }

    /** Shah and London's f Re = 14.227 for the square duct, here as a transport system. */
    @Test
    void theAxisOfASquareDuct() {
        Run run = Run.of(folder, 3, """
                mesh = { box = [[0, 1], [-1, 1], [-1, 1]], elements = [3, 6, 6], degree = 3, periodic = ["x"] }
                physics = { model = "incompressible-transport", viscosity = 1, bulk_velocity = 1 }
                boundary.default.type = "wall"
                time.steady = true
                [statistics]
                """);
        assertThat(run.onWall("zmin", "skin_friction")).isCloseTo(14.227 / 2, withinPercentage(0.3));
        Table wall = run.table("statistics/walls/ymin.csv");
        assertThat(wall.column("z")).isSorted().hasSize(9);
        assertColumn(wall, "cf", i -> wall.column("cf")[8 - i], 1e-4);
        assertThat(run.meanField("statistics", "uv")).hasSize(13 * 13);
    }

    /** u = y g(x) with g = ½ + cos(x − shift) is reversed over a third of the period, which may lie across the seam. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 3})
    void separationAndReattachmentAreTheZerosOfTheWallShear(double shift) {
        Run run = Run.of(folder, 3, """
                constants.s = 0
                mesh = { box = [[0, "2*pi"], [0, 1]], elements = [48, 4], periodic = ["x"] }
                physics.viscosity = 1
                physics.force = ["-y^2/2*(0.5 + cos(x - s))*sin(x - s) + y*cos(x - s)",
                                 "y^3/2*((0.5 + cos(x - s))*cos(x - s) + sin(x - s)^2) + (y^2/2 - 1)*sin(x - s)"]
                boundary.ymin.type = "wall"
                boundary.ymax = { type = "wall", velocity = ["0.5 + cos(x - s)", "sin(x - s)/2"] }
                time.steady = true
                scales.stream = [1, 0]
                [statistics]
                """, "constants.s=" + shift);
        Table wall = run.table("statistics/walls/ymin.csv");
        assertThat(wall.column("x")).isSorted();
        assertColumn(wall, "cf", i -> 1 + 2 * Math.cos(wall.column("x")[i] - shift), 6e-3);
        Map<String, Object> found = run.statistics("walls", "ymin");
        assertThat((List<?>) found.get("separation")).hasSize(1);
        assertThat((Double) ((List<?>) found.get("separation")).get(0))
                .isCloseTo(2 * Math.PI / 3 + shift, within(5e-3));
        assertThat((Double) ((List<?>) found.get("reattachment")).get(0))
                .isCloseTo((4 * Math.PI / 3 + shift) % (2 * Math.PI), within(5e-3));
    }

    /** The pressure of a liquid at rest ripples by 1e-8 of its level, once in a unit of time. */
    @Test
    void timeAloneKeepsARippleOnAnAtmosphere() throws IOException {
        Run run = Run.of(
                folder,
                2,
                Files.readString(Program.RESOURCES.resolve("faults/rms-on-large-mean.toml")),
                "statistics.start=1",
                "scales.length=3",
                "scales.velocity=2",
                "scales.pressure=101.325");
        double rms = 1e-6 / Math.sqrt(2);
        assertColumn(run.table("lines/across.csv"), "p_rms", i -> rms, 0.01 * rms);
        assertColumn(run.table("statistics/lines/across.csv"), "p_rms", i -> rms, 0.02 * rms);
        assertColumn(run.table("statistics/walls/ymin.csv"), "cp_rms", i -> rms / 2, 0.02 * rms);
        assertColumn(run.table("statistics/walls/ymin.csv"), "cp", i -> 0, 0.02 * rms);
        assertThat(run.onWall("ymin", "force_y_rms")).isCloseTo(0.004 * rms, withinPercentage(1));
        Table spectrum = run.table("statistics/spectra/probe-mid.csv");
        assertThat(Arrays.stream(spectrum.column("p")).sum() * spectrum.column("frequency")[1])
                .isCloseTo(rms * rms, withinPercentage(2));
    }

    @Test
    void theStrouhalNumberIsThatOfTheLiftUnderAVaryingStep() {
        Run run = Run.of(folder, 1, """
                mesh = { box = [[0, 1], [0, 1]], elements = [2, 3], periodic = ["x"] }
                physics = { viscosity = 1, force = [8, "sin(2*pi*0.7*t)"] }
                boundary = { ymin.type = "wall", ymax.type = "slip" }
                time = { courant = 0.3, max_step = 0.1, end = 6 }
                statistics.start = 0.3
                scales = { length = 3, velocity = 2 }
                """);
        assertThat(Arrays.stream(run.history("dt")).max().orElseThrow()).isGreaterThan(1.5 * run.history("dt")[100]);
        assertThat(run.onWall("ymin", "strouhal")).isCloseTo(0.7 * 3 / 2, withinPercentage(0.5));
    }

    @Test
    void theRowsOfAWallLieOnItAtItsSeams() throws IOException {
        Table wall = Run.of(folder, 2, Files.readString(Program.RESOURCES.resolve("faults/wall-seam.toml")))
                .table("walls/bottom.csv");
        int[] crest = IntStream.range(0, wall.rows())
                .filter(i -> wall.column("y")[i] > 1 - 1e-9)
                .toArray();
        int[] seam =
                Arrays.stream(crest).filter(i -> wall.column("x")[i] % 9 < 1e-9).toArray();
        assertThat(Arrays.stream(crest)
                        .mapToDouble(i -> Math.abs(wall.column("x")[i] - 4.5))
                        .min()
                        .orElseThrow())
                .isGreaterThan(4.3);
        assertThat(Arrays.stream(seam)
                        .mapToDouble(i -> wall.column("z")[i])
                        .sorted()
                        .toArray())
                .containsExactly(new double[] {0.5, 1.5, 2.5, 3.5}, within(1e-9));
    }

    private static final String WAKE = """
            mesh.cylinder = { length = 0.4, height = 0.4, elements = [8, 2, 3] }
            mesh.extrude = { z = [0, 0.2], elements = 3 }
            mesh.periodic = ["z"]
            physics.viscosity = 0.01
            boundary.inlet.velocity = [1, 0, 0]
            boundary.outlet.type = "outflow"
            boundary.cylinder.type = "wall"
            boundary.default.type = "slip"
            initial.velocity = [1, "0.2*sin(10*pi*z)", "0.2*sin(5*x)*cos(10*pi*z)"]
            time = { step = 0.01, end = 0.12 }
            solver.tolerance = 1e-9
            statistics = { start = 0.02, every_steps = 2 }
            lines.axis = { from = [0.3, 0.2, 0], to = [0.4, 0.2, 0], points = 4 }
            """;

    private static void assertSame(Run run, Run other) {
        for (String file : List.of("walls/cylinder.csv", "lines/axis.csv", "correlation-z.csv")) {
            Table expected = other.table("statistics/" + file);
            expected.names()
                    .forEach(name ->
                            assertColumn(run.table("statistics/" + file), name, i -> expected.column(name)[i], 1e-5));
        }
        assertThat(run.meanField("statistics", "uv"))
                .containsExactly(other.meanField("statistics", "uv"), within(1e-7));
    }

    @Test
    void statisticsAreTheSameOnAnyRanksAcrossAResumeAndInAMovedWindow() {
        Run whole = Run.of(folder, 1, WAKE);
        Run first = Run.of(folder, 3, WAKE, "time.end=0.07");
        assertThatThrownBy(() -> Run.resume(first.folder(), 1, WAKE, "statistics.homogeneous=[]"))
                .hasMessageContaining("cannot change");
        Run resumed = Run.resume(first.folder(), 2, WAKE);
        assertSame(resumed, whole);
        double drag = Arrays.stream(whole.history("force_x_cylinder"), 2, 13)
                .average()
                .orElseThrow();
        assertThat(resumed.onWall("cylinder", "force_x")).isCloseTo(drag, within(1e-8));

        Run later = Run.of(folder, 2, WAKE, "statistics.start=0.06");
        assertSame(resumed.reaveraged(0.06, 1), later);
        Table body = later.table("statistics/walls/cylinder.csv");
        assertColumn(
                body,
                "x",
                i -> 0.2
                        + Math.copySign(
                                Math.sqrt(Math.max(0, 0.0025 - Math.pow(body.column("y")[i] - 0.2, 2))),
                                body.column("x")[i] - 0.2),
                1e-7);
        assertThat(body.column("cf")[2]).isPositive();
        assertThat(body.column("cf")[body.rows() - 2]).isPositive();
    }

    @Test
    void aScalarThatKeepsRisingInASteadyFlowIsNoStationaryState() {
        Run run = Run.of(folder, 1, """
                mesh = { box = [[0, 1], [0, 1]], elements = [2, 2], periodic = ["x"] }
                physics = { viscosity = 1, force = [2, 0], diffusivity = 1, source = 1 }
                boundary = { ymin.type = "wall", ymax.type = "slip" }
                initial.velocity = ["y*(2 - y)", 0]
                time = { step = 0.2, end = 10 }
                statistics = { every_steps = 1, precision = 0.01 }
                """, "output.report=true");
        assertThat(run.result("statistics", "drift")).isGreaterThan(1);
        assertThat(run.log()).contains("not reached statistics.precision", "Still changing");
    }

    @Test
    void aDirectionThatTheMeshLacksIsRefused() {
        assertThatThrownBy(() -> Run.of(folder, 1, WAKE, "statistics.homogeneous=[\"x\"]"))
                .hasMessageContaining("not straight along x");
        assertThatThrownBy(() -> Run.of(folder, 1, WAKE, "statistics.homogeneous=theta"))
                .hasMessageContaining("a disc or an annulus");
    }
}
