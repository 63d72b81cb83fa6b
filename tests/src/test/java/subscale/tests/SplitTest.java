package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import subscale.io.BadInputException;
import subscale.simulation.Registry;
import subscale.simulation.setup.Setup;

/** The split preconditioner in whole runs. */
class SplitTest {
    /** Warm water past a hot rod with a weak wall, in SI units and away from the origin. */
    private static final String ROD = """
            [mesh]
            cylinder = { length = 0.2, height = 0.08, centre = [0.04, 0.038], radius = 0.01, elements = [12, 3, 4] }
            extrude = { z = [100, 100.03], elements = 2 }
            [physics]
            viscosity = 1e-6
            diffusivity = 1e-6
            [method]
            quadrature = "reduced"
            [boundary]
            inlet = { velocity = [0.2, 0, 0], scalar = 300 }
            outlet = { type = "outflow" }
            cylinder = { type = "wall", weak = true, scalar = 350 }
            default = { type = "slip" }
            [initial]
            velocity = [0.2, 0, "0.02*sin(50*x)*sin(pi*(z - 100)/0.03)"]
            scalar = 300
            [time]
            step = 0.01
            end = 0.06
            [solver]
            tolerance = 1e-7
            kernels = "plain"
            [output]
            fields = false
            """;

    private static final String CAVITY = """
            [mesh]
            box = [[0, 1], [0, 1]]
            elements = 16
            stretch = { x = 1, y = 1 }
            [physics]
            viscosity = 1e-4
            [boundary]
            ymax = { type = "wall", velocity = ["16*x^2*(1 - x)^2", 0] }
            default = { type = "wall" }
            [initial]
            velocity = ["-sin(pi*x)^2*sin(2*pi*y)", "sin(2*pi*x)*sin(pi*y)^2"]
            [time]
            step = 0.06
            end = 10
            steps = 8
            [solver]
            preconditioner = "split"
            kernels = "plain"
            [output]
            fields = false
            """;

    @TempDir
    Path folder;

    private static double residuals(Run run) {
        return Arrays.stream(run.history("residuals")).sum();
    }

    @Test
    void givesTheResultOfSchwarzOnThreeRanksAndAcrossAResume() {
        Run schwarz = Run.of(folder, 1, ROD, "solver.preconditioner=schwarz");
        Run half = Run.of(folder, 3, ROD, "solver.preconditioner=split", "time.end=0.04");
        Run split = Run.resume(half.folder(), 1, ROD, "solver.preconditioner=split");

        assertThat(split.summary()).containsEntry("preconditioner", "split");
        assertThat(split.last("kinetic_energy")).isCloseTo(schwarz.last("kinetic_energy"), withinPercentage(1e-5));
        assertThat(split.last("force_x_cylinder")).isCloseTo(schwarz.last("force_x_cylinder"), withinPercentage(1e-3));
        assertThat(split.last("scalar_mean")).isCloseTo(schwarz.last("scalar_mean"), withinPercentage(1e-5));
        // Far fewer than it would take to call on Schwarz.
        assertThat(Arrays.stream(split.history("residuals")).max().orElseThrow())
                .isLessThan(100);
    }

    @Test
    void autoTakesItForCheapStepsAndOnLargerMeshesIn3d() {
        assertThat(chosen(CAVITY, "solver={}")).isEqualTo("schwarz");
        assertThat(chosen(CAVITY, "solver={}", "method.preset=les")).isEqualTo("split");
        assertThat(chosen(ROD)).isEqualTo("schwarz");
        assertThat(chosen(ROD, "mesh.extrude.elements=100")).isEqualTo("split");
    }

    private String chosen(String toml, String... overrides) {
        return Setup.of(Registry.BUILT_IN.reader().parse("a", toml, folder, List.of(overrides)))
                .solver()
                .preconditioner()
                .name();
    }

    @Test
    void iterationsGrowNeitherWithTheRanksNorWithTheMesh() {
        double serial = residuals(Run.of(folder, 1, CAVITY));

        assertThat(serial).isLessThan(8 * 10);
        assertThat(residuals(Run.of(folder, 16, CAVITY))).isEqualTo(serial);
        assertThat(residuals(Run.of(folder, 1, CAVITY, "mesh.elements=48", "time.step=0.02")))
                .isLessThan(1.3 * serial);
    }

    @Test
    void convergesWhenTauIsFarLongerThanTheStep() {
        String[] shortSteps = {"method.tau=element-vector", "time.step=0.01", "solver.tolerance=1e-5"};
        Run split = Run.of(folder, 1, CAVITY, shortSteps);
        Run schwarz = Run.of(folder, 1, CAVITY.replace("split", "schwarz"), shortSteps);

        assertThat(split.last("kinetic_energy")).isCloseTo(schwarz.last("kinetic_energy"), withinPercentage(1e-3));
        assertThat(split.last("residuals")).isLessThan(60);
    }

    /** A correction that overshoots anywhere, as it can at an outlet, makes these steps unstable. */
    @Test
    void cheapStepsFollowConvergedOnesAndResumeExactly() {
        String plane = """
                mesh.cylinder = { length = 20, height = 10, centre = [5, 5], radius = 0.5, elements = [16, 5, 10] }
                physics.viscosity = 1e-3
                method.preset = "les"
                boundary.inlet.velocity = [1, 0]
                boundary.outlet.type = "outflow"
                boundary.cylinder.type = "wall"
                boundary.default.type = "slip"
                initial.velocity = [1, "0.2*exp(-(x - 6)^2 - (y - 5)^2)"]
                time = { step = 0.06, end = 3.6 }
                solver = { preconditioner = "split", kernels = "plain" }
                output.fields = false
                """;
        Run cheap = Run.of(folder, 1, plane);
        Run resumed = Run.resume(Run.of(folder, 1, plane, "time.steps=25").folder(), 1, plane);
        Run converged = Run.of(folder, 1, plane, "solver.tolerance=1e-4");

        assertThat(cheap.last("kinetic_energy")).isCloseTo(converged.last("kinetic_energy"), withinPercentage(0.02));
        assertThat(residuals(cheap)).isLessThan(0.5 * residuals(converged));
        assertThat(resumed.last("kinetic_energy")).isEqualTo(cheap.last("kinetic_energy"));
    }

    /** Line solves are poor where viscosity rules in every direction, as it does here. */
    @Test
    void schwarzFinishesWhatItCannot() {
        String[] creeping = {"physics.viscosity=1000", "time.steps=4", "solver.tolerance=1e-6"};
        Run split = Run.of(folder, 2, CAVITY, creeping);
        Run schwarz = Run.of(folder, 1, CAVITY.replace("split", "schwarz"), creeping);

        assertThat(split.summary()).containsEntry("failed_steps", 0L);
        assertThat(split.last("residuals")).isLessThan(3 * schwarz.last("residuals"));
        assertThat(split.last("kinetic_energy")).isCloseTo(schwarz.last("kinetic_energy"), withinPercentage(1e-2));
    }

    @Test
    void aSteadySolveIsRefused() {
        String steady = CAVITY.replace("step = 0.06\nend = 10\nsteps = 8", "steady = true");

        assertThatThrownBy(() -> Run.of(folder, 1, steady))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("\"split\" needs time steps");
    }
}
