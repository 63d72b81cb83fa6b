package subscale.simulation.statistics;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import subscale.core.analysis.Batches;
import subscale.core.space.RankShare;
import subscale.io.output.RunFolder;
import subscale.parallel.comm.Communicator;
import subscale.parallel.partition.Partition;
import subscale.simulation.observe.RunContext;

/** One thing that a run averages: how it is sampled, and what its samples mean. It holds no fields and no sums. */
public interface Averaging {
    /** Names its parts of a checkpoint. */
    String name();

    /** Empty sums, for one rank of a partition. */
    Sums sums(Partition partition, int rank);

    /** The memory that its sums and its sampler take on a rank. */
    default double bytes(RankShare share) {
        return 0;
    }

    /** Collective. */
    Sampler sampler(RunContext run);

    /** Whether its files take too long to be kept fresh during a run. */
    default boolean isCostly() {
        return false;
    }

    /** Writes the files of a window that is not empty, and on rank 0 returns its entries of the summary. Collective. */
    Map<String, Object> write(Window window, Sums sums, RunFolder folder, Communicator ranks);

    /**
     * Averagings whose results go into its files. They have sums of their own, so that a resumed run can add, drop or
     * change one and keep the others.
     */
    default List<? extends Averaging> companions() {
        return List.of();
    }

    /**
     * In place of {@link #write(Window, Sums, RunFolder, Communicator)}, given the batches in the window of those
     * companions that have any.
     */
    default Map<String, Object> write(
            Window window, Sums sums, Map<Averaging, Batches> companions, RunFolder folder, Communicator ranks) {
        return write(window, sums, folder, ranks);
    }

    /** This and its companions. */
    default Stream<Averaging> withCompanions() {
        return Stream.concat(Stream.of(this), companions().stream());
    }

    /** Removes its files, which are of another window. Called by rank 0. */
    default void withdraw(RunFolder folder) {}
}
