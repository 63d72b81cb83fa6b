package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.io.hdf5.Hdf5Reader;
import subscale.io.output.FieldSeries;
import subscale.io.output.Housekeeping;
import subscale.io.output.RunFolder;
import subscale.io.output.Table;
import subscale.parallel.comm.SerialCommunicator;

/** Probes, lines and mean fields of u = t (y² + z, 2, −1), p = 3 (x − 1), which the method solves exactly. */
class SamplingTest {
    private static final String CASE = """
            mesh = { box = [[0, 2], [-1, 1], [0, 1]], elements = [3, 4, 2], stretch = { y = 1 } }
            physics = { viscosity = 0.5, force = ["y^2 + z + t^2*(4*y - 1) - t + 3", 2, -1] }
            boundary.default.velocity = ["t*(y^2 + z)", "2*t", "-t"]
            time = { step = 0.1, end = 1, rho_infinity = 1 }
            solver.tolerance = 1e-11
            checkpoint = { every_steps = 1, keep = 100 }
            averages.start = 0.25
            [probes]
            Inside = [0.3, -0.4, "1/3"]
            corner = [2, 1, 1]
            knot = ["2/3", 0, 0.5]
            [lines.diagonal]
            from = [0, -1, 0]
            to = [2, 1, 1]
            points = 9
            """;
    private static final double TOLERANCE = 1e-7;
    private static final double MEAN_T = average(t -> t);
    private static final double VARIANCE_T = average(t -> t * t) - MEAN_T * MEAN_T;

    @TempDir
    Path folder;

    /** Half of the third step lies in the window. */
    private static double average(DoubleUnaryOperator f) {
        return IntStream.rangeClosed(3, 10)
                        .mapToDouble(n -> (n == 3 ? 0.05 : 0.1) * f.applyAsDouble(n / 10.0))
                        .sum()
                / 0.75;
    }

