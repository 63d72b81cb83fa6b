package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.io.output.Table;

/** Wall forces and a held flow rate in the fluids that are solved as transport systems. */
class SystemForcesTest {
    @TempDir
    private Path folder;

    /** Oil between plates 2 cm apart, far from the origin: τ_w = 3νU/h. */
    @ParameterizedTest
    @CsvSource({"diagonal, true", "transport-equivalent, true", "diagonal, false"})
    void aChannelHoldsItsFlowRateAgainstTheExactShear(String tau, boolean steady) {
        String toml = """
                mesh = { box = [[100, 100.05], [-7.01, -6.99]], elements = [3, 4], periodic = ["x"] }
                physics = { model = "incompressible-transport", viscosity = 1e-4, bulk_velocity = 0.2 }
                boundary.default.type = "wall"
                initial.velocity = ["%s*(1 - ((y + 7)/0.01)^2)", 0]
                time = { steady = %s, step = 0.01, end = 0.04 }
                solver.tolerance = 1e-11
                """.formatted(steady ? 0.1 : 0.3, steady);
        Run run = Run.of(folder, 3, toml, "method.tau=" + tau, steady ? "title=steady" : "time.steps=2");
        run = steady ? run : Run.resume(run.folder(), 2, toml, "method.tau=" + tau);
        double shear = 3 * 1e-4 * 0.2 / 0.01;
        assertThat(run.last("bulk_velocity")).isCloseTo(0.2, within(1e-9));
        assertThat(run.last("driving_force")).isCloseTo(shear / 0.01, withinPercentage(1e-3));
        assertThat(run.last("force_x_ymin")).isCloseTo(shear * 0.05, withinPercentage(1e-3));
        assertThat(run.last("re_tau")).isCloseTo(Math.sqrt(shear) * 0.01 / 1e-4, withinPercentage(1e-3));
    }

    /** Circular Couette flow has the shear 2μB/r² with B = 4/3, of which ν∂u/∂n is only a part on the turning wall. */
    @ParameterizedTest
    @CsvSource({
        "model = \"incompressible-transport\", 0",
        "'model = \"compressible\", gas_constant = 1, reference_pressure = 1e4', 1e4"
    })
    void aTurningWallFeelsTheWholeStress(String physics, double temperature) {
        Run run = Run.of(
                folder,
                3,
                """
                mesh.annulus.elements = [16, 6]
                physics = { viscosity = 0.5, %s }
                boundary.inner = { type = "wall", velocity = ["-y", "x"] }
                boundary.outer.type = "wall"
                time.steady = true
                """.formatted(physics),
                temperature == 0
                        ? new String[0]
                        : new String[] {
                            "initial.temperature=" + temperature,
                            "boundary.outer.temperature=" + temperature,
                            "method.discontinuity_capturing=false"
                        });
        Table wall = Table.readCsv(run.folder().resolve("walls/inner.csv"));
        for (int row = 0; row < wall.rows(); row++) {
            assertThat(Math.hypot(wall.column("shear_x")[row], wall.column("shear_y")[row]))
                    .isCloseTo(4.0 / 3, withinPercentage(2));
        }
    }

    @Test
    void theWallsCarryTheWeightOfAFluidAtRest() {
        Run run = Run.of(folder, 2, """
                mesh = { box = [[0, 2], [0, 3]], elements = 4 }
                physics = { model = "mhd", viscosity = 1, conductivity = 1, magnetic_field = [0, 1] }
                boundary.default.type = "wall"
                time.steady = true
                """, "physics.force=[0, -9.81]");
        assertThat(run.last("force_y_ymin") + run.last("force_y_ymax")).isCloseTo(-9.81 * 6, within(1e-6));
    }
}
