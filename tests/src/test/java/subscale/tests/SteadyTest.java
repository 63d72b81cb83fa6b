package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.core.solve.RunFailedException;
import subscale.io.BadInputException;
import subscale.io.output.Table;
import subscale.simulation.run.StoppedException;

/** Steady solves, and the coarse level of Schwarz. */
class SteadyTest {
    private static final String CAVITY = Run.shipped("cavity");
    private static final String SMALL = "mesh.elements=12";
    private static final String NO_FIELDS = "output.fields=false";

    private static final String POISEUILLE = """
            mesh = { box = [[0, 2], [-1, 1]], elements = [4, 6], periodic = ["x"], stretch = { y = 1 } }
            physics = { viscosity = 0.001, bulk_velocity = 1 }
            boundary.default.type = "wall"
            exact.velocity = ["1.5*(1 - y^2)", 0]
            probes.centre = [1, 0]
            time.steady = true
            output.fields = false
            """;

    @TempDir
    Path folder;

    /** Botella and Peyret (1998) give u = −0.3886 as the least value on the vertical centre line. */
    @ParameterizedTest
    @CsvSource({"1, 32", "2, 20", "3, 16", "4, 14"})
    void findsTheCavityAtRe1000FromRest(int degree, int elements) {
        Run run = Run.of(folder, 2, CAVITY, "mesh.degree=" + degree, "mesh.elements=" + elements, NO_FIELDS);
        double[] u = Table.readCsv(run.folder().resolve("lines/vertical.csv")).column("u");
        assertThat(Arrays.stream(u).min().orElseThrow()).isCloseTo(-0.3886, within(0.02));
        assertThat(run.history("residual")).startsWith(1).hasSizeLessThan(30);
        assertThat(run.last("residual")).isLessThan(1e-10);
        assertThat(linearIterations(run))
                .isEqualTo(Arrays.stream(run.history("krylov_iterations")).sum());
    }

    @ParameterizedTest
    @ValueSource(strings = {"fourier", "schwarz"})
    void findsTheForceThatHoldsAFlowRate(String preconditioner) {
        Run run = Run.of(folder, 2, POISEUILLE, "solver.preconditioner=" + preconditioner);
        assertThat(run.error("velocity")).isLessThan(1e-7);
        assertThat(run.last("driving_force")).isCloseTo(0.003, within(1e-9));
        assertThat(Table.readCsv(run.folder().resolve("probes.csv")).column("centre_u")[(int) run.last("step")])
                .isCloseTo(1.5, within(1e-7));
    }

    /** Nothing fixes the mean velocity here, so the tangent is singular. */
    @ParameterizedTest
    @ValueSource(strings = {"fourier", "schwarz"})
    void aPeriodicBoxKeepsItsMomentum(String preconditioner) {
        String kolmogorov = """
                mesh = { box = [[0, "2*pi"], [0, "2*pi"]], elements = 12, degree = 3, periodic = ["x", "y"] }
                physics = { viscosity = 1, force = ["sin(y)", 0] }
                exact.velocity = ["sin(y)", 0]
                time.steady = true
                """;
        assertThat(Run.of(folder, 1, kolmogorov, "solver.preconditioner=" + preconditioner, NO_FIELDS)
                        .error("velocity"))
                .isLessThan(2e-3);
    }

    @Test
    void timeStepsWithTheSteadyTauSettleOnTheSteadySolution() {
        String[] viscous = {SMALL, NO_FIELDS, "constants.Re=100"};
        String stepped = CAVITY.replace("steady = true", "step = 1\nend = 40\nrho_infinity = 0");
        double steady = Run.of(folder, 1, CAVITY, viscous).last("kinetic_energy");
        assertThat(Run.of(folder, 1, stepped + "[method]\ntau = \"steady\"", viscous)
                        .last("kinetic_energy"))
                .isCloseTo(steady, within(1e-9));
        assertThat(Run.of(folder, 1, stepped, viscous).last("kinetic_energy")).isNotCloseTo(steady, within(1e-7));
    }