    private static void assertExact(RunFolder run) {
        Table probes = Table.readCsv(run.probes());
        assertThat(probes.column("step"))
                .containsExactly(IntStream.rangeClosed(0, 10).asDoubleStream().toArray());
        Map.of("Inside_u", 0.16 + 1 / 3.0, "Inside_w", -1.0, "corner_u", 2.0, "knot_u", 0.5, "knot_v", 2.0)
                .forEach((name, rate) -> assertThat(probes.column(name))
                        .as(name)
                        .containsExactly(
                                IntStream.rangeClosed(0, 10)
                                        .mapToDouble(n -> rate * n / 10)
                                        .toArray(),
                                within(TOLERANCE)));
        assertThat(probes.column("Inside_p")[10]).isCloseTo(-2.1, within(TOLERANCE));

        Table line = Table.readCsv(run.line("diagonal"));
        for (int i = 0; i < 9; i++) {
            int row = i;
            double shape = Math.pow(i / 4.0 - 1, 2) + i / 8.0;
            Map.of(
                            "distance", 3 * i / 8.0,
                            "u", shape,
                            "u_mean", MEAN_T * shape,
                            "p_mean", 3 * (i / 4.0 - 1),
                            "u_rms", Math.sqrt(VARIANCE_T) * shape,
                            "uv", 2 * VARIANCE_T * shape,
                            "vw", -2 * VARIANCE_T)
                    .forEach((name, exact) ->
                            assertThat(line.column(name)[row]).as(name).isCloseTo(exact, within(TOLERANCE)));
        }
        assertThat(line.column("v_mean_error")[4])
                .isPositive()
                .isCloseTo(2 * line.column("w_mean_error")[4], within(TOLERANCE));

        assertThat(run.mean().snapshots()).containsExactly(run.mean().snapshot(10));
        try (Hdf5Reader points = Hdf5Reader.open(run.mean().coordinates(), FieldSeries.COORDINATES_FORMAT);
                Hdf5Reader mean = Hdf5Reader.open(run.mean().snapshot(10), FieldSeries.SNAPSHOT_FORMAT)) {
            double[] x = points.doubles("patch_0/coordinates");
            double[] velocity = mean.doubles("patch_0/velocity");
            double[] pressure = mean.doubles("patch_0/pressure");
            double[] rms = mean.doubles("patch_0/u_rms");
            double[] uw = mean.doubles("patch_0/uw");
            assertThat(uw).hasSize(7 * 9 * 5);
            for (int i = 0; i < uw.length; i++) {
                double shape = x[3 * i + 1] * x[3 * i + 1] + x[3 * i + 2];
                assertThat(new double[] {velocity[3 * i], velocity[3 * i + 2], pressure[i], rms[i], uw[i]})
                        .containsExactly(
                                new double[] {
                                    MEAN_T * shape,
                                    -MEAN_T,
                                    3 * (x[3 * i] - 1),
                                    Math.sqrt(VARIANCE_T) * shape,
                                    -VARIANCE_T * shape
                                },
                                within(TOLERANCE));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 2, 4", "3, 6, 2", "5, 8, 1"})
    void samplesAreExactAcrossAKillAndAnotherRankCount(int ranks, int step, int laterRanks) throws IOException {
        RunFolder run = RunFolder.at(Run.of(folder, ranks, CASE, "time.end=0.9").folder());
        for (int later = step + 1; later <= 9; later++) {
            Files.delete(run.checkpoint(later));
        }
        Files.writeString(run.probes(), "10,1.0,0.", StandardOpenOption.APPEND);
        Run.resume(run.path(), laterRanks, CASE);
        assertExact(run);

        Path mine = Files.writeString(run.line("mine"), "y,u\n0,1\n");
        Housekeeping.create(new SerialCommunicator(), run.path(), true);
        assertThat(List.of(
                        run.probes(),
                        run.line("diagonal"),
                        run.mean().fieldIndex(),
                        run.mean().snapshot(10)))
                .noneMatch(Files::exists);
        assertThat(mine).exists();
    }

    @Test
    void theReportOverlaysAReferenceGivenOnTheCommandLine() throws IOException {
        Files.writeString(Files.createDirectory(folder.resolve("cases")).resolve("a.toml"), CASE);
        Files.writeString(folder.resolve("measured.csv"), "Y;U\n0;0,3\n1;1,3\n");
        Program program = new Program(folder);
        assertThat(program.run("run", "cases/a.toml", "--reference", "missing.csv")
                        .refusal())
                .contains("missing.csv: no such file");
        assertThat(folder.resolve("runs")).doesNotExist();

        program.onRanks(2, "run", "cases/a.toml", "--reference", "measured.csv").succeeded();
        RunFolder run = RunFolder.at(folder.resolve("runs/a"));
        assertExact(run);
        assertThat(run.figures().resolve("probes-u.svg")).content().contains("Inside_u");
        assertThat(run.figures().resolve("line-diagonal-velocity.svg"))
                .content()
                .contains("measured");
    }

    @Test
    void aResumeKeepsWhatWasGatheredApartFromAnythingElse() {
        Path run = Run.of(folder, 1, CASE, "time.end=0.4").folder();
        for (String change : List.of(
                "probes.knot=[1,0,0]", "lines.diagonal.points=5", "averages.start=0", "output.samples_per_element=3")) {
            assertThatThrownBy(() -> Run.resume(run, 1, CASE, change)).hasStackTraceContaining("cannot change these");
        }
        Run.resume(run, 1, CASE, "time.end=0.5", "probes.late=[1,0,1]");
        double[] late = Table.readCsv(run.resolve("probes.csv")).column("late_u");
        assertThat(late[4]).isNaN();
        assertThat(late[5]).isCloseTo(0.5, within(TOLERANCE));
    }

    @Test
    void averagesAddedToAFinishedRunBeginWhereItStands() {
        Path run = Run.of(folder, 1, CASE.replace("averages.start = 0.25", ""), "time.end=0.4")
                .folder();
        assertThat(Table.readCsv(run.resolve("lines/diagonal.csv")).names()).doesNotContain("u_mean");
        Run.resume(run, 2, CASE, "time.end=0.5");
        assertThat(Run.resume(run, 1, CASE, "time.end=0.6").result("averages", "start"))
                .isCloseTo(0.4, within(1e-12));
        assertThat(Table.readCsv(run.resolve("lines/diagonal.csv")).column("v_mean")[3])
                .isCloseTo(1.1, within(TOLERANCE));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "probes.far=[2.001,0,0] | probes.far: the point [2.001, 0.0, 0.0] is outside",
                "lines.diagonal.to=[0,0,-1] | lines.diagonal.to: the point",
                "lines.diagonal.to=[0,-1,0] | the same point",
                "probes.flat=[0,0] | expected a point, as [x, y, z]",
                "lines.from=[0,0,0] | each line needs a name",
                "lines.\"a/b\".points=3 | a name has 1 to 64 letters"
            })
    void badPointsAreRefusedWithTheirKey(String override, String message) {
        assertThatThrownBy(() -> Run.of(folder, 1, CASE, override)).hasStackTraceContaining(message);
        assertThat(folder).isEmptyDirectory();
    }
}
