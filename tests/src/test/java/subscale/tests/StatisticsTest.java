package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import subscale.io.output.StatisticsFile;
import subscale.io.output.Table;

/** The channel's higher statistics on fields whose values are known, and the averaging window. */
class StatisticsTest {
    private static final String CHANNEL = """
            [mesh]
            box = [[0, "2*pi"], [-1, 1], [0, "pi"]]
            elements = [16, 8, 12]
            degree = 4
            periodic = ["x", "z"]
            [physics]
            viscosity = 0.5
            force = [1, 0, 0]
            [boundary.default]
            type = "wall"
            [initial]
            velocity = ["(1-y^2)*(1 + 0.2*cos(2*z) + 0.1*cos(4*z))", 0, "0.3*(1-y^2)*sin(3*x)"]
            pressure = "2 + 0.4*sin(x)"
            [time]
            step = 0.1
            end = 0
            [statistics]
            every_steps = 1
            spectra_heights = [0.5]
            [output]
            fields = false
            """;

    private static final String[] STARTING = {
        "mesh.elements=[2, 4, 2]",
        "mesh.degree=2",
        "initial.velocity=[0, 0, 0]",
        "initial.pressure=0",
        "solver.tolerance=1e-9"
    };

    @TempDir
    Path folder;

    private static StatisticsFile read(Run run) {
        return StatisticsFile.read(run.folder().resolve("statistics.h5"));
    }

    private static String[] starting(String... more) {
        return Stream.concat(Stream.of(STARTING), Stream.of(more)).toArray(String[]::new);
    }

    /** For u = (1 − y²) g(z), the history has the mean of g² in the energy and that of g in the bulk velocity. */
    @Test
    void integralsOverPlanesHoldTheShortWavesThatKnotsMiss() {
        String wave = "initial.velocity=['(1-y^2)*(1 + 0.2*cos(10*z))', 0, 0]";
        Run run = Run.of(folder, 2, CHANNEL, wave, "mesh.degree=2", "statistics.planes=integral");
        double exact =
                0.75 * Math.sqrt(run.last("kinetic_energy") * 15 / 4 - Math.pow(run.last("bulk_velocity") * 1.5, 2));
        assertThat(read(run).main().column("u_rms_plus")[2]).isCloseTo(exact, within(1e-9));
        assertThat(read(Run.of(folder, 2, CHANNEL, wave, "mesh.degree=2"))
                        .main()
                        .column("u_rms_plus")[2])
                .isLessThan(0.8 * exact);
    }

    /** Here u_τ = 1, and row 2 is at y = −1/2. */
    @Test
    void momentsAndSpectraOfAKnownField() {
        StatisticsFile file = read(Run.of(folder, 5, CHANNEL));
        double variance = (0.04 + 0.01) / 2;
        Map<String, Double> exact = Map.of(
                "u_rms_plus",
                0.75 * Math.sqrt(variance),
                "w_rms_plus",
                0.75 * 0.3 / Math.sqrt(2),
                "p_rms_plus",
                0.4 / Math.sqrt(2),
                "u_skewness",
                0.75 * 0.04 * 0.1 / Math.pow(variance, 1.5),
                "w_flatness",
                1.5,
                "omega_x_rms_plus",
                0.5 * 0.3 / Math.sqrt(2),
                "omega_y_rms_plus",
                0.5 * 0.75 * Math.sqrt((0.16 + 0.16 + 0.81) / 2),
                "omega_z_rms_plus",
                0.5 * Math.sqrt(variance));
        exact.forEach((name, value) ->
                assertThat(file.main().column(name)[2]).as(name).isCloseTo(value, withinPercentage(1)));
        Table alongX = file.tables().get("spectrum_x_0");
        Table alongZ = file.tables().get("spectrum_z_0");
        assertThat(alongX.column("ww")[3]).isCloseTo(Math.pow(0.75 * 0.3, 2) / 2, withinPercentage(1));
        assertThat(alongZ.column("k")[2]).isCloseTo(4, within(1e-12));
        assertThat(alongZ.column("uu")[2]).isCloseTo(Math.pow(0.75 * 0.1, 2) / 2, withinPercentage(1));
        for (Table spectrum : List.of(alongX, alongZ)) {
            for (String field : List.of("u", "w", "p")) {
                assertThat(Arrays.stream(spectrum.column(field + field)).sum())
                        .isCloseTo(Math.pow(file.main().column(field + "_rms_plus")[2], 2), within(1e-12));
            }
        }
    }

