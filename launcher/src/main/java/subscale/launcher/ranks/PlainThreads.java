package subscale.launcher.ranks;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import subscale.parallel.comm.Communicator;
import subscale.parallel.comm.StallWatch;
import subscale.parallel.comm.ThreadCommunicator;
import subscale.simulation.run.Console;

/** Runs ranks as threads of this JVM, with no MPI library. */
public final class PlainThreads {
    private PlainThreads() {}

    /** Returns when all ranks have finished. A failure on any of them halts the JVM, as {@link Rank#run} describes. */
    public static void run(int ranks, Console console, BiConsumer<Communicator, Console> work) {
        RankThreads.requireRoomFor(ranks);
        try (StallWatch watch = Rank.haltOnStall(ranks, console)) {
            List<Thread> threads = new ArrayList<>();
            for (ThreadCommunicator rank : ThreadCommunicator.team(ranks)) {
                threads.add(RankThreads.start(
                        rank.rank(), () -> Rank.work(rank, watch, console, work, Rank.halter(console))));
            }
            for (Thread thread : threads) {
                thread.join();
            }
        } catch (Throwable thrown) {
            // Ranks that did start are waiting for the others.
            Rank.halt(thrown, console, 0);
        }
    }
}
