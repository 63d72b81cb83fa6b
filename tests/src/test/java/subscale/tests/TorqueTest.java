package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The torque on walls and the enstrophy, against exact flows. */
class TorqueTest {
    /** u_θ = A r + B/r between radii of 2 and 4 cm, with the inner wall at 3 rad/s: A = −1/s and B = 16 cm²/s. */
    private static final String COUETTE = """
        [mesh]
        annulus = { inner_radius = 0.02, outer_radius = 0.04, elements = [8, 6] }
        degree = 3
        [physics]
        viscosity = 1e-4
        [boundary.inner]
        type = "wall"
        velocity = ["-3*y", "3*x"]
        [boundary.outer]
        type = "wall"
        [time]
        steady = true
        [solver]
        kernels = "plain"
        [output]
        enstrophy = true
        """;

    private static final double TORQUE = 4 * Math.PI * 1e-4 * 16e-4;

    @TempDir
    private Path folder;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void circularCouetteFlow(boolean weak) {
        Run run = Run.of(folder, 3, COUETTE, "boundary.inner.weak=" + weak);
        assertThat(run.last("torque_z_inner")).isCloseTo(-TORQUE, withinPercentage(0.01));
        assertThat(run.last("torque_z_outer")).isCloseTo(TORQUE, withinPercentage(0.01));
        assertThat(run.last("enstrophy")).isCloseTo(2, withinPercentage(0.01));
    }

    /** A uniform shear of 0.6 and a pressure of ∓1.5 act on walls of 2 × 4, whose middles are at x = 11 and z = 2. */
    @ParameterizedTest
    @CsvSource({"rbvms, 3", "galerkin, 1"})
    void planeCouetteFlowAboutACentreOfItsOwn(String formulation, int ranks) {
        Run run = Run.of(folder, ranks, """
            [mesh]
            box = [[10, 12], [5, 6], [0, 4]]
            elements = [4, 2, 3]
            periodic = ["x", "z"]
            [physics]
            viscosity = 0.3
            force = [0, 3, 0]
            [boundary.ymin]
            type = "wall"
            torque_centre = [9, 4, -1]
            [boundary.ymax]
            type = "wall"
            velocity = [2, 0, 0]
            [time]
            steady = true
            [solver]
            kernels = "plain"
            """, "method.formulation=" + formulation);
        assertThat(Stream.of("x", "y", "z")
                        .mapToDouble(axis -> run.last("torque_" + axis + "_ymin"))
                        .toArray())
                .containsExactly(new double[] {-3 * 12, 3 * 4.8, 2 * 12 - 4.8}, within(1e-7));
        assertThat(run.last("torque_z_ymax")).isCloseTo(11 * 12 + 6 * 4.8, within(1e-7));
    }
}
