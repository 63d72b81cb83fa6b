package subscale.launcher.ranks;

import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import subscale.parallel.comm.MpiSession;
import subscale.parallel.comm.PairwiseCommunicator;
import subscale.parallel.comm.StallException;
import subscale.parallel.comm.StallWatch;
import subscale.simulation.run.Console;

/** The life of one rank: start MPI, do the work, end MPI; or fail and take the process down. */
public final class Rank {
    private static final Set<String> DEVICES = Set.of("smpdev", "niodev", "hybdev", "mxdev", "native");

    /** Most failures strike all ranks. Rank 0 gets this long to close the run's files and be the one that reports. */
    private static final long ROOT_FIRST_MILLISECONDS = 1000;

    private static final String WAITING = "subscale.waiting.";

    private Rank() {}

    /** Whether an MPJ starter called {@code main}: it puts a number, a configuration and a device first. */
    public static boolean startedByMpj(String[] args) {
        return args.length >= 3 && args[0].matches("\\d+") && DEVICES.contains(args[2]);
    }

    /**
     * Runs {@code work} on this rank, with {@code console} on rank 0 and a silent one elsewhere. If it throws, this
     * method reports the failure and halts the JVM, because MPJ's {@code Abort} does nothing and the other ranks would
     * wait for ever.
     */
    public static void run(String[] starterArguments, Console console, BiConsumer<MpiSession, Console> work) {
        // MPJ's own starter gives each rank its own classes, so they compare notes in the JVM's properties.
        int ranks = starterArguments[2].equals("smpdev") ? Integer.parseInt(starterArguments[1]) : 0;
        try (StallWatch watch = new StallWatch(1, report -> {
            System.setProperty(WAITING + starterArguments[0], report);
            List<String> reports = IntStream.range(0, ranks)
                    .mapToObj(rank -> System.getProperty(WAITING + rank, ""))
                    .toList();
            if (ranks > 0 && !reports.contains("") && starterArguments[0].equals("0")) {
                halt(new StallException(reports), console, 0);
            }
        })) {
            run(starterArguments, watch, console, work);
        }
    }

    static void run(
            String[] starterArguments, StallWatch watch, Console console, BiConsumer<MpiSession, Console> work) {
        try {
            MpiSession session = RankClassLoader.connect(starterArguments);
            work(session, watch, console, work, halter(console));
            session.finish();
        } catch (Throwable thrown) {
            halt(thrown, console, 0);
        }
    }

    /**
     * Does a rank's work on any transport, and returns whether it succeeded. Rank 0 is the first to tell of failure.
     */
    public static <C extends PairwiseCommunicator> boolean work(
            C rank,
            StallWatch watch,
            Console console,
            BiConsumer<? super C, Console> work,
            Consumer<Throwable> failed) {
        try {
            watch.during(rank, () -> {
                work.accept(rank, rank.isRoot() ? console : Console.silent());
                if (rank.isRoot()) {
                    console.close();
                }
            });
            return true;
        } catch (Throwable thrown) {
            pause(rank.isRoot() ? 0 : ROOT_FIRST_MILLISECONDS);
            failed.accept(thrown);
            return false;
        }
    }

    static Consumer<Throwable> halter(Console console) {
        return thrown -> halt(thrown, console, 0);
    }

    static StallWatch haltOnStall(int ranks, Console console) {
        return StallWatch.ofWholeJob(ranks, halter(console)::accept);
    }

    public static void pause(long milliseconds) {
        try {
            Thread.sleep(milliseconds);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Starts MPI on this thread, for a caller that deals with failures itself. Collective. */
    public static MpiSession connect(String[] starterArguments) throws ReflectiveOperationException {
        return RankClassLoader.connect(starterArguments);
    }

    /** Reports a failure, unless another thread does so within the delay, and ends the process. */
    public static void halt(Throwable thrown, Console console, long delayMilliseconds) {
        int status = Failure.RUN_FAILED;
        pause(delayMilliseconds);
        // A lock that ranks share even when each has its own copy of this class. Its first holder never lets go.
        synchronized (Runtime.getRuntime()) {
            try {
                Failure failure = Failure.of(thrown);
                status = failure.status();
                console.failure(failure.message());
            } finally {
                Runtime.getRuntime().halt(status);
            }
        }
    }
}
