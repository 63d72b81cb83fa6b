package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Mat;
import subscale.core.codegen.Backend;
import subscale.core.form.Inputs;
import subscale.core.space.PeriodicBox;
import subscale.io.BadInputException;
import subscale.io.output.StatisticsFile;
import subscale.io.output.Table;
import subscale.parallel.comm.ThreadRanks;
import subscale.parallel.fourier.IsotropicStart;
import subscale.parallel.operator.Domain;
import subscale.report.reference.Differences;
import subscale.report.reference.ReferenceData;
import subscale.simulation.Registry;
import subscale.simulation.setup.Setup;

/** The forcing, the start and the statistics of a periodic box, against exact identities. */
class IsotropicTest {
    private static final String SQUARE = """
            [mesh]
            box = [[0, "2*pi"], [0, "2*pi"]]
            elements = [12, 12]
            periodic = ["x", "y"]
            [physics]
            viscosity = 0.01
            [time]
            step = 0.01
            end = 0
            [solver]
            kernels = "plain"
            [statistics]
            every_steps = 1
            [output]
            fields = false
            """;

    /** Unequal sides that do not start at zero, with odd and even counts. */
    private static final String BRICK = SQUARE.replace("[[0, \"2*pi\"], [0, \"2*pi\"]]", "[[-1, 2], [1, 3], [0, 2.5]]")
            .replace("[12, 12]", "[8, 5, 6]")
            .replace("\"y\"]", "\"y\", \"z\"]");

    @TempDir
    Path folder;

    private static Table table(Run run, String name) {
        return Table.readCsv(run.folder().resolve(name + ".csv"));
    }

    private static double[] shells(Run run) {
        return table(run, "spectrum").column("energy");
    }

    private static StatisticsFile statistics(Run run) {
        return StatisticsFile.read(run.folder().resolve("statistics.h5"));
    }

    @ParameterizedTest
    @CsvSource({"1", "3"})
    void theShellsOfAnyFieldAddUpToItsEnergy(int degree) {
        Run run = Run.of(
                folder,
                3,
                BRICK,
                "mesh.degree=" + degree,
                "initial.velocity=['1 + if(x < 0.5, y, -z)', 'x*z', 'cos(8*pi*x/3) + sin(7*x*y)']");
        double energy = run.last("kinetic_energy");
        assertThat(Arrays.stream(shells(run)).sum()).isCloseTo(energy, within(1e-13 * energy));
        assertThat(table(run, "spectrum").column("k")[1]).isCloseTo(2 * Math.PI / 3, within(1e-15));
    }

    @Test
    void aWaveLandsInItsOwnShellAndTheMeanInShellZero() {
        Run run = Run.of(
                folder, 2, SQUARE, "mesh.degree=1", "initial.velocity=['2 + 4*sin(3*x+4*y)', '-3*sin(3*x+4*y)']");
        double[] expected = new double[9];
        expected[0] = 2;
        expected[5] = run.last("kinetic_energy") - 2;
        assertThat(shells(run)).containsExactly(expected, within(1e-12));
    }

    /** For u = sin x + ½ sin 2x, S_2 = 5/4 − cos r − ¼ cos 2r and S_3 = (3/2) sin r (1 − cos r). */
    @Test
    void theStructureFunctionsOfTwoWavesAreTheAnalyticOnes() {
        Run run = Run.of(
                folder,
                3,
                SQUARE,
                "mesh.degree=4",
                "mesh.elements=[48, 47]",
                "initial.velocity=['3 + sin(x) + sin(2*x)/2', '2*(sin(y) + sin(2*y)/2) + cos(x)']");
        for (int size = 1; size <= 2; size++) {
            Table table = statistics(run).tables().get(size == 1 ? "structure_x" : "structure_y");
            double[] r = table.column("r");
            double a = size;
            assertThat(r[r.length - 1]).isCloseTo(Math.PI, within(1e-14));
            assertThat(table.column("s2"))
                    .containsExactly(
                            Arrays.stream(r)
                                    .map(x -> a * a * (1.25 - Math.cos(x) - Math.cos(2 * x) / 4))
                                    .toArray(),
                            within(1e-6));
            assertThat(table.column("s3"))
                    .containsExactly(
                            Arrays.stream(r)
                                    .map(x -> 1.5 * a * a * a * Math.sin(x) * (1 - Math.cos(x)))
                                    .toArray(),
                            within(1e-6));
        }
    }

