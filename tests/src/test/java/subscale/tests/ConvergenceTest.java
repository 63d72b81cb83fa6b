package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Orders of convergence on exact solutions of the Navier–Stokes equations. */
class ConvergenceTest {
    /** Steady flow behind a grid (Kovasznay 1948), with its velocity on all four sides. */
    private static final String KOVASZNAY =
            """
            [constants]
            nu = 0.025
            k = "1/(2*nu) - sqrt(1/(4*nu^2) + 4*pi^2)"
            [mesh]
            box = [[-0.5, 0.5], [-0.3, 0.4]]
            elements = [4, 4]
            degree = 2
            stretch = { x = 0.5 }
            [physics]
            viscosity = "nu"
            [boundary.default]
            velocity = VELOCITY
            [initial]
            velocity = VELOCITY
            [exact]
            velocity = VELOCITY
            pressure = "-exp(2*k*x)/2"
            [time]
            step = 2
            end = 24
            rho_infinity = 0
            [solver]
            tolerance = 1e-6
            [output]
            fields = false
            """.replace("VELOCITY", "[\"1 - exp(k*x)*cos(2*pi*y)\", \"k/(2*pi)*exp(k*x)*sin(2*pi*y)\"]");

    /** A decaying Taylor–Green vortex carried by a uniform stream. */
    private static final String VORTEX =
            """
            [mesh]
            box = [[0, "2*pi"], [0, "2*pi"]]
            elements = [24, 24]
            degree = 5
            periodic = ["x", "y"]
            [physics]
            viscosity = 0.1
            [initial]
            velocity = VELOCITY
            [exact]
            velocity = VELOCITY
            pressure = "(cos(2*(x-t)) + cos(2*y))/4 * exp(-0.4*t)"
            [time]
            step = 0.1
            end = 1
            [solver]
            tolerance = 1e-10
            [output]
            fields = false
            """.replace("VELOCITY", "[\"1 + sin(x-t)*cos(y)*exp(-0.2*t)\", \"-cos(x-t)*sin(y)*exp(-0.2*t)\"]");

    /** The Arnold–Beltrami–Childress flow, which keeps its shape as it decays. */
    private static final String BELTRAMI = """
            [mesh]
            box = [[0, "2*pi"], [0, "2*pi"], [0, "2*pi"]]
            elements = [8, 8, 8]
            degree = 2
            periodic = ["x", "y", "z"]
            [physics]
            viscosity = 0.05
            [initial]
            velocity = VELOCITY
            [exact]
            velocity = VELOCITY
            [time]
            step = 0.05
            end = 0.1
            [solver]
            tolerance = 1e-8
            [output]
            fields = false
            """.replace(
                    "VELOCITY",
                    "[\"(sin(z)+cos(y))*exp(-0.05*t)\", \"(sin(x)+cos(z))*exp(-0.05*t)\","
                            + " \"(sin(y)+cos(x))*exp(-0.05*t)\"]");

    @TempDir
    Path folder;

    private static double order(Run coarse, Run fine, String field) {
        return Math.log(coarse.error(field) / fine.error(field)) / Math.log(2);
    }

    private Run refined(String toml, int dimension, int degree, int elements, String... more) {
        List<String> overrides = new ArrayList<>(List.of(more));
        overrides.add("mesh.degree=" + degree);
        overrides.add("mesh.elements=" + Collections.nCopies(dimension, elements));
        return Run.of(folder, 2, toml, overrides.toArray(String[]::new));
    }

    @ParameterizedTest
    @CsvSource({"1, 0, 16", "2, 1, 8", "3, 2, 8", "3, 0, 4", "4, 3, 8", "5, 4, 8", "6, 5, 8"})
    void velocityConvergesAtDegreePlusOne(int degree, int continuity, int elements) {
        String smoothness = "mesh.continuity=" + continuity;
        Run coarse = refined(KOVASZNAY, 2, degree, elements, smoothness);
        Run fine = refined(KOVASZNAY, 2, degree, 2 * elements, smoothness);
        assertThat(order(coarse, fine, "velocity")).isGreaterThan(degree + 0.75);
        assertThat(order(coarse, fine, "pressure")).isGreaterThan(degree - 0.25);
    }

    @ParameterizedTest
    @CsvSource({
        "method.tau=element-vector, 1, 16",
        "method.tau=element-vector, 2, 8",
        "method.tau=element-vector, 3, 8",
        "method.formulation=supg, 2, 8",
        "method.tau_c=gradient, 1, 16",
        "method.tau_c=gradient, 2, 8",
        "method.tau_c=none, 2, 8",
        "method.reconstruction=true, 1, 16",
        "method.quadrature=reduced, 2, 8",
        "method.quadrature=reduced, 3, 8"
    })
    void theOtherMethodsKeepThatOrder(String method, int degree, int elements) {
        Run coarse = refined(KOVASZNAY, 2, degree, elements, method, "solver.kernels=plain");
        Run fine = refined(KOVASZNAY, 2, degree, 2 * elements, method, "solver.kernels=plain");
        assertThat(order(coarse, fine, "velocity")).isGreaterThan(degree + 0.75);
        assertThat(order(coarse, fine, "pressure")).isGreaterThan(degree - 0.25);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void andSoItDoesInThreeDimensions(int degree) {
        assertThat(order(refined(BELTRAMI, 3, degree, 8), refined(BELTRAMI, 3, degree, 16), "velocity"))
                .isGreaterThan(degree + 0.75);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.5, 1})
    void timeSteppingIsOfSecondOrder(double rho) {
        Run coarse = Run.of(folder, 1, VORTEX, "time.rho_infinity=" + rho, "time.step=0.05");
        Run fine = Run.of(folder, 1, VORTEX, "time.rho_infinity=" + rho, "time.step=0.025");
        assertThat(order(coarse, fine, "velocity")).isCloseTo(2, within(0.1));
        assertThat(order(coarse, fine, "pressure")).isCloseTo(2, within(0.1));
    }

    @Test
    void movingBoundaryValuesAndSlipKeepTheOrder() {
        String walled = VORTEX.replace("periodic = [\"x\", \"y\"]", "") + """
                [boundary.default]
                velocity = ["1 + sin(x-t)*cos(y)*exp(-0.2*t)", "-cos(x-t)*sin(y)*exp(-0.2*t)"]
                [boundary.ymin]
                type = "slip"
                """;
        String box = "mesh.box=[[0, 2], [0, 1]]";
        Run coarse = refined(walled, 2, 5, 8, box, "time.step=0.1");
        Run fine = refined(walled, 2, 5, 8, box, "time.step=0.05");
        assertThat(order(coarse, fine, "velocity")).isCloseTo(2, within(0.2));
    }
}