    /** Over one step the budget's terms must add up to the change of the fluctuations' energy, height by height. */
    @Test
    void theBudgetClosesAtSecondOrderInAnUnsteadyFlow() {
        double coarse = budgetDefect(16);
        double fine = budgetDefect(32);
        assertThat(fine).isLessThan(coarse / 3).isLessThan(0.03);
    }

    /**
     * The largest difference between the sum of the terms and the rate of change, over the largest pressure transport.
     */
    private double budgetDefect(int elements) {
        String swirling = CHANNEL.replace("pressure = \"2 + 0.4*sin(x)\"", "");
        String[] common = {
            "initial.velocity=['(1-y^2)*(3 + 4*y*sin(x))', '(1-y^2)^2*(cos(x) + sin(2*z))', '-2*y*(1-y^2)*cos(2*z)']",
            "mesh.elements=[12, " + elements + ", 10]",
            "mesh.degree=2",
            "physics.viscosity=0.05",
            "time.step=0.01",
            "time.rho_infinity=1",
            "solver.tolerance=1e-8"
        };
        StatisticsFile before = read(Run.of(folder, 2, swirling, with(common, "time.end=0.2", "statistics.start=0.2")));
        StatisticsFile after =
                read(Run.of(folder, 2, swirling, with(common, "time.end=0.21", "statistics.start=0.21")));
        Table budget = after.tables().get("budget");
        double unit = Math.pow(after.scalars().get("u_tau"), 4) / 0.05;
        double largest = Arrays.stream(budget.column("pressure_transport"))
                .map(Math::abs)
                .max()
                .orElseThrow();
        double defect = 0;
        for (int e = 0; e < budget.rows(); e++) {
            double rate =
                    (energy(after, e) + energy(after, e + 1) - energy(before, e) - energy(before, e + 1)) / 2 / 0.01;
            defect = Math.max(defect, Math.abs(budget.column("residual")[e] - rate / unit) / largest);
        }
        return defect;
    }

    private static String[] with(String[] first, String... more) {
        return Stream.concat(Stream.of(first), Stream.of(more)).toArray(String[]::new);
    }

    private static double energy(StatisticsFile file, int row) {
        return Stream.of("u", "v", "w")
                .mapToDouble(c -> Math.pow(
                                file.main().column(c + "_rms_plus")[row]
                                        * file.scalars().get("u_tau"),
                                2)
                        / 2)
                .sum();
    }

    @Test
    void autoLeavesOutTheTransientAndThePrecisionEndsTheRun() {
        Run run = Run.of(
                folder, 2, CHANNEL, starting("time.end=500", "statistics.start=auto", "statistics.precision=1e-4"));
        assertThat(run.summary()).containsEntry("status", "finished");
        assertThat(run.last("time")).isLessThan(100);
        assertThat(run.result("statistics", "skin_friction")).isCloseTo(4.5, withinPercentage(0.01));
        assertThat(Run.resume(
                                run.folder(),
                                1,
                                CHANNEL,
                                starting("time.end=500", "statistics.start=auto", "statistics.precision=1e-4"))
                        .last("time"))
                .isEqualTo(run.last("time"));
    }

    @Test
    void aRunThatEndsInItsTransientSaysSo() {
        Run run = Run.of(folder, 1, CHANNEL, starting("time.end=2", "statistics.start=auto"));
        assertThat(read(run).scalars()).containsEntry("transient_over", 0.0);
        assertThat(run.log()).contains("transient has not ended");
    }

    @Test
    void theWindowCanBeChangedAfterwards() {
        Run whole = Run.of(folder, 1, CHANNEL, starting("time.end=3"));
        Run part = Run.of(folder, 1, CHANNEL, starting("time.end=2", "statistics.start=1"));
        Program program = new Program(folder);
        assertThat(program.run("statistics", whole.folder().toString(), "--start", "9")
                        .refusal())
                .contains("from time 0.0 to 3.0");
        program.run("statistics", whole.folder().toString(), "--start", "1", "--end", "2")
                .succeeded();
        for (String column : List.of("u_plus", "u_plus_error")) {
            assertThat(read(whole).main().column(column))
                    .containsExactly(read(part).main().column(column), within(1e-10));
        }
    }
}
