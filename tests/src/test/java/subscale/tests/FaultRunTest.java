package subscale.tests;

import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_MODIFY;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import subscale.io.hdf5.Hdf5Reader;
import subscale.io.output.FieldSeries;
import subscale.io.output.RunFolder;
import subscale.io.output.StatisticsFile;
import subscale.io.output.Table;

/** Kills a run again and again, and compares its results with an unbroken run's. bin/fault-run sets the size. */
class FaultRunTest {
    private static final int KILLS = Integer.getInteger("fault.kills", 4);
    private static final long SEED = Long.getLong("fault.seed", 1);
    private static final int MOST_RANKS = 4;
    private static final int MOST_STEPS_A_LIFE = 8;
    private static final int STEPS = 5 * KILLS + 30;
    private static final int KILLED = 128 + 9;

    /** Relative to the largest value of a column, or absolute where that is below 1. */
    private static final double TOLERANCE = 1e-7;

    /**
     * Rounding alone moves this by 1e-6 between rank counts, since a fourth moment about a large mean cancels. The
     * batch sums that it is computed from are compared in its place.
     */
    private static final String ILL_CONDITIONED = "u_flatness_error";

    /** What the solver spent, which a fresh preconditioner changes. */
    private static final List<String> COSTS = List.of("seconds", "residuals");

    private enum Moment {
        START_UP,
        STEP,
        CHECKPOINT,
        SNAPSHOT
    }

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    private Path folder;

    private final Random random = new Random(SEED);
    private long startUpNanoseconds;

    @Test
    void aRunKilledAtRandomEndsLikeAnUnbrokenOne() throws IOException {
        Files.writeString(folder.resolve("case.toml"), TinyChannel.CASE + "fields_every = 0.04\n");
        Program program = new Program(folder);
        RunFolder unbroken = RunFolder.at(folder.resolve("unbroken"));
        RunFolder broken = RunFolder.at(folder.resolve("broken"));
        run(program.meanwhile(job -> timeStartUp(job, unbroken)), 1, unbroken).succeeded();

        Map<Moment, Integer> kills = new EnumMap<>(Moment.class);
        int halfWritten = 0;
        for (int kill = 0; kill < KILLS; kill++) {
            Moment moment = Moment.values()[kill < Moment.values().length ? kill : random.nextInt(4)];
            double share = random.nextDouble();
            Program doomed = program.meanwhile(job -> {
                await(job, broken, moment, share);
                job.destroyForcibly();
            });
            Outcome outcome = resume(doomed, broken).expect(KILLED);
            assertThat(outcome.stdout()).doesNotContain("damaged", "Cannot read");
            kills.merge(moment, 1, Integer::sum);
            halfWritten += files(broken.path()).stream().anyMatch(file -> file.endsWith(".partial")) ? 1 : 0;
        }
        long reached = Table.readCsv(broken.history()).rows() - 1;
        resume(program, broken).succeeded();

        assertThat(withoutCheckpoints(broken)).isEqualTo(withoutCheckpoints(unbroken));
        assertThat(files(broken.checkpoints())).hasSizeGreaterThan(1).noneMatch(file -> file.endsWith(".partial"));
        assertThat(broken.fieldIndex()).hasSameTextualContentAs(unbroken.fieldIndex());
        double history = difference(unbroken.history(), broken.history());
        double statistics = Math.max(
                difference(unbroken.statisticsCsv(), broken.statisticsCsv()),
                difference(batches(unbroken), batches(broken)));
        double snapshots = snapshotDifference(unbroken, broken);
        System.out.printf(
                Locale.ROOT,
                "Seed %d: %d kills %s in the first %d of %d steps; after %d a half-written file was there.%n"
                        + "Largest differences: history %.1e, statistics %.1e, snapshots %.1e%n",
                SEED,
                KILLS,
                kills,
                reached,
                STEPS,
                halfWritten,
                history,
                statistics,
                snapshots);
        assertThat(List.of(history, statistics, snapshots)).allMatch(difference -> difference < TOLERANCE);
    }

    private Outcome resume(Program program, RunFolder output) {
        return run(program, 1 + random.nextInt(MOST_RANKS), output, "--resume");
    }

