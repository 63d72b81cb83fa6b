package subscale.launcher.ranks;

import java.util.Set;
import java.util.function.BiConsumer;
import subscale.parallel.comm.MpiSession;
import subscale.simulation.run.Console;

/** The life of one MPJ rank: start MPI, do the work, end MPI; or fail and take the process down. */
public final class Rank {
    private static final Set<String> DEVICES = Set.of("smpdev", "niodev", "hybdev", "mxdev", "native");

    /** Most failures strike all ranks. Rank 0 gets this long to close the run's files and be the one that reports. */
    public static final long ROOT_FIRST_MILLISECONDS = 1000;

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
        boolean reportsFirst = true;
        try {
            MpiSession session = RankClassLoader.connect(starterArguments);
            reportsFirst = session.isRoot();
            work.accept(session, session.isRoot() ? console : Console.silent());
            if (session.isRoot()) {
                console.close();
            }
            session.finish();
        } catch (Throwable thrown) {
            halt(thrown, console, reportsFirst ? 0 : ROOT_FIRST_MILLISECONDS);
        }
    }

    /** Starts MPI on this thread, for a caller that deals with failures itself. Collective. */
    public static MpiSession connect(String[] starterArguments) throws ReflectiveOperationException {
        return RankClassLoader.connect(starterArguments);
    }

    /** Reports a failure, unless another thread does so within the delay, and ends the process. */
    public static void halt(Throwable thrown, Console console, long delayMilliseconds) {
        int status = Failure.RUN_FAILED;
        try {
            Thread.sleep(delayMilliseconds);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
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
