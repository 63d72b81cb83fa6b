package subscale.report.verdict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.io.output.RunFolder;
import subscale.io.output.Summary;
import subscale.io.output.Table;
import subscale.parallel.comm.SerialCommunicator;
import subscale.report.results.Run;

/** Made-up runs of a body in a stream, each in two systems of units and at two levels of the pressure. */
class FlowVerdictTest {
    private static final String HEALTHY = "start=50 end=100 samples=200 turnovers=12 drift=0.005 drift_error=0.01"
            + " transient_over=1 dissipation=1 dissipation_error=0.01 modelled_share=0.02"
            + " wall.force_x=1 wall.drag_coefficient=1 wall.drag_coefficient_error=0.01 wall.drag_coefficient_rms=0.1"
            + " wall.y_plus_mean=2 wall.y_plus_max=5 wall.dx_plus_mean=50"
            + " wall.strouhal_error=0.001 wall.dz_plus_mean=20"
            + " span.u=0.1 span.v=-0.1 span.w=0.05";

    @TempDir
    Path path;

    /** The lift over the load of the wall, from t = 0 to 100. */
    private static double lift(String history, double t) {
        return switch (history) {
            case "steady" -> 0.1 * Math.exp(-t / 5);
            case "creeping" -> 0.1 * Math.exp(-t / 50);
            case "periodic" -> 0.1 * Math.tanh(t / 10) * (Math.sin(t) + 0.6 * Math.sin(2 * t + 1));
            case "late" -> 0.1 / (1 + Math.exp(65 - t)) * Math.sin(t);
            case "growing" -> 1e-3 * Math.exp(t / 40) * Math.sin(t);
            case "decaying" -> 0.1 * Math.exp(-t / 40) * Math.sin(t);
            case "irregular" -> 0.1 * (Math.sin(t + 2 * Math.sin(0.173 * t)) + 0.5 * Math.sin(2.71 * t));
            case "noise" -> 1e-14 * Math.sin(1e3 * t * t);
            default -> throw new IllegalArgumentException(history);
        };
    }

    @ParameterizedTest
    @CsvSource({
        "steady, GOOD, Finished. Steady.",
        "noise, GOOD, Finished. Steady.",
        "creeping, UNCHECKED, Finished. Still changing. Averages not checked.",
        "periodic, UNCHECKED, Finished. Periodic. Averages not checked.",
        "late, UNCHECKED, Finished. Periodic. Averages not checked.",
        "growing, UNCHECKED, Finished. Growing oscillation. Averages not checked.",
        "decaying, UNCHECKED, Finished. Decaying oscillation. Averages not checked.",
        "irregular, UNCHECKED, Finished. Turbulent. Averages not checked."
    })
    void theHistoryTellsTheRegime(String history, Finding.Grade grade, String headline) throws IOException {
        for (double[] units : new double[][] {{1, 1, 0}, {1e-3, 1e-6, 1e5}}) {
            Verdict verdict = Verdict.of(write(history, 500, units[0], units[1], units[2]), List.of());
            assertThat(verdict.headline()).isEqualTo(headline);
            assertThat(verdict.grade()).isEqualTo(grade);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "irregular, samples=200, GOOD, Turbulent. Stationary. Narrow error bars. Wall-resolved."
                + " 2\u00a0% modelled. Span wide enough.",
        "irregular, turnovers=2, BAD, Turbulent. Too short to tell.",
        "irregular, samples=3, BAD, Too short to tell.",
        "irregular, turnovers=2 wall.strouhal=0.2, GOOD, Stationary.",
        "irregular, turnovers=2 wall.strouhal=0.2 start=80, BAD, Too short to tell.",
        "irregular, turnovers=2 wall.strouhal=0.2 wall.strouhal_error=0.1, BAD, Too short to tell.",
        "irregular, drift=0.1, BAD, Drifting.",
        "irregular, wall.drag_coefficient_error=0.05, DOUBTFUL, Wide error bars.",
        "irregular, wall.drag_coefficient=1e-3, GOOD, Narrow error bars.",
        "irregular, wall.y_plus_mean=9, DOUBTFUL, Coarse mesh.",
        "irregular, wall.y_plus_mean=NaN, UNCHECKED, Wall resolution not checked.",
        "irregular, span.w=-0.4, DOUBTFUL, Domain too narrow in z.",
        "irregular, span.v=0.8, DOUBTFUL, Domain too narrow in z.",
        "irregular, span.v=0.8 wall.strouhal=0.2, GOOD, Span wide enough.",
        "irregular, span.u=-0.4 wall.strouhal=0.2, DOUBTFUL, Domain too narrow in z.",
        "irregular, span.w=NaN, DOUBTFUL, Two-dimensional.",
        "periodic, turnovers=1, GOOD, Periodic. Stationary. Narrow error bars. Dissipation resolved.",
        "periodic, start=85, BAD, Too short to tell.",
        "periodic, start=0, BAD, Drifting.",
        "periodic, modelled_share=0.3, DOUBTFUL, Coarse mesh.",
        "growing, samples=200, BAD, Drifting.",
        "steady, samples=1, GOOD, Steady. Stationary.",
        "steady, start=5, BAD, Steady. Drifting."
    })
    void theAveragesAreJudgedWithOneThingWrongAtATime(String history, String changes, Finding.Grade grade, String words)
            throws IOException {
        write(history, 500, 1, 1, 0);
        Verdict verdict = Verdict.of(withAverages(changes), List.of());
        assertThat(verdict.headline()).contains(words);
        assertThat(verdict.grade()).isEqualTo(grade);
    }

