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
import subscale.launcher.ranks.Rank;

/** Kills a run again and again, and compares its results with an unbroken run's. bin/fault-run sets the size. */
class FaultRunTest {
    private static final int KILLS = Integer.getInteger("fault.kills", 4);
    private static final long SEED = Long.getLong("fault.seed", 1);
    private static final int MOST_RANKS = 4;
    private static final int MOST_STEPS_A_LIFE = 8;
    private static final int STEPS = 3 * KILLS + 30;

    /** A pipe of five patches. It is too viscous to be chaotic, but is still changing at the end. */
    private static final String CASE = """
            [mesh]
            pipe = { length = 4, elements = [4, 1, 3] }
            periodic = ["z"]
            [physics]
            viscosity = 0.01
            bulk_velocity = 1
            [boundary.wall]
            type = "wall"
            [initial]
            preset = "turbulent-pipe"
            [time]
            step = 0.01
            end = 1e6
            [solver]
            preconditioner = "split"
            tolerance = 1e-11
            kernels = "plain"
            [statistics]
            start = 0.2
            [checkpoint]
            every_steps = 3
            [output]
            report = false
            fields_every = 0.04
            """;

    /** Relative to the largest value of a column, or absolute where that is below 1. */
    private static final double TOLERANCE = 1e-7;

    /**
     * Third and fourth moments about a large mean cancel. On the axis, where u is 500 times its rms, rounding alone
     * moves the flatness by 1e-5. The batch sums that these are computed from are compared in their place.
     */
    private static final String ILL_CONDITIONED = "u_(skewness|flatness)(_error)?";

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
    private final Map<Fabric, Integer> lives = new EnumMap<>(Fabric.class);
    private long startUpNanoseconds;

    @Test
    void aRunKilledAtRandomEndsLikeAnUnbrokenOne() throws IOException {
        Files.writeString(folder.resolve("case.toml"), CASE);
        // Tests run side by side, so the ranks do not poll. Open MPI's files go where a kill leaves no litter.
        Program program = new Program(folder)
                .with("JDK_JAVA_OPTIONS", "-Dsubscale.poll=0")
                .with("OMPI_MCA_orte_tmpdir_base", folder.toString())
                .with("OMPI_MCA_btl_vader_backing_directory", folder.toString());
        RunFolder unbroken = RunFolder.at(folder.resolve("unbroken"));
        RunFolder broken = RunFolder.at(folder.resolve("broken"));
        Outcome whole = run(program.meanwhile(job -> timeStartUp(job, unbroken)), Fabric.THREADS, 1, unbroken);
        assertThat(whole.succeeded().stdout()).containsIgnoringCase("split preconditioner");

        Map<Moment, Integer> kills = new EnumMap<>(Moment.class);
        int halfWritten = 0;
        for (int kill = 0; kill < KILLS; kill++) {
            Moment moment = Moment.values()[kill < Moment.values().length ? kill : random.nextInt(4)];
            double share = random.nextDouble();
            boolean oneJvm = random.nextBoolean();
            Program doomed = program.meanwhile(job -> kill(job, await(job, broken, moment, share), oneJvm, share));
            Outcome outcome = resume(doomed, broken);
            assertThat(outcome.status()).as("kill %d: %s", kill, outcome).isNotIn(0, 2);
            assertThat(outcome.stdout() + outcome.stderr()).doesNotContain("damaged", "Cannot read", "Internal error");
            kills.merge(moment, 1, Integer::sum);
            if (kill % 25 == 24) {
                System.out.println(kill + 1 + " kills");
            }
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
                        + "Lives on each transport: %s%n"
                        + "Largest differences: history %.1e, statistics %.1e, snapshots %.1e%n",
                SEED,
                KILLS,
                kills,
                reached,
                STEPS,
                halfWritten,
                lives,
                history,
                statistics,
                snapshots);
        assertThat(List.of(history, statistics, snapshots)).allMatch(difference -> difference < TOLERANCE);
    }

    private Outcome resume(Program program, RunFolder output) {
        List<Fabric> installed =
                Stream.of(Fabric.values()).filter(Fabric::isInstalled).toList();
        Fabric fabric = installed.get(random.nextInt(installed.size()));
        lives.merge(fabric, 1, Integer::sum);
        // Every JVM costs a start, so there are never more than two with ranks.
        int ranks =
                switch (fabric) {
                    case THREADS, MULTICORE -> 1 + random.nextInt(MOST_RANKS);
                    case HYBDEV -> 2 + random.nextInt(MOST_RANKS - 1);
                    case OPEN_MPI_THREADS -> MOST_RANKS;
                    default -> 2;
                };
        return run(program, fabric, ranks, output, "--resume");
    }

    private static Outcome run(Program program, Fabric fabric, int ranks, RunFolder output, String... more) {
        List<String> args = new ArrayList<>(List.of("run", "case.toml", "--set", TinyChannel.endAt(STEPS)));
        args.addAll(List.of("--output", output.path().toString()));
        args.addAll(List.of(more));
        return fabric.run(program, ranks, args.toArray(String[]::new));
    }

    /** Kills one JVM, as when a node fails, so that the starter must end the rest; or all at once. */
    private static void kill(Process job, List<ProcessHandle> tasks, boolean oneJvm, double share) {
        List<ProcessHandle> jvms = tasks.stream()
                .filter(task -> task.info().command().orElse("").endsWith("java"))
                .toList();
        if (oneJvm && !jvms.isEmpty()) {
            jvms.get((int) (share * jvms.size())).destroyForcibly();
        } else {
            job.destroyForcibly();
            tasks.forEach(ProcessHandle::destroyForcibly);
        }
        // The next life would be refused while this one holds the folder.
        for (ProcessHandle jvm : jvms) {
            for (int waits = 0; jvm.info().command().isPresent(); waits++) {
                assertThat(waits).as("%s outlives its job", jvm).isLessThan(6000);
                Rank.pause(10);
            }
        }
    }

    private void timeStartUp(Process job, RunFolder output) throws InterruptedException {
        long started = System.nanoTime();
        Program.await(job, () -> Files.exists(output.history()));
        startUpNanoseconds = System.nanoTime() - started;
    }

    /** Returns the job's tasks at a moment which {@code share} places within the start-up, the steps or a write. */
    private List<ProcessHandle> await(Process job, RunFolder output, Moment moment, double share)
            throws IOException, InterruptedException {
        long deadline = System.nanoTime()
                + (moment == Moment.START_UP ? (long) (share * startUpNanoseconds) : TimeUnit.MINUTES.toNanos(5));
        int rows = moment == Moment.STEP ? 1 + (int) (share * MOST_STEPS_A_LIFE) : MOST_STEPS_A_LIFE;
        Path writing = moment == Moment.CHECKPOINT ? output.checkpoints() : output.fields();
        boolean inWrite = moment == Moment.CHECKPOINT || moment == Moment.SNAPSHOT;
        List<ProcessHandle> tasks = null;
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
                    // Listing them takes longer than a write, and all are there once the folder changes.
                    tasks = tasks == null ? job.descendants().toList() : tasks;
                    String name = String.valueOf(event.context());
                    rows -= name.equals("history.csv") ? event.count() : 0;
                    if (inWrite ? name.matches("step-.*\\.partial") : rows <= 0) {
                        LockSupport.parkNanos((long) (share * 5e6));
                        return tasks;
                    }
                }
                if (key != null) {
                    key.reset();
                }
            }
        }
        return job.descendants().toList();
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
                .filter(name -> !COSTS.contains(name) && !name.matches(ILL_CONDITIONED))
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
