package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.io.output.RunFolder;
import subscale.io.output.Table;

/** The advection-diffusion model against exact solutions. */
class ScalarTest {
    /** φ = sin 2x exp y in the velocity (1 + y, x), with a value on two sides and a flux on the others. */
    private static final String MANUFACTURED = """
            [constants]
            k = 0.1
            [mesh]
            box = [[0, 1], [0, 1]]
            elements = [8, 8]
            [physics]
            model = "advection-diffusion"
            velocity = ["1 + y", "x"]
            diffusivity = "k"
            source = "exp(y)*(2*(1 + y)*cos(2*x) + (x + 3*k)*sin(2*x))"
            [boundary]
            default = { scalar = "sin(2*x)*exp(y)" }
            xmax = { flux = "2*k*cos(2)*exp(y)" }
            ymax = { flux = "k*sin(2*x)*exp(1)" }
            [exact]
            scalar = "sin(2*x)*exp(y)"
            [time]
            steady = true
            [output]
            fields = false
            """;

    /** A wave that decays while a growing velocity carries it. */
    private static final String WAVE = """
            [mesh]
            box = [[0, "2*pi"], [0, 1], [0, 1]]
            elements = [16, 1, 1]
            degree = 3
            periodic = ["x", "y", "z"]
            [physics]
            model = "advection-diffusion"
            velocity = ["2*t", 1, 0]
            diffusivity = 0.1
            source = 1
            [initial]
            scalar = "2 + sin(x)"
            [exact]
            scalar = "2 + t + exp(-0.1*t)*sin(x - t^2)"
            [time]
            step = 0.05
            end = 1
            [solver]
            tolerance = 1e-11
            """;

    @TempDir
    private Path folder;

    @ParameterizedTest
    @CsvSource({"1, transient", "2, steady", "2, element-vector", "3, transient"})
    void convergesAtOrderDegreePlusOne(int degree, String tau) {
        double[] errors = new double[2];
        for (int k = 0; k < 2; k++) {
            String elements = "mesh.elements=[%d, %<d]".formatted(12 << k);
            errors[k] = Run.of(folder, 1, MANUFACTURED, "mesh.degree=" + degree, "method.tau=" + tau, elements)
                    .error("scalar");
        }
        assertThat(Math.log(errors[0] / errors[1]) / Math.log(2)).isGreaterThan(degree + 0.8);
    }

    @Test
    void conductsThroughACurvedRing() {
        Run run = Run.of(folder, 3, """
                [mesh]
                annulus = { inner_radius = 1, outer_radius = 2, elements = [16, 8] }
                degree = 3
                [physics]
                model = "advection-diffusion"
                velocity = ["-y", "x"]
                diffusivity = 0.5
                [boundary]
                inner = { flux = 0.5 }
                outer = { scalar = 1 }
                [exact]
                scalar = "1 + log(2/sqrt(x^2 + y^2))"
                [time]
                steady = true
                """);
        assertThat(run.error("scalar")).isLessThan(1e-5);
        assertThat(run.last("scalar_flux_inner")).isCloseTo(Math.PI, within(1e-6));
        assertThat(run.last("scalar_flux_outer")).isCloseTo(-Math.PI, within(1e-6));
        assertThat(run.last("scalar_min")).isCloseTo(1, within(1e-10));
        assertThat(run.last("scalar_max")).isCloseTo(1 + Math.log(2), within(1e-5));
    }

    @ParameterizedTest
    @ValueSource(strings = {"transient", "steady", "element-vector"})
    void carriesAWaveAlikeWithEitherSolverOnAnyRanksAndAfterResuming(String tau) {
        Run whole = Run.of(folder, 1, WAVE, "method.tau=" + tau);
        assertThat(whole.summary()).containsEntry("preconditioner", "fourier");
        assertThat(whole.error("scalar")).isLessThan(4e-3);
        assertThat(whole.last("scalar_mean")).isCloseTo(3, within(1e-10));
        assertThat(whole.last("scalar_variance")).isCloseTo(Math.exp(-0.2) / 2, within(1e-3));
        assertThat(whole.last("dissipation")).isCloseTo(0.1 * Math.exp(-0.2) / 2, within(5e-4));

        Run half = Run.of(folder, 2, WAVE, "method.tau=" + tau, "solver.preconditioner=schwarz", "time.end=0.5");
        Run resumed = Run.resume(half.folder(), 3, WAVE, "method.tau=" + tau, "solver.preconditioner=schwarz");
        assertThat(resumed.history("scalar_max")).containsExactly(whole.history("scalar_max"), within(1e-9));
    }

    @Test
    void isSecondOrderInTime() {
        double coarse = Run.of(folder, 1, WAVE, "time.step=0.1").error("scalar");
        assertThat(coarse / Run.of(folder, 1, WAVE).error("scalar")).isBetween(3.5, 4.5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"transient", "steady", "element-vector"})
    void onlyGathersItsSourceWhereNothingMovesOrDiffuses(String tau) {
        Run run = Run.of(
                folder,
                1,
                WAVE,
                "method.tau=" + tau,
                "physics.velocity=[0, 0, 0]",
                "physics.diffusivity=0",
                "time.end=0.2");
        assertThat(run.last("scalar_max") - run.history("scalar_max")[0]).isCloseTo(0.2, within(1e-10));
    }

    @Test
    void theFrontStartsWithinBoundsAndIsReported() throws IOException {
        Run run = Run.of(
                folder,
                2,
                Run.shipped("l-front"),
                "mesh.degree=2",
                "output.report=true",
                "averages.start=0",
                "averages.fields=true",
                "probes.behind=[0.2, 0.2]");
        assertThat(run.history("scalar_min")[0]).isZero();
        assertThat(run.history("scalar_max")[0]).isCloseTo(1, within(1e-14));
        assertThat(run.summary()).containsKeys("scalar_min", "scalar_max", "kinetic_energy");
        RunFolder files = RunFolder.at(run.folder());
        assertThat(Table.readCsv(files.probes()).column("behind_scalar")[10]).isCloseTo(1, within(0.02));
        // The inner corner of the L has moved from (¼, ¼) to about (0.43, 0.43).
        double[] diagonal = Table.readCsv(files.line("diagonal")).column("scalar");
        assertThat(diagonal[diagonal.length * 3 / 10]).isCloseTo(1, within(0.03));
        assertThat(diagonal[diagonal.length * 6 / 10]).isCloseTo(0, within(0.03));
        assertThat(Files.readString(files.report())).contains("Scalar at t = 0.25", "Mean scalar along the line");
    }
}
