package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.io.BadInputException;
import subscale.io.output.Table;
import subscale.simulation.Registry;
import subscale.simulation.run.Job;

/** Formulas in the output, against exact solutions and against what the run writes anyway. */
class DerivedOutputTest {
    /**
     * The spaces and the steps hold 2x + 3y − 5t exactly. The patch is a rational disc far from the origin, whose map
     * is
     * singular at its four corners; the probe is at one.
     */
    private static final String DISC = """
            [constants]
            r = "sqrt(0.5)"
            [[mesh.patches]]
            degree = [2, 2]
            knots = [[0, 0, 0, 1, 1, 1], [0, 0, 0, 1, 1, 1]]
            points = [[99, -1], [100, -2], [101, -1], [98, 0], [100, 0], [102, 0], [99, 1], [100, 2], [101, 1]]
            weights = [1, "r", 1, "r", 1, "r", 1, "r", 1]
            elements = [3, 3]
            [physics]
            model = "advection-diffusion"
            velocity = [1, 1]
            diffusivity = 0
            [boundary.default]
            scalar = "2*x + 3*y - 5*t"
            [initial]
            scalar = "2*x + 3*y"
            [time]
            step = 0.1
            end = 0.4
            [solver]
            tolerance = 1e-12
            kernels = "plain"
            [probes]
            corner = [101, 1]
            [lines.across]
            from = [99, -1]
            to = [101, 0.5]
            points = 4
            [averages]
            [statistics]
            start = 0.1
            every_steps = 1
            [output.derived]
            slope = "10*dscalar_dx + dscalar_dy"
            clock = "(2*x + 3*y - scalar)/5"
            gone = "scalar + slope"
            """;

    /** One curved patch with a Piola-mapped velocity and a pressure that no boundary fixes. */
    private static final String BENT = """
            [[mesh.patches]]
            degree = [2, 1]
            knots = [[0, 0, 0, 1, 1, 1], [0, 0, 1, 1]]
            points = [[1, 0], [1, 1], [0, 1], [2, 0], [2, 2], [0, 2]]
            weights = [1, "sqrt(0.5)", 1, 1, "sqrt(0.5)", 1]
            elements = [3, 3]
            [physics]
            viscosity = 0.1
            force = ["y^2", "x*y*t"]
            [method]
            formulation = "galerkin"
            [boundary.default]
            type = "wall"
            [time]
            step = 0.1
            end = 0.3
            [solver]
            tolerance = 1e-10
            kernels = "plain"
            [probes]
            a = [1, 1.1]
            [lines.across]
            from = [1, 0.5]
            to = [1.2, 1.2]
            points = 5
            [statistics]
            start = 0
            every_steps = 1
            [output.derived]
            curl = "dv_dx - du_dy"
            divergence = "du_dx + dv_dy"
            level = "p"
            spin = "vorticity_z"
            root = "sqrt(1.5 - x)"
            """;

    @TempDir
    private Path folder;

    private static void assertAll(double[] values, double expected) {
        assertThat(Arrays.stream(values)).isNotEmpty().allSatisfy(value -> assertThat(value)
                .isCloseTo(expected, within(1e-6)));
    }

