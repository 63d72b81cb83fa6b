package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.io.output.History;
import subscale.simulation.Registry;

/** The preset for large-eddy simulation: cheap steps, and a τ that does not depend on the step. */
class CheapStepsTest {
    /** Vortices in air that drift through a box of 6 cm, far from the origin, and stir a scalar. */
    private static final String VORTICES = """
            constants = { k = "2*pi/0.06", U = 2 }
            mesh = { box = [[30, 30.06], [-6, -5.94]], elements = 8, periodic = ["x", "y"] }
            physics = { viscosity = 1.5e-4, diffusivity = 2e-4 }
            method.preset = "les"
            initial.velocity = ["U*(1 + sin(k*x)*cos(k*y) + 0.3*sin(2*k*y))", "-U*cos(k*x)*sin(k*y)"]
            initial.scalar = "300 + 5*sin(k*y)"
            time.end = 0.016
            probes.at = [30.02, -5.99]
            output.fields = false
            """;

    private static final String CYLINDER = """
            mesh.cylinder.elements = [16, 4, 6]
            physics.viscosity = 1e-3
            method.preset = "les"
            boundary.inlet.velocity = [1, 0]
            boundary.outlet.type = "outflow"
            boundary.cylinder.type = "wall"
            boundary.default.type = "slip"
            time = { end = 10, steps = 30 }
            output.fields = false
            """;

    @TempDir
    private Path folder;

    private static double probe(Run run, String column) {
        double[] values = History.read(run.folder().resolve("probes.csv")).column(column);
        return values[values.length - 1];
    }

    private static double residualsPerStep(Run run) {
        return DoubleStream.of(run.history("residuals")).skip(4).average().orElseThrow();
    }

    @Test
    void takeOneResidualAndKeepSecondOrder() {
        Run exact = Run.of(folder, 1, VORTICES, "time.step=2.5e-5", "solver.tolerance=1e-7");
        ToDoubleFunction<Run> error =
                run -> Math.hypot(probe(run, "at_u") - probe(exact, "at_u"), probe(run, "at_v") - probe(exact, "at_v"));
        assertThat(residualsPerStep(Run.of(folder, 1, VORTICES, "time.step=8e-4")))
                .isLessThan(1.5);
        double[] errors = Stream.of("4e-4", "1e-4")
                .mapToDouble(dt -> error.applyAsDouble(Run.of(folder, 1, VORTICES, "time.step=" + dt)))
                .toArray();
        double converged = error.applyAsDouble(Run.of(folder, 1, VORTICES, "time.step=1e-4", "solver.tolerance=1e-7"));
        assertThat(errors[0] / errors[1]).isGreaterThan(10);
        assertThat(errors[1]).isLessThan(1.5 * converged);
    }

    @Test
    void theModelDoesNotDependOnTheStep() {
        assertThat(Run.of(folder, 1, VORTICES, "time.step=4e-4").last("dissipation"))
                .isCloseTo(Run.of(folder, 1, VORTICES, "time.step=1e-4").last("dissipation"), withinPercentage(2));
    }

    @ParameterizedTest
    @CsvSource({"vortices, 1", "vortices, 7", "cylinder, 13"})
    void aResumedRunEqualsAnUnbrokenOne(String flow, int stop) {
        String toml = flow.equals("cylinder") ? CYLINDER : VORTICES;
        Run unbroken = Run.of(folder, 3, toml);
        Run resumed = Run.resume(Run.of(folder, 3, toml, "time.steps=" + stop).folder(), 3, toml);
        assertThat(unbroken.last("step")).isGreaterThan(stop + 3);
        for (String column : List.of("time", "residuals", "kinetic_energy", "dissipation")) {
            assertThat(resumed.history(column)).as(column).containsExactly(unbroken.history(column));
        }
    }

    @Test
    void rankCountsAgreeToTheErrorOfAStepOrToAGivenTolerance() {
        String step = "time.step=0.01";
        double converged =
                Run.of(folder, 1, CYLINDER, step, "solver.tolerance=1e-9").last("kinetic_energy");
        assertThat(Run.of(folder, 3, CYLINDER, step, "solver.tolerance=1e-9").last("kinetic_energy"))
                .isCloseTo(converged, within(1e-8));
        assertThat(Run.of(folder, 1, CYLINDER, step).last("kinetic_energy"))
                .isCloseTo(converged, withinPercentage(0.2));
        assertThat(Run.of(folder, 3, CYLINDER, step).last("kinetic_energy"))
                .isCloseTo(converged, withinPercentage(0.2));
    }