    private static Outcome run(Program program, int ranks, RunFolder output, String... more) {
        List<String> args = new ArrayList<>(List.of("run", "case.toml", "--set", TinyChannel.endAt(STEPS)));
        args.addAll(List.of(
                "--set", "solver.kernels=plain", "--output", output.path().toString()));
        args.addAll(List.of(more));
        return program.onRanks(ranks, args.toArray(String[]::new));
    }

    private void timeStartUp(Process job, RunFolder output) throws InterruptedException {
        long started = System.nanoTime();
        Program.await(job, () -> Files.exists(output.history()));
        startUpNanoseconds = System.nanoTime() - started;
    }

    /** Returns at a moment of the job's life, which {@code share} places within the start-up, the steps or a write. */
    private void await(Process job, RunFolder output, Moment moment, double share)
            throws IOException, InterruptedException {
        long deadline = System.nanoTime()
                + (moment == Moment.START_UP ? (long) (share * startUpNanoseconds) : TimeUnit.MINUTES.toNanos(5));
        int rows = moment == Moment.STEP ? 1 + (int) (share * MOST_STEPS_A_LIFE) : MOST_STEPS_A_LIFE;
        Path writing = moment == Moment.CHECKPOINT ? output.checkpoints() : output.fields();
        boolean inWrite = moment == Moment.CHECKPOINT || moment == Moment.SNAPSHOT;
        try (WatchService watcher = folder.getFileSystem().newWatchService()) {
            while (job.isAlive() && System.nanoTime() < deadline) {
                // The folders appear during the first life that gets so far. Registering again changes nothing.
                for (Path watched : List.of(output.path(), writing)) {
                    if (Files.isDirectory(watched)) {
                        watched.register(watcher, ENTRY_CREATE, ENTRY_MODIFY);
                    }
                }
                WatchKey key = watcher.poll(10, TimeUnit.MILLISECONDS);
                for (WatchEvent<?> event : key == null ? List.<WatchEvent<?>>of() : key.pollEvents()) {
                    String name = String.valueOf(event.context());
                    rows -= name.equals("history.csv") ? event.count() : 0;
                    if (inWrite ? name.matches("step-.*\\.partial") : rows <= 0) {
                        LockSupport.parkNanos((long) (share * 5e6));
                        return;
                    }
                }
                if (key != null) {
                    key.reset();
                }
            }
        }
    }

    private static List<String> files(Path root) throws IOException {
        if (!Files.isDirectory(root)) {
            return List.of();
        }
        try (Stream<Path> all = Files.walk(root)) {
            return all.filter(Files::isRegularFile)
                    .map(file -> root.relativize(file).toString())
                    .sorted()
                    .toList();
        }
    }

    private static List<String> withoutCheckpoints(RunFolder run) throws IOException {
        return files(run.path()).stream()
                .filter(file -> !file.startsWith("checkpoints"))
                .toList();
    }

    private static double difference(Path expectedCsv, Path actualCsv) {
        Table expected = Table.readCsv(expectedCsv);
        Table actual = Table.readCsv(actualCsv);
        assertThat(actual.names()).isEqualTo(expected.names());
        return expected.names().stream()
                .filter(name -> !COSTS.contains(name) && !name.equals(ILL_CONDITIONED))
                .mapToDouble(name -> difference(expected.column(name), actual.column(name)))
                .max()
                .orElseThrow();
    }

    private static double[] batches(RunFolder run) {
        return StatisticsFile.read(run.statisticsHdf5()).tables().get("batches").column("sums");
    }

    private static double snapshotDifference(RunFolder expected, RunFolder actual) {
        double largest = 0;
        for (int step = 0; step <= STEPS; step += 4) {
            try (Hdf5Reader one = Hdf5Reader.open(expected.snapshot(step), FieldSeries.SNAPSHOT_FORMAT);
                    Hdf5Reader other = Hdf5Reader.open(actual.snapshot(step), FieldSeries.SNAPSHOT_FORMAT)) {
                for (String field : List.of("patch_0/velocity", "patch_0/pressure")) {
                    largest = Math.max(largest, difference(one.doubles(field), other.doubles(field)));
                }
            }
        }
        return largest;
    }

    private static double difference(double[] expected, double[] actual) {
        assertThat(actual).hasSameSizeAs(expected);
        double scale = 1;
        double largest = 0;
        for (int i = 0; i < expected.length; i++) {
            scale = Math.max(scale, Math.abs(expected[i]));
            largest = Math.max(largest, Math.abs(actual[i] - expected[i]));
        }
        return largest / scale;
    }
}