    @Test
    void exactValuesOnACurvedPatchAcrossAResumeThatChangesTheTable() {
        Run first = Run.of(folder, 3, DISC);
        assertAll(first.meanField("", "slope"), 23);
        assertAll(first.meanField("", "clock"), 0.4);
        assertAll(first.meanField("mean", "clock"), 0.25);
        assertAll(first.meanField("statistics", "clock_rms"), Math.sqrt(0.0125));
        assertAll(first.table("probes.csv").column("corner_slope"), 23);

        String changed =
                DISC.replace("gone = \"scalar + slope\"", "late = \"t\"").replace("10*dscalar_dx", "20*dscalar_dx");
        Run run = Run.resume(first.folder(), 2, changed, "time.end=0.8");
        for (String series : List.of("", "statistics/")) {
            Table line = run.table(series + "lines/across.csv");
            assertAll(line.column("clock"), 0.8);
            assertAll(line.column("clock_mean"), 0.45);
            assertAll(line.column("clock_rms"), Math.sqrt(0.0525));
            assertAll(line.column("clock_mean_error"), line.column("scalar_mean_error")[0] / 5);
            assertAll(line.column("late_mean"), 0.65);
            assertAll(line.column("slope_mean"), 43);
            assertThat(line.names()).doesNotContain("gone", "gone_mean");
        }
        assertAll(run.meanField("mean", "late"), 0.65);
        assertAll(run.meanField("statistics", "slope"), 43);
        assertThat(run.statistics("later_starts"))
                .containsOnlyKeys(
                        "statistics.fields.derived.late",
                        "statistics.fields.derived.slope",
                        "statistics.lines.across.derived.late",
                        "statistics.lines.across.derived.slope");
        assertThat(run.log()).contains("The formula slope is new or changed").doesNotContain("formula clock");
        Table probes = run.table("probes.csv");
        assertThat(probes.column("corner_late")[4]).isNaN();
        assertThat(probes.column("corner_late")[5]).isCloseTo(0.5, within(1e-12));
        assertThat(probes.column("corner_gone")[5]).isNaN();

        assertAll(run.reaveraged(0.6, 1).table("statistics/lines/across.csv").column("clock_mean"), 0.7);
    }

    @Test
    void formulasAgreeWithTheKernelsForAPiolaMappedFlow() {
        Run run = Run.of(folder, 3, BENT);
        double[] vorticity = run.meanField("", "vorticity");
        double[] curl = IntStream.range(0, vorticity.length / 3)
                .mapToDouble(i -> vorticity[3 * i + 2])
                .toArray();
        assertThat(Arrays.stream(curl).max().orElseThrow()).isGreaterThan(0.01);
        assertThat(run.meanField("", "curl")).containsExactly(curl, within(1e-12));
        assertThat(run.meanField("", "spin")).containsExactly(curl, within(1e-12));
        assertThat(run.meanField("", "level")).containsExactly(run.meanField("", "pressure"), within(1e-12));
        assertThat(Arrays.stream(run.meanField("", "root"))).anyMatch(value -> value.isNaN());
        assertAll(run.table("probes.csv").column("a_divergence"), 0);
        assertThat(run.table("probes.csv").column("a_level"))
                .containsExactly(run.table("probes.csv").column("a_p"), within(1e-12));
        Table line = run.table("statistics/lines/across.csv");
        for (String ending : List.of("", "_mean", "_rms", "_mean_error", "_rms_error")) {
            assertThat(line.column("level" + ending)).containsExactly(line.column("p" + ending), within(1e-10));
        }
        assertThat(run.meanField("statistics", "level_error"))
                .containsExactly(run.meanField("statistics", "pressure_error"), within(1e-10));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a=du_dxx            | "du_dx"
            a=du_dz             | a 2D case has no du_dz
            a=velocity          | velocity is a vector
            a=u +               | the formula ends
            a=[u, v]            | Give each component a name
            a=b;b=c+1;c=a       | a -> b -> c -> a
            vorticity=u         | already has a quantity of this name
            sin=u               | cannot name a formula
            uv=u*v              | would name both the formula uv and a second moment of u
            distance=x          | the built-in distance
            curl_rms=1          | the rms of curl
            curl_error=1        | the error of curl
            """)
    void badFormulasAreRefusedByName(String entries, String message) {
        String[] overrides = Stream.of(entries.split(";"))
                .map(entry -> "output.derived." + entry)
                .toArray(String[]::new);
        assertThatThrownBy(() -> Job.check(
                        Registry.BUILT_IN.reader().parse("test.toml", BENT, folder, List.of(overrides)),
                        Registry.BUILT_IN,
                        1))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("output.derived.")
                .hasMessageContaining(message);
    }
}
