package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.io.BadInputException;

/** Periodic pairs that are rotations of each other. */
class SectorTest {
    /** A potential flow of threefold symmetry in a rigid rotation, about the point (A, B) of a plane. */
    private static final String U = "A^2 - B^2 - B";

    private static final String V = "A - 2*A*B";
    private static final String PSI = "(A^2*B - B^3/3 - (A^2 + B^2)/2)";
    private static final String P = "-((" + U + ")^2 + (" + V + ")^2)/2 - 2*" + PSI;

    private static final String EXACT = """
            [physics]
            viscosity = 1
            [time]
            steady = true
            [boundary.default]
            %1$s
            [exact]
            %1$s
            pressure = "%2$s"
            """;

    private static final String COUETTE = """
            [mesh]
            annulus = { angle = 50, elements = [2, 4] }
            [physics]
            viscosity = 0.1
            [boundary.inner]
            type = "wall"
            velocity = ["-y", "x"]
            [boundary.outer]
            type = "wall"
            [time]
            steady = true
            [exact]
            velocity = ["-y*(4/(x^2+y^2) - 1)/3", "x*(4/(x^2+y^2) - 1)/3"]
            """;

    /** Circular Couette flow with all that can act on it, from a start of fourfold symmetry. */
    private static final String STIRRED = """
            [mesh]
            annulus = { angle = 90, elements = [6, 6] }
            [physics]
            viscosity = 2e-4
            diffusivity = 2e-4
            rotation = [0, 0, 0.2]
            buoyancy = ["-0.2*x", "-0.2*y"]
            [method]
            preset = "les"
            [boundary.inner]
            type = "wall"
            velocity = ["-y", "x"]
            wall_model = true
            scalar = 1
            [boundary.outer]
            type = "wall"
            scalar = 0
            [initial]
            velocity = ["0.2*x*sin(4*atan2(y,x) + 1) - 0.3*y", "0.2*y*sin(4*atan2(y,x) + 1) + 0.3*x"]
            scalar = "2 - sqrt(x^2+y^2)"
            [time]
            step = 0.1
            end = 0.6
            [lines]
            gap = { from = [1, 0], to = [2, 0], points = 5 }
            [statistics]
            start = 0
            every_steps = 1
            """;

    private static final String TAYLOR_COUETTE = """
            [mesh]
            annulus = { angle = 72, elements = [5, 5] }
            extrude = { z = [0, 1], elements = 4 }
            periodic = ["z"]
            [physics]
            viscosity = 3e-4
            [method]
            preset = "les"
            [boundary.inner]
            type = "wall"
            velocity = ["-y", "x", 0]
            [boundary.outer]
            type = "wall"
            [initial]
            preset = "turbulent"
            [time]
            step = 0.2
            end = 1.6
            """;

    @TempDir
    private Path folder;

    private static String[] quick(String overrides) {
        return ("solver.kernels=plain output.fields=false " + overrides).strip().split(" +");
    }

    private Run run(int ranks, String toml, String overrides) {
        return Run.of(folder, ranks, toml, quick(overrides));
    }

    private static String threefold(String velocity, String a, String b) {
        return EXACT.formatted("velocity = " + velocity.replace("U", U).replace("V", V), P)
                .replace("A", a)
                .replace("B", b);
    }

