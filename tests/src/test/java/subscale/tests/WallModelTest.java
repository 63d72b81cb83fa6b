package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.core.physics.LawOfTheWall;

class WallModelTest {
    /** Water at 2 m/s over a rough, warm wall that moves at 0.5 m/s, far from the origin. */
    private static final String PLATE = """
            mesh = { box = [[100, 100.4], [7, 7.1]], elements = [3, 10], periodic = ["x"] }
            physics = { viscosity = 1e-6, diffusivity = 1.4e-7 }
            boundary.ymin = { type = "wall", velocity = [0.5, 0], scalar = 320, wall_model = { roughness = 1e-3 } }
            boundary.ymax.type = "slip"
            initial = { velocity = [2, 0], scalar = 300 }
            time = { step = 1e-3, end = 1e-3 }
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"rbvms", "glsdd"})
    void aUniformStreamFeelsTheLawAtTheTwoMatchingPoints(String formulation) {
        Run run = Run.of(folder, 3, PLATE, "method.formulation=" + formulation);
        double shear = 0;
        double flux = 0;
        for (double y : new double[] {0.03, 0.04}) {
            double uTau = LawOfTheWall.frictionVelocity(1.5, y, 1e-6, 1e-3);
            shear += uTau * uTau / 2;
            flux += 20 * LawOfTheWall.conductance(uTau, y, 1e-6, 1.4e-7) / 2;
        }
        assertThat(run.last("force_x_ymin")).isCloseTo(0.4 * shear, withinPercentage(0.01));
        assertThat(run.last("scalar_flux_ymin")).isCloseTo(0.4 * flux, withinPercentage(0.01));
        assertThat(run.last("scalar_mean") - 300).isCloseTo(flux * 1e-3 / 0.1, withinPercentage(0.1));
    }

    /**
     * In creeping flow the law is linear, so the torque is within the first order of the matching height of the exact
     * one.
     */
    @Test
    void aCurvedMovingWallTendsToNoSlipOnAnyRanksAndAcrossAResume() {
        String couette = """
                mesh = { annulus = { elements = [12, 12] }, stretch = { inner = 1.5 } }
                physics.viscosity = 1
                boundary.inner = { type = "wall", velocity = ["-0.01*y", "0.01*x"], wall_model = { height = 0.02 } }
                boundary.outer.type = "wall"
                initial.velocity = ["-0.01*y*(4/(x^2 + y^2) - 1)/3", "0.01*x*(4/(x^2 + y^2) - 1)/3"]
                time = { step = 0.2, end = 2 }
                solver.tolerance = 1e-9
                """;
        Run whole = Run.of(folder, 1, couette);
        double exact = -0.01 * 16 * Math.PI / 3;
        assertThat(whole.last("torque_z_inner")).isCloseTo(exact, withinPercentage(4));
        assertThat(Run.of(folder, 1, couette, "time={steady=true}", "solver.tolerance=1e-6")
                        .last("torque_z_inner"))
                .isCloseTo(exact, withinPercentage(4));
        Run resumed = Run.resume(Run.of(folder, 3, couette, "time.end=1").folder(), 2, couette);
        assertThat(resumed.history("torque_z_inner")).containsExactly(whole.history("torque_z_inner"), within(1e-9));
    }

    /** A curved wall holds the normal velocity weakly, and what leaks through it must not add to the modelled stress. */
@Test
void eddiesLoseNoMomentumToACurvedSlipWall() {
    Run run = Run.of(folder, 2, """
                mesh = { pipe = { length = 3, elements = [8, 2, 4] }, periodic = ["z"] }
                physics = { viscosity = 1e-5, bulk_velocity = 1 }
                method = { preset = "les", quadrature = "full" }
                boundary.wall.type = "slip"
                initial.velocity = ["0.2*y^2*sin(2*pi*z/3)", "0.2*x*y*cos(2*pi*z/3)", "1 + 0.2*x*cos(2*pi*z/3)"]
                time = { step = 0.1, end = 0.5 }
                solver.tolerance = 1e-8
                """);
    assertThat(run.last("driving_force")).isCloseTo(0, within(1e-6));
}

@Test void theFormulasOfAModelledWallAreSeenInSpaceAndInTime() {
        Run run = Run.of(
                folder,
                1,
                PLATE,
                "boundary.ymin.velocity=[\"exp(-((t - 5)/0.1)^2)\", 0]",
                "boundary.ymin.scalar=300 + sin(5*pi*x)",
                "initial.velocity=[0, 0]",
                "time={courant=1,end=10}",
                "statistics.start=0");
        assertThat(Arrays.stream(run.history("force_x_ymin")).min().orElseThrow())
                .isLessThan(-1e-3);
        assertThat(run.statistics().get("homogeneous")).isEqualTo(List.of());
    }

    @Test
    void withoutEddiesTheFirstElementDoesNotRunAway() {
        Run run = Run.of(
                folder, 1, PLATE, "time={step=0.05,end=3.5}", "physics.diffusivity=4e-6", "probes.near=[100.2,7.0033]");
        assertThat(Arrays.stream(run.table("probes.csv").column("near_u")).min().orElseThrow())
                .isBetween(0.5 - 0.3 * 1.5, 0.5);
        assertThat(Arrays.stream(run.table("probes.csv").column("near_scalar"))
                        .max()
                        .orElseThrow())
                .isBetween(320.0, 320 + 0.3 * 20);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            boundary.ymin.wall_model.height=0.2 | only 0.1000 deep
            boundary.ymin.weak=true | not a weak one
            boundary.ymax.wall_model=true | only to the type wall
            physics.diffusivity=0 | a diffusivity above 0
            """)
    void refuses(String override, String cause) {
        assertThatThrownBy(() -> Run.of(folder, 1, PLATE, override)).hasMessageContaining(cause);
    }
}