    @Test
    void aStalledOrStoppedSolveSaysSoAndCanGoOn() throws IOException {
        Path run = folder.resolve("run");
        assertThatThrownBy(
                        () -> Run.resume(run, 1, CAVITY, SMALL, "output.report=true", "solver.max_steady_iterations=3"))
                .isInstanceOf(RunFailedException.class)
                .hasMessageContaining("stalled: after 3 iterations");
        assertThat(run.resolve("summary.json")).content().contains("\"status\": \"stalled\"");
        assertThat(run.resolve("report.html")).content().contains("Stalled. Not converged.");

        Files.createFile(run.resolve("STOP"));
        assertThatThrownBy(() -> Run.resume(run, 1, CAVITY, SMALL))
                .isInstanceOf(StoppedException.class)
                .hasMessageContaining("Stopped at iteration 3");
        assertThatThrownBy(() -> Run.resume(run, 1, CAVITY, SMALL, "time.steady=false", "time.step=1", "time.end=1"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("time.steady");

        Run resumed = Run.resume(run, 3, CAVITY, SMALL, "output.report=true");
        assertThat(run.resolve("report.html")).content().contains("Finished. Converged.");
        assertThat(resumed.history("step")).hasSize((int) resumed.last("step") + 1);
        assertThat(linearIterations(resumed))
                .isEqualTo(Arrays.stream(resumed.history("krylov_iterations")).sum());
        assertThat(resumed.last("kinetic_energy"))
                .isCloseTo(Run.of(folder, 1, CAVITY, SMALL, NO_FIELDS).last("kinetic_energy"), within(1e-9));
    }

    /** A force with nothing to balance it accelerates the fluid for ever. */
    @ParameterizedTest
    @ValueSource(strings = {"fourier", "schwarz"})
    void aProblemWithNoSteadyStateStalls(String preconditioner) {
        String unbalanced = """
                mesh = { box = [[0, 1], [0, 1]], elements = 4, periodic = ["x", "y"] }
                physics = { viscosity = 0.1, force = [1, 0] }
                time.steady = true
                """;
        assertThatThrownBy(() -> Run.of(folder, 1, unbalanced, NO_FIELDS, "solver.preconditioner=" + preconditioner))
                .isInstanceOf(RunFailedException.class)
                .hasMessageContaining("has not fallen");
    }

    @Test
    void aFluidAtRestHasConvergedAtOnce() {
        Run run = Run.of(folder, 1, CAVITY, SMALL, "boundary.ymax.velocity=[0, 0]");
        assertThat(run.history("residual")).containsExactly(0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"averages.start=0", "output.fields_every=1"})
    void whatNeedsTimeIsRefused(String override) {
        assertThatThrownBy(() -> Run.of(folder, 1, CAVITY, override))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("a steady solve");
    }

    @Test
    void theCoarseLevelKeepsIterationsFromGrowingWithTheRanks() {
        String cube = Run.shipped("cavity-cube");
        String[] small = {SMALL, NO_FIELDS, "constants.Re=100"};
        assertThat(linearIterations(Run.of(folder, 64, cube, small)))
                .isLessThanOrEqualTo(1.5 * linearIterations(Run.of(folder, 2, cube, small)));
    }

    @Test
    void theCoarseLevelCutsIterationsAcrossJoints() {
        String cylinder = Run.shipped("cylinder-steady");
        Run with = Run.of(folder, 5, cylinder, "mesh.degree=1", NO_FIELDS);
        Run without = Run.of(folder, 5, cylinder, "mesh.degree=1", NO_FIELDS, "solver.coarse_level=false");
        assertThat(linearIterations(with)).isLessThan(linearIterations(without) / 2);
        assertThat(with.last("force_x_cylinder")).isCloseTo(without.last("force_x_cylinder"), within(1e-9));
    }

    private static double linearIterations(Run run) {
        return ((Number) run.summary().get("linear_iterations")).doubleValue();
    }
}
