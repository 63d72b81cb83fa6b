package subscale.launcher.cli;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import subscale.io.BadInputException;
import subscale.launcher.cluster.Hosts;
import subscale.launcher.cluster.Starter;
import subscale.launcher.ranks.MpiTask;
import subscale.launcher.ranks.Multicore;
import subscale.launcher.ranks.PlainThreads;
import subscale.parallel.comm.Communicator;
import subscale.parallel.comm.SerialCommunicator;
import subscale.simulation.run.Console;

/**
 * How this program was started.
 *
 * @param running the ranks, if a starter has already started them and each is running the command line
 * @param np the rank count that {@code mpjrun.sh}, {@code mpirun} or {@code srun} was given
 * @param arguments the command line, for the JVMs on other hosts to repeat
 */
record Launch(
        Console console,
        @Nullable Communicator running,
        @Nullable Integer np,
        List<String> arguments) {
    /** Here bin/mpjrun.sh passes its {@code -np}. */
    private static final String NP_PROPERTY = "subscale.np";

    static Launch direct(Console console, List<String> arguments) {
        return new Launch(console, null, Integer.getInteger(NP_PROPERTY), arguments);
    }

    /** The first of several MPI tasks takes their count for its {@code -np}. */
    static Launch direct(Console console, Optional<MpiTask> task, List<String> arguments) {
        return task.filter(started -> started.count() > 0)
                .map(started -> new Launch(console, null, started.count(), arguments))
                .orElseGet(() -> direct(console, arguments));
    }

    static Launch asRank(Communicator comm, Console console) {
        return new Launch(console, comm, comm.size(), List.of());
    }

    /** Where no starter has made the ranks, {@code --threads} counts them. */
    Launch withThreads(Optional<Integer> threads) {
        if (running != null || threads.isEmpty()) {
            return this;
        }
        if (np != null) {
            throw new BadInputException("--threads goes with mpirun or srun, and not with mpjrun.sh.");
        }
        return new Launch(console, null, threads.get(), arguments);
    }

    boolean isRoot() {
        return running == null || running.isRoot();
    }

    /** The rank count to use, given {@code --ranks}. */
    int ranks(@Nullable Integer requested) {
        if (requested == null) {
            return np == null ? 1 : np;
        }
        if (requested < 1) {
            throw new BadInputException("--ranks must be at least 1, not " + requested + ".");
        }
        if (np != null && !np.equals(requested)) {
            throw new BadInputException(
                    "--ranks " + requested + " contradicts -np " + np + " (tasks times --threads). Leave --ranks out.");
        }
        return requested;
    }

    void onRanks(int ranks, HostOptions where, BiConsumer<Communicator, Console> work) {
        if (running != null) {
            work.accept(running, console);
            return;
        }
        Optional<Hosts> hosts = where.hosts();
        if (hosts.isPresent()) {
            new Starter(hosts.get(), console).run(ranks, Main.class, arguments);
        } else if (ranks == 1 && np == null) {
            work.accept(new SerialCommunicator(), console);
        } else if (where.plainThreads()) {
            PlainThreads.run(ranks, console, work);
        } else {
            Multicore.run(ranks, console, work);
        }
    }
}
