package subscale.launcher.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import subscale.launcher.ranks.Failure;
import subscale.launcher.ranks.Rank;
import subscale.simulation.run.Console;

/**
 * Ends the process if {@code --wall-time} runs out before the job's first step is done. The set-up cannot be asked to
 * stop, and it has nothing to save.
 */
final class SetUpLimit {
    /** Under a very short limit, a job is still given the time that a small case needs for one step. */
    static final long LEAST_SECONDS = 20;

    private final CountDownLatch over = new CountDownLatch(1);

    void watch(WallTime limit, Console console) {
        double left = new WallTime(Math.max(LEAST_SECONDS, limit.seconds())).secondsLeft();
        Thread watcher = new Thread(() -> endAfter(left, console), "set-up-limit");
        watcher.setDaemon(true);
        watcher.start();
    }

    void lift() {
        over.countDown();
    }

    private void endAfter(double seconds, Console console) {
        try {
            if (!over.await((long) (1000 * seconds), TimeUnit.MILLISECONDS)) {
                // Not the status of a stopped run: a job that takes no step would be requeued for ever.
                Rank.halt(
                        new Failure.Reported(
                                Failure.RUN_FAILED,
                                "The wall time ran out during the set-up, before a step was done. Nothing is lost."
                                        + " Raise --wall-time, or use more ranks."),
                        console,
                        0);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
