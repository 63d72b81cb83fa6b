package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.io.output.RunFolder;
import subscale.io.output.StatisticsFile;

/** Flows with the τ that have no time step in them. */
class TimeScalesTest {
    private static final String ELEMENT_VECTOR = "method.tau=element-vector";
    private static final String RETRY = "Retrying with the transient term in tau";

    private static final String STRIP = """
            mesh = { box = [[0, 2], [-1, 1]], elements = [3, 4], periodic = ["x"] }
            method.tau = "element-vector"
            time = { step = 0.1, end = 0.3 }
            solver = { kernels = "plain", tolerance = 1e-10 }
            output.fields = false
            """;

    @TempDir
    Path folder;

    private static String[] with(String[] overrides, String... more) {
        return Stream.concat(Stream.of(overrides), Stream.of(more)).toArray(String[]::new);
    }

    /** The paper's ratios are 0/0 in all of these, and each is an exact solution. */
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            element-vector; 0.01; 0;    0;       wall
            element-vector; 0;    0;    0;       slip
            element-vector; 0.01; 0;    2;       slip
            element-vector; 0;    0;    2;       slip
            element-vector; 0;    1;    t;       slip
            element-vector; 0.01; 0.02; 1-y^2;   wall
            element-vector; 0.01; 0;    y;       moving
            element-vector; 0;    0;    1+y-y^2; slip
            steady;         0;    0;    0;       slip
            steady;         0;    1;    t;       slip
            """)
    void restAndParallelFlowStayExact(String tau, String viscosity, String force, String u, String sides) {
        String velocity = "velocity=['" + u + "', 0]";
        Run run = Run.of(
                folder,
                1,
                STRIP,
                "method.tau=" + tau,
                "physics.viscosity=" + viscosity,
                "physics.force=[" + force + ", 0]",
                "boundary.default." + (sides.equals("moving") ? velocity : "type=" + sides),
                "initial." + velocity,
                "exact." + velocity,
                "exact.pressure=0");
        assertThat(run.error("velocity")).isLessThan(1e-10);
        assertThat(run.error("pressure")).isLessThan(1e-9);
        assertThat(run.last("dissipation")).isFinite();
        // The steady τ of an inviscid fluid at rest is infinite, so its first step needs a retry.
        assertThat(run.summary()).containsEntry("failed_steps", tau.equals("steady") ? 1L : 0L);
    }

    @Test
    void ranksPreconditionersAndResumesAgree() {
        String[] channel = {ELEMENT_VECTOR, "time.step=0.1", "time.end=0.4", "output.fields=false"};
        Run one = Run.of(folder, 1, TinyChannel.CASE, channel);
        Path half = Run.of(folder, 3, TinyChannel.CASE, with(channel, "time.end=0.2"))
                .folder();
        for (Run other : new Run[] {
            Run.resume(half, 2, TinyChannel.CASE, channel),
            Run.of(folder, 3, TinyChannel.CASE, with(channel, "solver.preconditioner=schwarz"))
        }) {
            for (String column : new String[] {"kinetic_energy", "dissipation"}) {
                assertThat(other.history(column)).containsExactly(one.history(column), within(1e-9));
            }
        }
        Run steady = Run.of(folder, 1, TinyChannel.CASE, with(channel, "method.tau=steady"));
        assertThat(steady.last("dissipation")).isNotCloseTo(one.last("dissipation"), within(1e-6));
    }

    @Test
    void aVeryCoarseChannelConverges() {
        Run run = Run.of(
                folder,
                1,
                Run.shipped("channel-quick"),
                "method={}",
                ELEMENT_VECTOR,
                "mesh.elements=[4, 6, 4]",
                "solver.kernels=plain",
                "output.fields=false",
                "time.end=4");
        assertThat(run.summary()).containsEntry("failed_steps", 0L);
        assertThat(run.last("kinetic_energy")).isBetween(0.5, run.history("kinetic_energy")[0] + 0.05);
    }

    /** The lid starts at once, at a cell Reynolds number of 250; some steps need a retry. */
    @ParameterizedTest
    @ValueSource(strings = {"time={ step = 0.2, end = 4 }", "time={ steady = true }"})
    void aVeryCoarseCavityConverges(String time) {
        Run run = Run.of(folder, 1, """
                mesh = { box = [[0, 1], [0, 1]], elements = [4, 4] }
                physics.viscosity = 0.001
                method.tau = "element-vector"
                boundary = { default = { type = "wall" }, ymax = { type = "wall", velocity = [1, 0] } }
                solver.kernels = "plain"
                output.fields = false
                """, time);
        assertThat(run.summary()).containsEntry("status", "finished");
        assertThat(run.log()).doesNotContain("half the step");
        assertThat(run.last("kinetic_energy")).isBetween(0.001, 0.5);
    }

    @Test
    void aStepThatFailsIsLentTheTransientTermAlsoAcrossAResume() {
        String[] channel = {
            ELEMENT_VECTOR, "time.step=1e-4", "time.end=4e-4", "solver.max_iterations=40", "output.fields=false"
        };
        Run whole = Run.of(folder, 1, TinyChannel.CASE, channel);
        assertThat(whole.log()).containsOnlyOnce(RETRY).doesNotContain("half the step");
        assertThat(whole.summary()).containsEntry("failed_steps", 1L);
        Path half = Run.of(folder, 1, TinyChannel.CASE, with(channel, "time.end=2e-4"))
                .folder();
        Run resumed = Run.resume(half, 2, TinyChannel.CASE, channel);
        assertThat(resumed.log()).containsOnlyOnce(RETRY);
        assertThat(resumed.history("dissipation")).containsExactly(whole.history("dissipation"), within(1e-8));
    }

    /** The initial fields have no fine scales: τ_M is zero there, which would make τ_C infinite. */
    @ParameterizedTest
    @ValueSource(strings = {"transient", "steady", "element-vector"})
    void statisticsThatIncludeTheInitialFieldsAreFinite(String tau) {
        Run run = Run.of(
                folder,
                1,
                TinyChannel.CASE,
                "method.tau=" + tau,
                "statistics={ start = 0, every_steps = 1 }",
                "output.fields=false",
                "time.end=0");
        StatisticsFile file = StatisticsFile.read(RunFolder.at(run.folder()).statisticsHdf5());
        assertThat(file.scalars().get("modelled_share")).isFinite();
        file.tables().forEach((name, table) -> table.names().stream()
                .filter(column -> !column.endsWith("_error"))
                .forEach(column -> assertThat(Arrays.stream(table.column(column)))
                        .as(name + "/" + column)
                        .allMatch(Double::isFinite)));
    }
}
