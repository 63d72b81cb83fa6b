package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.io.formula.Formula;
import subscale.io.formula.Scope;
import subscale.io.output.History;

/** Starts that disagree with their boundary values, and Courant control where the data changes in time. */
class StartAndStepTest {
    /** Water in a gap of 4 mm, far from the origin, from rest. */
    private static final String PLUG = """
            mesh = { box = [[50, 50.016], [-3, -2.996]], elements = [8, 2] }
            physics.viscosity = 1e-6
            boundary.xmin.velocity = [0.1, 0]
            boundary.xmax.type = "outflow"
            boundary.default.type = "slip"
            time = { step = 0.004, end = 0.024 }
            solver.tolerance = 1e-8
            probes.mid = [50.008, -2.998]
            output.fields = false
            """;

    private static final String PULSE = """
            constants = { T = 0.5, A = 1 }
            mesh = { box = [[0, 4], [0, 1]], elements = [8, 3] }
            physics = { viscosity = 0.01, diffusivity = 0.01 }
            boundary.xmin = { velocity = [0, 0], scalar = 0 }
            boundary.xmax.type = "outflow"
            boundary.default.type = "wall"
            time = { courant = 0.5, end = 10 }
            probes.inlet = [0, 0.5]
            output.fields = false
            """;

    private static final String SHAPE = "A*if(t > 5 and t < 5 + T, sin(pi*(t - 5)/T)^2, 0)";

    @TempDir
    private Path folder;

    private static double[] probe(Run run, String column) {
        return History.read(run.folder().resolve("probes.csv")).column(column);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time.rho_infinity=0.5",
                "time.rho_infinity=1",
                "method.tau=diagonal",
                "method.tau=element-vector",
                "method.formulation=vmsd",
                "boundary.xmin.weak=true",
                "time.courant=0.5"
            })
    void aStartFromRestDoesNotRing(String setting) {
        Run run = Run.resume(Run.of(folder, 3, PLUG, setting, "time.steps=1").folder(), 2, PLUG, setting);
        assertThat(DoubleStream.of(probe(run, "mid_u")).skip(1).boxed())
                .allSatisfy(u -> assertThat(u).isCloseTo(0.1, within(1e-6)));
        assertThat(DoubleStream.of(probe(run, "mid_p")).skip(2).boxed())
                .isNotEmpty()
                .allSatisfy(p -> assertThat(p).isCloseTo(0, within(1e-6)));
    }

    @Test
    void aFlowRateThatTheStartMissesDoesNotRingInTheDrivingForce() {
        Run run = Run.of(folder, 2, """
                mesh = { box = [[0, 1], [0, 1]], elements = 3, periodic = ["x", "y"] }
                physics = { viscosity = 0.01, bulk_velocity = 2 }
                time = { step = 0.1, end = 0.5 }
                solver.tolerance = 1e-10
                """);
        assertThat(run.history("driving_force")).containsExactly(new double[] {0, 20, 0, 0, 0, 0}, within(1e-7));
    }

    @Test
    void theKeyRemovesAGradientFromAnyStart() {
        String toml = """
                mesh = { box = [[0, "2*pi"], [0, "2*pi"]], elements = 12, periodic = ["x", "y"] }
                physics.viscosity = 0.01
                initial.velocity = ["sin(y) + sin(x)", 0]
                time = { step = 0.1, end = 0.1 }
                """;
        assertThat(Run.of(folder, 1, toml).history("kinetic_energy")[0]).isCloseTo(0.5, within(1e-4));
        assertThat(Run.of(folder, 3, toml, "initial.divergence_free=true").history("kinetic_energy")[0])
                .isCloseTo(0.25, within(1e-4));
    }

    @ParameterizedTest
    @CsvSource({"0.5, 1", "1, 3", "1e-4, 1", "0.5, 1e-6"})
    void courantControlFollowsAPulseAtTheInlet(double length, double size) {
        Run run = Run.of(
                folder,
                2,
                PULSE,
                "boundary.xmin.velocity=['6*y*(1 - y)*" + SHAPE + "', 0]",
                "constants.T=" + length,
                "constants.A=" + size,
                "time.end=" + (5 + 2 * length));
        assertThat(DoubleStream.of(probe(run, "inlet_u")).max().orElseThrow())
                .isCloseTo(1.5 * size, withinPercentage(1));
        assertThat(DoubleStream.of(run.history("courant")).max().orElseThrow()).isLessThanOrEqualTo(1.25 * 0.5);
    }

    @Test
    void courantControlFollowsASmoothOrASquarePulseOfASource() {
        Run smooth = Run.of(folder, 1, PULSE, "physics.source=" + SHAPE, "boundary.xmin={type='wall'}");
        assertThat(smooth.last("scalar_mean")).isCloseTo(0.25, withinPercentage(1));
        Run square =
                Run.of(folder, 1, PULSE, "physics.source=if(t > 5 and t < 5.5, 1, 0)", "boundary.xmin={type='wall'}");
        assertThat(square.last("scalar_mean")).isCloseTo(0.5, withinPercentage(1));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "if(t > 5 and t < 5.005, 4*(t - 5)*(5.005 - t)/0.005^2, 0); 0; 0.005*2/3",
                "if(t > 5 and t < 5.05, sqrt((t - 5)*(5.05 - t)), 0); 0; 0.025^2*pi/2",
                "1000 + if(t > 5.02 and t < 5.12, 100, 0); 10000; 10"
            })
    void aPulseOfAnyShapeAndOnAnyLevelAddsItsIntegral(String source, double level, String integral) {
        Run run = Run.of(
                folder, 1, PULSE, "physics.source='" + source + "'", "boundary.xmin={type='wall'}", "time.steps=400");
        assertThat(run.last("time")).isEqualTo(10);
        assertThat(run.last("scalar_mean") - level)
                .isCloseTo(
                        new Formula(integral)
                                .parse(new Scope(Map.of(), Map.of()))
                                .value(),
                        withinPercentage(2));
    }

    @Test
    void aForcedFluidAtRestStartsWithShortStepsUnderThePresetToo() {
        Run run = Run.of(
                folder, 1, PULSE, "method.preset=les", "physics.force=[1, 0]", "time={end=0.2, max_step=0.1, steps=1}");
        assertThat(run.last("dt")).isCloseTo(2e-4, within(1e-12));
    }

    /** A uniform force gives u = ft in any steps, so a step that was taken back has left nothing. */
    @Test
    void aStepThatOvershootsIsTakenAgain() {
        Run run = Run.of(folder, 3, """
                mesh = { box = [[0, 1], [0, 1]], elements = 4, periodic = ["x", "y"] }
                physics = { viscosity = 0.01, force = [1e4, 0] }
                time = { courant = 0.5, end = 1000, steps = 5 }
                solver.tolerance = 1e-10
                """);
        assertThat(DoubleStream.of(run.history("courant")).max().orElseThrow()).isBetween(0.4, 1.25 * 0.5);
        assertThat(Math.sqrt(2 * run.last("kinetic_energy"))).isCloseTo(1e4 * run.last("time"), withinPercentage(1e-6));
    }
}
