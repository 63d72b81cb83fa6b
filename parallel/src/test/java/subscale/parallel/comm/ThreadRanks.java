package subscale.parallel.comm;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Runs a test body on several ranks that are plain threads, with no MPI library. */
public final class ThreadRanks {
    private ThreadRanks() {}

    /** Returns when all have finished. The first failure, or a stall, ends the other ranks and is rethrown as it is. */
    public static void run(int ranks, Consumer<Communicator> body) {
        ExecutorService threads = Executors.newCachedThreadPool();
        CompletionService<Boolean> finished = new ExecutorCompletionService<>(threads);
        try (StallWatch watch = StallWatch.ofWholeJob(
                ranks,
                stall -> finished.submit(() -> {
                    throw stall;
                }))) {
            // Tests run side by side, so the ranks do not poll.
            for (ThreadCommunicator comm : ThreadCommunicator.team(0, ranks, 0)) {
                finished.submit(() -> watch.during(comm, () -> body.accept(comm)), true);
            }
            for (int i = 0; i < ranks; i++) {
                finished.take().get();
            }
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e.getCause());
        } catch (InterruptedException e) {
            throw cancelled();
        } finally {
            stop(threads);
        }
    }

    /** Waits for the ranks to unwind, so that none still writes into a test's temporary folder. */
    private static void stop(ExecutorService threads) {
        threads.shutdownNow();
        try {
            threads.awaitTermination(5, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static CancellationException cancelled() {
        Thread.currentThread().interrupt();
        return new CancellationException("interrupted while waiting for a rank");
    }
}
