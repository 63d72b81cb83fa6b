package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.io.output.Table;

/** Open and weak boundaries, and the forces on walls, against exact flows in boxes. */
class BoundaryTest {
    /** Poiseuille flow through a duct of length 3; the pressure is 0.2 (3 − x) and the wall shear 0.2. */
    private static final String THROUGH = """
            [mesh]
            box = [[0, 3], [-1, 1]]
            elements = [5, 4]
            degree = 2
            stretch = { y = 0.8 }
            [physics]
            viscosity = 0.1
            [boundary.xmin]
            velocity = ["1 - y^2", 0]
            [boundary.xmax]
            type = "outflow"
            [boundary.default]
            type = "wall"
            [initial]
            velocity = ["1 - y^2", 0]
            [exact]
            velocity = ["1 - y^2", 0]
            pressure = "0.2*(3 - x)"
            [time]
            step = 1
            end = 2
            [solver]
            tolerance = 1e-12
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "mesh.degree=3",
                "boundary.default.weak=true",
                "boundary.xmin.weak=true; boundary.default.weak=true",
                "boundary.xmax.type=traction; boundary.xmax.traction=[0, '-0.2*y']"
            })
    void developedFlowPassesUndisturbedAndLoadsTheWallsExactly(String overrides) throws IOException {
        Run run = Run.of(folder, 3, THROUGH, overrides.split("; "));
        assertThat(run.error("velocity")).isLessThan(1e-10);
        assertThat(run.error("pressure")).isLessThan(1e-10);
        assertThat(run.last("force_x_ymin")).isCloseTo(0.6, within(1e-10));
        assertThat(run.last("force_y_ymax")).isCloseTo(0.9, within(1e-10));
        Table wall = Table.readCsv(run.folder().resolve("walls/ymax.csv"));
        assertThat(wall.column("shear_x")).containsOnly(new double[] {0.2}, within(1e-9));
        assertThat(wall.column("pressure"))
                .containsExactly(
                        Arrays.stream(wall.column("x")).map(x -> 0.2 * (3 - x)).toArray(), within(1e-9));
    }

    @Test
    void backflowStabilisationKeepsAVortexFromFeedingAtTheOutlet() {
        String[] vortex = {
            "mesh.elements=[24, 16]",
            "physics.viscosity=1e-4",
            "boundary.xmin.velocity=[0, 0]",
            "time.step=0.05",
            "time.end=1.5",
            "solver.tolerance=1e-6",
            "time.rho_infinity=1",
            "initial.velocity=['-8*y*exp(-6*((x-2.8)^2 + y^2))', '8*(x-2.8)*exp(-6*((x-2.8)^2 + y^2))']"
        };
        double[] energy = Run.of(folder, 2, THROUGH, vortex).history("kinetic_energy");
        for (int n = 1; n < energy.length; n++) {
            assertThat(energy[n]).isLessThan(energy[n - 1]);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"weak", "wall_law"})
    void weakWallsBalanceMomentumWithEitherSolver(String kind) {
        String[] weak = {
            "mesh.elements=[6, 6, 5]",
            "mesh.stretch.y=0",
            "time.end=0.5",
            "time.rho_infinity=1",
            "solver.tolerance=1e-10",
            "boundary.default." + kind + "=true"
        };
        Run fourier = Run.of(folder, 3, Run.shipped("channel-395-paper"), weak);
        Run schwarz = Run.of(
                folder,
                2,
                Run.shipped("channel-395-paper"),
                Stream.concat(Stream.of(weak), Stream.of("solver.preconditioner=schwarz"))
                        .toArray(String[]::new));
        assertThat(fourier.history("kinetic_energy")).containsExactly(schwarz.history("kinetic_energy"), within(1e-9));
        assertThat(fourier.last("residuals")).isLessThan(15);
        double[] bulk = fourier.history("bulk_velocity");
        assertThat((bulk[5] - bulk[4]) / 0.1)
                .isCloseTo(3.37204e-3 - Math.pow(fourier.last("re_tau") * 1.472e-4, 2), within(1e-9));
    }
}