    private static double order(Run coarse, Run fine, String field) {
        return Math.log(coarse.error(field) / fine.error(field)) / Math.log(2);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void circularCouetteFlowConvergesAtDegreePlusOne(int degree) {
        Run coarse = run(1, COUETTE, "mesh.refine=1 mesh.degree=" + degree);
        Run fine = run(1, COUETTE, "mesh.refine=2 mesh.degree=" + degree);
        assertThat(order(coarse, fine, "velocity")).isGreaterThan(degree + 0.75);
        // The shear on the inner wall is -8ν/3 all round.
        double angle = Math.toRadians(50);
        assertThat(fine.last("torque_z_inner")).isCloseTo(-0.8 / 3 * angle, withinPercentage(1e-3));
        assertThat(fine.last("force_y_inner")).isCloseTo(-0.8 / 3 * 2 * Math.sin(angle / 2), withinPercentage(0.1));
    }

    /**
     * Two patches, one that is mapped away from the origin, and one typed with five digits that has a corner on the
     * axis.
     */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "x | y | annulus = { angle = 120, inner_radius = 0.5, outer_radius = 1, elements = [4, 2] }",
                "(x-30) | (y+7) | box = [[0.5, 1], [0, '2*pi/3']]; elements = [2, 4]; periodic = ['y'];"
                        + " map = ['30 + x*cos(y + x)', 'x*sin(y + x) - 7']",
                "(x-1) | y | periodic = [['patch1_vmin', 'patch1_umin']]; [[mesh.patches]];"
                        + " degree = [1, 1]; elements = [3, 3]; points = [[1, 0], [1.93969, 0.34202],"
                        + " [0.23396, 0.64279], [1.2, 1.1]]; weights = [1, 1.5, 1.5, 1]"
            },
            quoteCharacter = '"')
    void aFlowThatIsNotAxisymmetricConvergesAtDegreePlusOne(String a, String b, String mesh) {
        String toml = "[mesh]\n" + mesh.replace("; ", "\n") + "\n" + threefold("['U', 'V']", a, b);
        Run coarse = run(1, toml, "mesh.refine=1");
        Run fine = run(3, toml, "mesh.refine=2");
        assertThat(order(coarse, fine, "velocity")).isGreaterThan(2.75);
        assertThat(order(coarse, fine, "pressure")).isGreaterThan(1.75);
    }

    @Test
    void aRevolvedSectorReachesItsAxisAndRepeatsAlongIt() {
        String toml = """
                [mesh]
                box = [[0, 1], [0, 1]]
                elements = [1, 3]
                periodic = ["x"]
                revolve = { angle = 120, elements = 4 }
                """ + threefold("[1, 'U', 'V']", "y", "z");
        assertThat(order(run(1, toml, ""), run(2, toml, "mesh.refine=1"), "velocity"))
                .isGreaterThan(2.75);
    }

    /** Dean's flow under the force G r̄/r, with u = c (r - 1/r) - G r̄ r ln(r)/2ν. */
    @Test
    void aFlowRateIsHeldAroundTheAxis() {
        Run run = run(
                2,
                COUETTE,
                "mesh.refine=1 mesh.annulus.angle=200 mesh.annulus.elements=[6,4]"
                        + " boundary.inner.velocity=[0,0] physics.flow_rate=0.5");
        double log = Math.log(2);
        double perForce = 1.5 / 0.2 * (4 * log / 3 * (1.5 - log) - (2 * log - 0.75));
        assertThat(run.last("bulk_velocity")).isCloseTo(0.5, within(1e-8));
        assertThat(run.last("driving_force")).isCloseTo(0.5 / perForce, withinPercentage(0.01));
    }

    @Test
    void aSectorEqualsTheWholeAnnulus() {
        String ring = "mesh.annulus.angle=360 mesh.annulus.elements=[24,6]";
        assertThat(cheapResiduals(run(1, STIRRED, ""))).isEqualTo(cheapResiduals(run(1, STIRRED, ring)));
        Run sector = run(1, STIRRED, "solver.tolerance=1e-9");
        Run whole = run(1, STIRRED, "solver.tolerance=1e-9 " + ring);
        assertThat(sector.history("kinetic_energy")).containsExactly(whole.history("kinetic_energy"), within(1e-9));
        for (String total : List.of("torque_z_inner", "torque_z_outer", "scalar_flux_inner")) {
            assertThat(4 * sector.last(total)).as(total).isCloseTo(whole.last(total), withinPercentage(1e-4));
        }
        Map.of(
                        "lines/gap", List.of("u_theta_mean", "u_r_rms", "u_r_u_theta"),
                        "walls/inner", List.of("cf", "cf_rms", "cp_rms"))
                .forEach((file, columns) -> columns.forEach(column -> assertThat(
                                sector.table("statistics/" + file + ".csv").column(column))
                        .as(column)
                        .containsExactly(
                                whole.table("statistics/" + file + ".csv").column(column), within(1e-7))));
    }

    @Test
    void aTurbulentSectorTakesCheapStepsOnAnyRanksAndAcrossAResume() {
        Run straight = run(1, TAYLOR_COUETTE, "");
        Run resumed = Run.resume(run(3, TAYLOR_COUETTE, "time.end=0.8").folder(), 2, TAYLOR_COUETTE, quick(""));
        for (String column : List.of("kinetic_energy", "force_x_outer", "torque_z_inner")) {
            assertThat(resumed.last(column)).as(column).isCloseTo(straight.last(column), withinPercentage(1e-4));
        }
        Run whole = run(1, TAYLOR_COUETTE, "mesh.annulus.angle=360 mesh.annulus.elements=[24,5]");
        assertThat(cheapResiduals(straight)).isLessThanOrEqualTo(cheapResiduals(whole));
    }

    /** The first two steps are solved to convergence. */
    private static double cheapResiduals(Run run) {
        return Arrays.stream(run.history("residuals")).skip(3).sum();
    }

    @Test
    void aTypedSystemTurnsTheUnknownsThatItCallsAVector() {
        String toml = """
                [mesh]
                annulus = { angle = 180, elements = [8, 2] }
                [physics]
                model = "transport"
                unknowns = ["c", "a", "b"]
                vectors = [["a", "b"]]
                Kxx = [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
                Kyy = [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
                [time]
                steady = true
                [boundary.default]
                %1$s
                [exact]
                %1$s
                """.formatted("c = 'x*y'\na = 'x^3 - 3*x*y^2'\nb = 'x'");
        Run coarse = run(1, toml, "");
        Run fine = run(1, toml, "mesh.refine=1");
        assertThat(order(coarse, fine, "a")).isGreaterThan(2.75);
        assertThat(order(coarse, fine, "c")).isGreaterThan(2.75);
        assertThatThrownBy(() -> run(1, toml.replaceFirst("\nb = 'x'", ""), ""))
                .hasMessageContaining("all of a, b or to none");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            physics.force=[0,-9.81]                                   | must lie along that axis
            physics.diffusivity=1 physics.buoyancy=[0,1]              | must lie along that axis
            method.spaces=div-conforming                              | not built for a sector
            mesh.annulus.angle=100 mesh.annulus.elements=[5,3]        | this sector has 2 patches
            physics.flow_rate=1 physics.flow_direction=x              | only along theta
            physics.flow_direction=theta                              | needs physics.bulk_velocity
            """)
    void badInputIsRefused(String overrides, String reason) {
        assertThatThrownBy(() -> run(1, COUETTE, overrides))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(reason);
    }
}
