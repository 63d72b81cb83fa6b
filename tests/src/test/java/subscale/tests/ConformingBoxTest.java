package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.io.hdf5.Hdf5Reader;
import subscale.io.output.FieldSeries;
import subscale.io.output.RunFolder;
import subscale.io.output.Table;

/** Forced periodic boxes on div-conforming spaces and with dynamic fine scales, against exact identities. */
class ConformingBoxTest {
    private static final String BRICK = """
            [mesh]
            box = [[-1, 2], [1, 3], [0, 2.5]]
            elements = [6, 5, 4]
            periodic = ["x", "y", "z"]
            [physics]
            viscosity = 0.01
            power = 0.7
            forced_modes = 2
            [initial]
            preset = "isotropic"
            spectrum = "k^2"
            [time]
            step = 0.002
            end = 0
            [solver]
            kernels = "plain"
            [statistics]
            every_steps = 1
            """;

    /** Settles on an unresolved flow. The force is odd, or GLSDD would slowly change the momentum. */
    private static final String STIRRED = """
            [mesh]
            box = [[0, "2*pi"], [0, "2*pi"]]
            elements = [4, 5]
            periodic = ["x", "y"]
            [physics]
            viscosity = 1
            force = ["3*sin(y) + sin(2*y)", "2*sin(2*x) + sin(x)"]
            [time]
            step = 4
            end = 100
            rho_infinity = 0
            [solver]
            tolerance = 1e-10
            kernels = "plain"
            [statistics]
            start = 100
            every_steps = 1
            [output]
            backscatter = true
            energy_budget = true
            """;

    @TempDir
    Path folder;

    /** The start is made solenoidal afterwards, which would take energy from its shells if it were not so already. */
    @Test
    void theIsotropicStartHasItsSpectrumAndNoDivergence() {
        Run run = Run.of(folder, 3, BRICK, "method.formulation=glsdd");
        double[] shells = Table.readCsv(run.folder().resolve("spectrum.csv")).column("energy");
        double width = 2 * Math.PI / 3;
        assertThat(Arrays.copyOf(shells, 4))
                .containsExactly(new double[] {0, Math.pow(width, 3), 4 * Math.pow(width, 3), 0}, within(1e-10));
        assertThat(run.last("kinetic_energy")).isCloseTo(5 * Math.pow(width, 3), within(1e-10));
        assertThat(run.last("max_divergence")).isLessThan(1e-10);
    }

    @ParameterizedTest
    @ValueSource(strings = {"glsdd", "vmsd"})
    void theForceFeedsItsPower(String formulation) {
        Run run = Run.of(folder, 2, BRICK, "method.formulation=" + formulation, "time.end=0.004");
        assertThat(run.result("statistics", "power_input")).isCloseTo(0.7, within(1e-12));
    }

    /** In a steady state the large scales lose by viscosity what the force and the fine scales give them. */
    @ParameterizedTest
    @CsvSource({"glsdd, transient", "galerkin, transient", "vmsd, transient", "rbvms, element-vector"})
    void backscatterClosesTheBudgetOfTheLargeScales(String formulation, String tau) {
        Run run = Run.of(folder, 2, STIRRED, "method.formulation=" + formulation, "method.tau=" + tau);
        try (var fields = Hdf5Reader.open(RunFolder.at(run.folder()).snapshot(25), FieldSeries.SNAPSHOT_FORMAT)) {
            double[] samples = fields.doubles("patch_0/backscatter");
            double atCentres = IntStream.range(0, 4 * 5)
                    .mapToDouble(e -> samples[(2 * (e / 4) + 1) * 9 + 2 * (e % 4) + 1])
                    .average()
                    .orElseThrow();
            assertThat(atCentres)
                    .isCloseTo(run.last("viscous_dissipation") - run.result("statistics", "power_input"), within(1e-8));
            assertThat(Math.abs(atCentres) > 1e-4).isEqualTo(!formulation.equals("galerkin"));
        }
    }
}