    @Test
    void theStartHasTheGivenSpectrumOnAnyRanksAndFollowsTheSeed() {
        String toml = BRICK + "[initial]\npreset = 'isotropic'\nspectrum = 'k^2 * exp(-k/3)'\n";
        Run one = Run.of(folder, 1, toml);
        double[] k = table(one, "spectrum").column("k");
        // The lowest Nyquist wave number is that of y, 2π, which is three shells.
        double[] expected =
                Arrays.stream(k).map(x -> x < 7 ? x * x * Math.exp(-x / 3) : 0).toArray();
        assertThat(table(one, "spectrum").column("density")).containsExactly(expected, within(1e-13));
        double[] s3 = table(one, "statistics").column("s3");
        assertThat(table(Run.of(folder, 5, toml), "statistics").column("s3")).containsExactly(s3, within(1e-11));
        Run other = Run.of(folder, 2, toml, "initial.seed=2", "initial.energy=7");
        assertThat(other.last("kinetic_energy")).isCloseTo(7, within(1e-12));
        assertThat(table(other, "statistics").column("s3")[2] / Math.pow(7 / one.last("kinetic_energy"), 1.5))
                .isNotCloseTo(s3[2], within(1e-3));
    }

    @Test
    void theStartMeetsTheContinuityEquation() {
        Setup setup = Setup.of(Registry.BUILT_IN.reader().parse("test.toml", BRICK, folder, List.of()));
        ThreadRanks.run(2, ranks -> {
            Domain domain = new Domain(ranks, setup.mesh(), setup.fields(), 0, Backend.PLAIN);
            PeriodicBox box = PeriodicBox.of(setup.mesh()).orElseThrow();
            double[] start = IsotropicStart.of(domain, box, List.of(0.0, 1.0, 1.0, 1.0), 1);
            Expr q = setup.flow().pressure().test().scalar();
            Mat gradient = setup.flow().velocity().jacobian();
            ToDoubleFunction<Expr> norm = term ->
                    domain.vectors().norm(domain.load(domain.kernels().volume(), q.times(term), Inputs.of(start, 0)));
            assertThat(norm.applyAsDouble(gradient.trace())).isLessThan(1e-14 * norm.applyAsDouble(gradient.get(0, 0)));
        });
    }

    /** The forced wave's energy grows as P t, and one beyond the limit and the mean flow get nothing. */
    @Test
    void theForceFeedsTheLowModesAlone() {
        Run run = Run.of(
                folder,
                2,
                SQUARE,
                "physics.viscosity=0",
                "physics.power=0.5",
                "solver.tolerance=1e-9",
                "time.end=0.1",
                "statistics.start=0.1",
                "initial.velocity=['1 + 2*sin(2*y) + 2*cos(3*y)', 0]");
        Run start = Run.of(folder, 1, SQUARE, "initial.velocity=['1 + 2*sin(2*y) + 2*cos(3*y)', 0]");
        double[] expected = shells(start);
        assertThat(shells(run)[2]).isCloseTo(expected[2] + 0.05, within(2e-5));
        expected[2] = shells(run)[2];
        assertThat(shells(run)).containsExactly(expected, within(1e-10));
    }

