package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import subscale.io.output.RunFolder;
import subscale.io.output.Table;

/** A scalar in a computed flow: what it must leave alone, what it conserves, and its statistics. */
class PassiveScalarTest {
    /** A coarse flow with no symmetry, far from divergence-free, between a strong wall and a weak one. */
    private static final String STIRRED = """
            [mesh]
            box = [[0, "2*pi"], [-1, 1]]
            elements = [6, 5]
            periodic = ["x"]
            [physics]
            viscosity = 0.01
            [boundary]
            ymin = { type = "wall" }
            ymax = { type = "wall", weak = true, velocity = [0.5, "0.1*sin(x)"] }
            [initial]
            velocity = ["(1 - y^2)*(1 + sin(x + y))", "(1 - y^2)*cos(2*x + 0.3)"]
            [time]
            step = 0.1
            end = 0.4
            [solver]
            tolerance = 1e-11
            [output]
            fields = false
            """;

    /** Poiseuille flow with u_τ = √(3ν), and a source that makes φ = 1 − y². */
    private static final String LAMINAR = """
            [mesh]
            box = [[0, 1], [-1, 1]]
            elements = [3, 6]
            periodic = ["x"]
            [physics]
            viscosity = 0.03
            bulk_velocity = 1
            diffusivity = 0.05
            source = 0.1
            [boundary.default]
            type = "wall"
            scalar = 0
            [initial]
            velocity = ["1.5*(1 - y^2)", 0]
            scalar = "1 - y^2"
            [time]
            step = 0.1
            end = 1
            [solver]
            tolerance = 1e-11
            [statistics]
            start = 0.3
            every_steps = 1
            [output]
            fields = false
            """;

    @TempDir
    private Path folder;

    private Run stirred(int ranks, String... overrides) {
        return Run.of(
                folder,
                ranks,
                STIRRED,
                Stream.concat(Stream.of("physics.diffusivity=0.02"), Stream.of(overrides))
                        .toArray(String[]::new));
    }

    @Test
    void leavesTheFlowAloneAndStaysConstantIfItIs() {
        Run without = Run.of(folder, 1, STIRRED);
        Run with = stirred(2, "initial.scalar=3");
        assertThat(with.history("dissipation")).containsExactly(without.history("dissipation"), within(1e-10));
        assertThat(with.history("force_x_ymax")).containsExactly(without.history("force_x_ymax"), within(1e-9));
        assertThat(with.last("scalar_min")).isCloseTo(3, within(1e-9));
        assertThat(with.last("scalar_max")).isCloseTo(3, within(1e-9));
    }

    @Test
    void aLargeScalarDoesNotLoosenTheFlowsTolerance() {
        double exact = Run.of(folder, 1, STIRRED).last("dissipation");
        Run large = stirred(1, "initial.scalar=1e6*sin(x)", "solver.tolerance=1e-5");
        assertThat(large.last("dissipation") / exact).isCloseTo(1, within(1e-5));
    }

    @Test
    void isConserved() {
        String[] closed = {
            "initial.scalar=y + cos(x)",
            "physics.source=0.5",
            "boundary.ymin.flux=0.2 + sin(x)",
            "boundary.ymax.velocity=[0.5, 0]"
        };
        double[] mean = stirred(3, closed).history("scalar_mean");
        assertThat(mean[4] - mean[0]).isCloseTo(0.4 * (0.5 + 0.2 / 2), within(1e-11));
    }

    @Test
    void startsFromARunWithOrWithoutOne() {
        Run flow = Run.of(folder, 1, STIRRED);
        Run added = stirred(2, "initial.from=" + flow.folder().getFileName(), "initial.scalar=2 + y", "time.end=0.1");
        assertThat(added.history("kinetic_energy")[0]).isCloseTo(flow.last("kinetic_energy"), within(1e-12));
        assertThat(added.history("scalar_max")[0]).isCloseTo(3, within(1e-10));

        String from = "initial.from=" + added.folder().getFileName();
        assertThat(stirred(1, from, "time.end=0").last("scalar_variance"))
                .isCloseTo(added.last("scalar_variance"), within(1e-12));
        assertThat(Run.of(folder, 1, STIRRED, from, "time.end=0").last("kinetic_energy"))
                .isCloseTo(added.last("kinetic_energy"), within(1e-12));
    }

    @Test
    void aHeatedLaminarChannelHasNusseltNumberFive() {
        Run run = Run.resume(Run.of(folder, 1, LAMINAR, "time.end=0.5").folder(), 2, LAMINAR);
        assertThat(run.result("statistics", "nusselt")).isCloseTo(5, within(1e-8));
        assertThat(run.result("statistics", "scalar_wall_flux")).isCloseTo(0.1, within(1e-9));
        Table profiles = Table.readCsv(RunFolder.at(run.folder()).statisticsCsv());
        double[] expected = Arrays.stream(profiles.column("y"))
                .map(y -> y * (2 - y) * 0.3 / 0.1)
                .toArray();
        assertThat(profiles.column("scalar_plus")).containsExactly(expected, within(1e-8));
        assertThat(profiles.names()).contains("scalar_rms_plus_error", "u_scalar_plus_error", "v_scalar_plus_error");
    }

    @Test
    void conductionFromWallToWallHasNusseltNumberOne() {
        Run run = Run.of(
                folder,
                1,
                LAMINAR,
                "method.tau=element-vector",
                "physics.source=0",
                "initial.scalar=2 + 2*y",
                "boundary.ymax={ type = 'wall', flux = 0.1 }");
        assertThat(run.result("statistics", "nusselt")).isCloseTo(1, within(1e-8));
        Table profiles = Table.readCsv(RunFolder.at(run.folder()).statisticsCsv());
        double[] expected = Arrays.stream(profiles.column("y_plus"))
                .map(y -> y * 0.03 / 0.05)
                .toArray();
        assertThat(profiles.column("scalar_plus")).containsExactly(expected, within(1e-8));
    }

    @Test
    void theShippedChannelResumesOnOtherRanks() {
        String[] tiny = {
            "mesh.elements=[4, 6, 4]",
            "solver.tolerance=1e-10",
            "statistics={ start = 0, every_steps = 1 }",
            "output.fields=false",
            "time.end=0.4"
        };
        String channel = Run.shipped("channel-scalar");
        Run whole = Run.of(folder, 1, channel, tiny);
        String[] half =
                Stream.concat(Stream.of(tiny), Stream.of("time.end=0.2")).toArray(String[]::new);
        Run resumed = Run.resume(Run.of(folder, 2, channel, half).folder(), 3, channel, tiny);
        assertThat(resumed.result("statistics", "nusselt"))
                .isCloseTo(whole.result("statistics", "nusselt"), within(1e-7));
        assertThat(whole.last("scalar_flux_ymin")).isNegative();
    }

    @Test
    void aHeatedLaminarPipeHasNusseltNumberSix() {
        Run run = Run.of(folder, 1, """
                [mesh]
                pipe = { radius = 1, length = 1, elements = [12, 2, 3] }
                periodic = ["z"]
                [physics]
                viscosity = 0.1
                force = [0, 0, 0.4]
                diffusivity = 0.05
                source = 0.2
                [boundary.default]
                type = "wall"
                scalar = 0
                [initial]
                velocity = [0, 0, "1 - x^2 - y^2"]
                scalar = "1 - x^2 - y^2"
                [time]
                step = 0.5
                end = 1
                [statistics]
                start = 1
                [output]
                fields = false
                """);
        assertThat(run.result("statistics", "nusselt")).isCloseTo(6, within(0.02));
    }
}
