package subscale.tests;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import subscale.io.BadInputException;
import subscale.launcher.ranks.MpiJob;
import subscale.launcher.ranks.MpiTask;
import subscale.launcher.ranks.Multicore;
import subscale.launcher.ranks.PlainThreads;
import subscale.launcher.ranks.Rank;
import subscale.parallel.comm.Communicator;
import subscale.parallel.comm.CommunicatorContract;
import subscale.parallel.comm.StallWatch;
import subscale.simulation.run.Console;
import subscale.tests.benchmark.Projection;

/** Acts out a scene on real ranks: {@code SCENE RANKS} from a shell or mpirun, or {@code SCENE} from an MPJ starter. */
public final class RankProbe {
    private RankProbe() {}

    public static void main(String[] args) {
        Optional<MpiTask> task = MpiTask.ofThisProcess();
        if (task.isPresent()) {
            MpiJob.run(
                    task.get(),
                    Integer.parseInt(args[1]),
                    Console.standard(),
                    (comm, console) -> act(args[0], comm, console));
        } else if (Rank.startedByMpj(args)) {
            Rank.run(
                    args,
                    Console.standard(),
                    (rank, console) -> act(rank.arguments().get(0), rank, console));
        } else if (List.of(args).contains("THREADS")) {
            PlainThreads.run(
                    Integer.parseInt(args[1]), Console.standard(), (comm, console) -> act(args[0], comm, console));
        } else {
            Multicore.run(
                    Integer.parseInt(args[1]), Console.standard(), (comm, console) -> act(args[0], comm, console));
        }
    }

    static void act(String scene, Communicator comm, Console console) {
        switch (scene) {
            case "contract" -> CommunicatorContract.verify(comm);
            case "long-messages" -> {
                CommunicatorContract.verify(comm);
                CommunicatorContract.verifyLongMessages(comm);
            }
            case "crowd" -> IntStream.range(0, 3).forEach(time -> CommunicatorContract.everyPairSwaps(comm, 25_000));
            case "gigabyte" -> CommunicatorContract.lastSendsToRoot(comm, 140_000_000);
            case "speed" -> console.message("swaps take " + Projection.timeSwaps(comm));
            case "stall" -> stall(comm, console);
            case "ring" -> ring(comm);
            case "all-refuse" -> throw new BadInputException("no such key");
            default -> {
                if (comm.rank() == comm.size() - 1) {
                    fail(scene);
                }
            }
        }
        console.message(scene + " done on " + (int) comm.sum(1) + " ranks");
    }

    /** A long pause on rank 0, which is no stall; then the last rank waits for a message that nobody sends. */
    private static void stall(Communicator comm, Console console) {
        if (comm.isRoot()) {
            Rank.pause((long) (2500 * StallWatch.SECONDS));
        }
        comm.barrier();
        console.message("paused");
        if (comm.rank() == comm.size() - 1) {
            comm.exchange(new int[] {1}, new double[1][0], new double[1][1]);
        }
    }

    private static void ring(Communicator comm) {
        int[] peers = {(comm.rank() + 1) % comm.size(), (comm.rank() + comm.size() - 1) % comm.size()};
        double[][] received = new double[2][1];
        comm.exchange(peers, new double[][] {{comm.rank()}, {comm.rank()}}, received);
        if (received[0][0] != peers[0] || received[1][0] != peers[1]) {
            throw new AssertionError(Arrays.deepToString(received));
        }
    }

    private static void fail(String scene) {
        switch (scene) {
            case "last-refuses" -> throw new BadInputException("no such key");
            case "disk-full" -> throw new UncheckedIOException(new IOException("No space left on device"));
            case "memory" -> Arrays.fill(new double[Integer.MAX_VALUE], 1);
            default -> throw new IllegalStateException(scene);
        }
    }
}