    @Test
    void forcedTurbulenceGetsItsPowerAndResumesOnOtherRanks() {
        String toml = BRICK + "[initial]\npreset = 'isotropic'\n";
        String[] forced = {"physics.power=2", "solver.tolerance=1e-10", "time.end=0.06"};
        Run whole = Run.of(folder, 1, toml, forced);
        assertThat(whole.result("statistics", "power_input")).isCloseTo(2, within(1e-12));
        double energy = Arrays.stream(whole.history("kinetic_energy")).average().orElseThrow();
        double dissipation =
                Arrays.stream(whole.history("dissipation")).average().orElseThrow();
        assertThat(whole.result("statistics", "kinetic_energy")).isCloseTo(energy, within(1e-13));
        assertThat(whole.result("statistics", "re_lambda"))
                .isCloseTo(2 * energy / 3 * Math.sqrt(15 / (dissipation * 0.01)), within(1e-6));
        assertThat(table(whole, "spectrum").column("energy_error")[1]).isPositive();

        Run half = Run.of(folder, 3, toml, forced[0], forced[1], "time.end=0.03");
        Run resumed = Run.resume(half.folder(), 2, toml, forced);
        assertThat(resumed.result("statistics", "samples")).isEqualTo(7);
        assertThat(shells(resumed)).containsExactly(shells(whole), within(1e-9));
        assertThat(table(resumed, "statistics").column("s3"))
                .containsExactly(table(whole, "statistics").column("s3"), within(1e-8));

        resumed.reaveraged(0.06, 1);
        assertThat(Arrays.stream(shells(resumed)).sum()).isCloseTo(resumed.last("kinetic_energy"), within(1e-13));
    }

    /** The start is exactly a power law, and the reference is that law times 5/4, given by its two ends. */
    @Test
    void aPowerLawHasItsSlopeAndIsComparedWithAReference() throws IOException {
        Files.writeString(folder.resolve("dns.csv"), "k,E(k)\n2,0.3125\n50,0.0005\n");
        Run run = Run.of(
                folder,
                1,
                SQUARE,
                "mesh.elements=[32, 32]",
                "physics.viscosity=0",
                "initial.preset=isotropic",
                "initial.spectrum=k^(-2)",
                "reference.paths='dns.csv'",
                "output.report=true");
        assertThat(run.result("statistics", "spectrum_slope")).isCloseTo(-2, within(1e-12));
        double level = IntStream.rangeClosed(4, 8)
                .mapToDouble(k -> Math.cbrt(1.0 / k))
                .average()
                .orElseThrow();
        assertThat(run.result("statistics", "cutoff_ratio")).isCloseTo(Math.cbrt(1.0 / 13) / level, within(1e-12));
        assertThat(Differences.of(statistics(run), ReferenceData.read(folder.resolve("dns.csv"))))
                .allSatisfy(row -> assertThat(row.percent()).isCloseTo(-20, within(1e-10)))
                .extracting(Differences.Row::quantity)
                .containsExactly(
                        "Energy at k = 2", "Energy at k = 3 to 4", "Energy at k = 5 to 8", "Energy at k = 9 to 16");
        assertThat(run.log()).contains("Not forced. No pile-up.").doesNotContain("incomplete");
        assertThat(run.folder().resolve("report.html"))
                .content()
                .contains("energy-spectrum.svg", "structure-third.svg", "Spectrum within 20.0");
    }

    @Test
    void aForceWithNothingToAmplifyIsExplained() {
        assertThatThrownBy(() -> Run.of(folder, 2, SQUARE, "physics.power=1", "initial.velocity=['sin(4*y)', 0]"))
                .hasStackTraceContaining("they hold no energy");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            physics.power=1                                       | a uniform start leaves them no energy
            physics.forced_modes=2                                | applies only together with power
            physics.power=1; mesh.continuity=0                    | physics.power: needs a box that is periodic
            initial.spectrum=k                                    | applies only together with preset
            initial.preset=isotropic; initial.spectrum=2-k        | is -1.0 at k = 3
            initial.preset=isotropic; initial.spectrum=0*k        | is zero in every shell
            initial.preset=isotropic; mesh.elements=[2, 2]        | at least 3 elements
            """)
    void badInputIsRefused(String overrides, String message) {
        List<String> all = Stream.of(overrides.split("; ")).toList();
        assertThatThrownBy(() -> Registry.BUILT_IN.reader().parse("test.toml", SQUARE, folder, all))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }
}