    @Test
    void thePeriodIsFoundBetweenTheStepsAndUnderAHarmonic() throws IOException {
        assertThat(new Regime(write("periodic", 437, 1, 1, 0)).period()).isCloseTo(2 * Math.PI, within(0.01));
    }

    @Test
    void aPeriodThatAnOutlineWouldAliasIsFoundInTheLastSteps() throws IOException {
        double[] time =
                IntStream.rangeClosed(0, 40_000).mapToDouble(step -> step).toArray();
        Table.of("step", time)
                .with("time", time)
                .with(
                        "kinetic_energy",
                        Arrays.stream(time).map(t -> 1 + 0.1 * Math.sin(t / 3)).toArray())
                .writeCsv(RunFolder.at(path).history());
        assertThat(new Regime(Run.read(path, "long")).period()).isCloseTo(6 * Math.PI, within(0.02));
    }

    @Test
    void aFlowThatHasHadNoTimeToChangeIsNotSteady() {
        double[] step = IntStream.rangeClosed(0, 40).mapToDouble(n -> n).toArray();
        Table.of("step", step)
                .with("time", Arrays.stream(step).map(n -> 1e-5 * n).toArray())
                .with("dt", Arrays.stream(step).map(n -> 1e-5).toArray())
                .with("courant", Arrays.stream(step).map(n -> 1e-4).toArray())
                .with(
                        "kinetic_energy",
                        Arrays.stream(step).map(n -> 1 - 1e-6 * n).toArray())
                .writeCsv(RunFolder.at(path).history());
        assertThat(new Regime(Run.read(path, "short")).finding().answer()).isEqualTo("Too short to tell");
    }

    private Run write(String history, int steps, double length, double speed, double pressure) throws IOException {
        RunFolder folder = RunFolder.at(path);
        double area = length * length;
        double stress = speed * speed;
        Map<String, DoubleUnaryOperator> columns = new LinkedHashMap<>();
        columns.put("step", t -> Math.rint(t * steps / 100));
        columns.put("time", t -> t * length / speed);
        columns.put("dt", t -> 100.0 / steps * length / speed);
        columns.put("courant", t -> 1);
        // In a large domain the energy hardly shows what the wake does.
        columns.put("kinetic_energy", t -> stress * (0.5 + 1e-5 * lift(history, t)));
        columns.put("force_x_body", t -> 0);
        columns.put("force_y_body", t -> area * stress * (pressure + lift(history, t)));
        Table.of(
                        List.copyOf(columns.keySet()),
                        columns.values().stream()
                                .map(column -> IntStream.rangeClosed(0, steps)
                                        .mapToDouble(n -> column.applyAsDouble(100.0 * n / steps))
                                        .toArray())
                                .toArray(double[][]::new))
                .writeCsv(folder.history());
        folder.writeWall(
                new SerialCommunicator(),
                "body",
                Table.of(
                        List.of("x", "y", "area", "pressure", "shear_x"),
                        new double[][] {{0}, {0}, {area}, {stress * pressure}, {stress}}));
        Summary.write(folder.summary(), Map.of("status", "finished"));
        Files.writeString(folder.caseFile(), "[mesh]\ndegree = [2, 2, 2]\n[boundary.outlet]\ntype = \"outflow\"\n");
        return Run.read(path, "run");
    }

    private Run withAverages(String changes) throws IOException {
        Map<String, Object> means = new HashMap<>();
        Map<String, Object> wall = new HashMap<>();
        Map<String, Object> span = new HashMap<>();
        for (String pair : (HEALTHY + " " + changes).split(" ", -1)) {
            String key = pair.substring(0, pair.indexOf('='));
            (key.startsWith("wall.") ? wall : key.startsWith("span.") ? span : means)
                    .put(key.substring(key.indexOf('.') + 1), Double.valueOf(pair.substring(key.length() + 1)));
        }
        means.put("walls", Map.of("body", wall));
        means.put("correlation", Map.of("z", span));
        RunFolder folder = RunFolder.at(path);
        folder.writeStatistics(means);
        folder.statistics()
                .spectra()
                .write("wall-body", Table.of(List.of("frequency", "force_x", "force_y"), new double[][] {
                    {0, 0.01, 0.5, 1}, {9, 5, 0, 0.1}, {0, 0, 3, 0}
                }));
        return Run.read(path, "run");
    }
}
