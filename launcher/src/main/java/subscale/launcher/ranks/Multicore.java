package subscale.launcher.ranks;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.concurrent.Phaser;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import subscale.parallel.comm.Communicator;
import subscale.parallel.comm.StallWatch;
import subscale.simulation.run.Console;

/** Runs ranks of MPJ's multicore device as threads of this JVM, or plain threads if there is no MPJ. */
public final class Multicore {
    private Multicore() {}

    /** Returns when all ranks have finished. A failure on any of them halts the JVM, as {@link Rank#run} describes. */
    public static void run(int ranks, Console console, BiConsumer<Communicator, Console> work) {
        RankThreads.requireRoomFor(ranks);
        Optional<String> obstacle = RankThreads.obstacleToMpj();
        if (obstacle.isPresent()) {
            console.message(obstacle.get() + ", so the ranks run as plain threads.");
            PlainThreads.run(ranks, console, work);
            return;
        }
        try (StallWatch watch = Rank.haltOnStall(ranks, console)) {
            Phaser connected = muteErrorsUntilConnected(ranks);
            IntConsumer life = rank -> {
                String[] starterArguments = {Integer.toString(rank), Integer.toString(ranks), "smpdev"};
                Rank.run(starterArguments, watch, console, (session, rankConsole) -> {
                    connected.arriveAndAwaitAdvance();
                    work.accept(session, rankConsole);
                });
            };
            for (Thread thread : RankThreads.start(ranks, life)) {
                thread.join();
            }
        } catch (Throwable thrown) {
            // Ranks that did start are waiting for the others.
            Rank.halt(thrown, console, 0);
        }
    }

    /**
     * Without the variable MPJ_HOME, which a JVM cannot set for itself, each rank's {@code MPI.Init} prints a stack
     * trace and goes on with the right defaults. Real failures reach the console, which holds the original stream.
     */
    private static Phaser muteErrorsUntilConnected(int ranks) {
        PrintStream errors = System.err;
        System.setErr(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8));
        return new Phaser(ranks) {
            @Override
            protected boolean onAdvance(int phase, int parties) {
                System.setErr(errors);
                return true;
            }
        };
    }
}