    /** At a Courant number of about 6, one correction a step would blow up at once. */
    @Test
    void theGuardFinishesWhatConvergedStepsFinish() {
        Run converged = Run.of(folder, 2, VORTICES, "time.step=0.01", "time.end=0.3", "solver.tolerance=1e-4");
        Run cheap = Run.of(folder, 2, VORTICES, "time.step=0.01", "time.end=0.3");
        assertThat(cheap.history("residuals")[3]).isGreaterThan(1);
        assertThat(cheap.last("kinetic_energy")).isCloseTo(converged.last("kinetic_energy"), withinPercentage(10));
    }

    /** A pressure alone balances a force that grows with time. */
    @Test
    void wallForcesAreNotAStepLate() {
        String stirred = """
                mesh = { box = [[3, 4], [7, 8]], elements = 6 }
                physics = { viscosity = 1e-3, force = [0, "t"] }
                method.preset = "les"
                boundary.default.type = "wall"
                initial.velocity = ["sin(3*y)", "sin(3*x)"]
                time = { step = 0.1, end = 1 }
                output.fields = false
                """;
        Run cheap = Run.of(folder, 3, stirred);
        Run converged = Run.of(folder, 1, stirred, "solver.tolerance=1e-6");
        // A step adds a tenth to the force.
        assertThat(cheap.last("residuals")).isOne();
        assertThat(cheap.last("force_y_ymax")).isCloseTo(converged.last("force_y_ymax"), withinPercentage(2));
    }

    /** For the midpoint rule that is an identity, whatever reduced quadrature aliases. */
    @Test
    void theDissipationIsTheLossOfEnergy() {
        Run run = Run.of(folder, 3, VORTICES, "time.step=2e-3", "time.rho_infinity=1", "solver.tolerance=1e-10");
        double[] energy = run.history("kinetic_energy");
        assertThat(run.last("dissipation")).isCloseTo((energy[7] - energy[8]) / 2e-3, withinPercentage(1e-4));
    }

    /** The stream gains energy between its two ends, which is no dissipation: that is 2ν ∇ˢu:∇ˢu = 4ν. */
    @Test
    void theDissipationLeavesOutWhatCrossesTheBoundary() {
        String stagnation = """
                mesh = { box = [[1, 3], [1, 2]], elements = 4 }
                physics.viscosity = 0.01
                method.preset = "les"
                boundary.default.velocity = ["x", "-y"]
                initial.velocity = ["x", "-y"]
                time = { step = 0.1, end = 0.2 }
                solver.tolerance = 1e-10
                output.fields = false
                """;
        assertThat(Run.of(folder, 3, stagnation).last("dissipation")).isCloseTo(0.04, within(1e-7));
    }

    /** Kelvin in place of degrees: the pressure bears the added buoyancy, and the flow is the same. */
    @ParameterizedTest
    @ValueSource(strings = {"physics.buoyancy=[0, 0.1]", "physics.force=[0, 0]"})
    void theDissipationsDoNotDependOnTheLevelOfTheScalar(String force) {
        String stirred = """
                mesh = { box = [[3, 4], [7, 8]], elements = 6 }
                physics = { viscosity = 1e-3, diffusivity = 1e-3 }
                method.preset = "les"
                boundary.default.type = "slip"
                initial.velocity = ["sin(3*y)", "sin(3*x)"]
                time = { step = 0.05, end = 0.4 }
                output.fields = false
                """;
        Run low = Run.of(folder, 1, stirred, force, "initial.scalar='y - 7'");
        Run high = Run.of(folder, 1, stirred, force, "initial.scalar='y + 293'");
        for (String column : List.of("dissipation", "scalar_dissipation")) {
            assertThat(high.last(column)).as(column).isCloseTo(low.last(column), withinPercentage(1));
        }
    }

    @Test
    void thePresetOnlySetsDefaults() {
        Function<List<String>, Map<String, String>> settings = overrides -> Registry.BUILT_IN
                .reader()
                .parse("a", VORTICES, folder, overrides)
                .settings();
        assertThat(settings.apply(List.of()))
                .containsEntry("method.tau", "\"crossing-time\"")
                .containsEntry("method.tau_c", "\"gradient\"")
                .containsEntry("method.quadrature", "\"reduced\"")
                .containsEntry("initial.divergence_free", "true")
                .containsKey("time.courant");
        assertThat(settings.apply(List.of("mesh.degree=1", "method.tau_c=none", "time.step=1")))
                .containsEntry("method.quadrature", "\"full\"")
                .containsEntry("method.tau_c", "\"none\"")
                .doesNotContainKey("time.courant");
    }
}
