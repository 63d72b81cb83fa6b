package subscale.simulation.statistics;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;
import subscale.core.analysis.Batches;
import subscale.core.geometry.Mesh;
import subscale.io.BadInputException;
import subscale.io.checkpoint.Checkpoint;
import subscale.io.hdf5.StorageException;
import subscale.io.output.RunFolder;
import subscale.io.output.StatisticsFile;
import subscale.io.output.Table;
import subscale.parallel.comm.Communicator;
import subscale.parallel.comm.SerialCommunicator;
import subscale.parallel.partition.Partition;

/** All the averagings of a run with their sums: it finds their window, and writes their results. */
public final class Tally {
    private final LeadAveraging lead;
    private final Map<Averaging, Sums> sums = new LinkedHashMap<>();

    /** The lead comes first, and its entries of the summary win over the others'. */
    Tally(LeadAveraging lead, List<Averaging> others, Partition partition, int rank) {
        this.lead = lead;
        Stream.concat(Stream.of(lead), others.stream())
                .flatMap(Averaging::withCompanions)
                .forEach(part -> sums.put(part, part.sums(partition, rank)));
    }

    Map<Averaging, Sums> parts() {
        return sums;
    }

    Batches leading() {
        return Objects.requireNonNull(sums.get(lead)).batches();
    }

    Window window(OptionalDouble start, double end) {
        return Window.of(lead, leading(), start, end);
    }

    void restore(Checkpoint checkpoint, Consumer<String> log) {
        sums.values().stream()
                .filter(part -> !part.restore(checkpoint))
                .forEach(part -> log.accept(
                        "The case has changed what " + part.name() + " samples, so its earlier samples are left out."));
    }

    /** Writes the files of a window that is not empty, and on rank 0 returns the results. Collective. */
    Map<String, Object> write(
            Window window, boolean costlyToo, RunFolder folder, Communicator ranks, Consumer<String> log) {
        Map<String, Object> results = new LinkedHashMap<>();
        sums.forEach((part, own) -> {
            if (part.isCostly() && !costlyToo) {
                return;
            }
            Window within = window.in(own.batches());
            if (!within.isEmpty()) {
                merge(results, part.write(within, own, companions(part, window), folder, ranks));
                if (own.batches().start(0) > window.batches().start(0)) {
                    merge(
                            results,
                            Map.of(
                                    "later_starts",
                                    Map.of(part.name(), within.batches().start(0))));
                }
            } else if (costlyToo) {
                StorageException.onRoot(ranks, () -> part.withdraw(folder));
                if (own.batches().count() > 0) {
                    log.accept("No whole batch of " + part.name() + " lies in the window, so it is not written.");
                }
            }
        });
        if (costlyToo && results.containsKey("later_starts")) {
            log.accept("Some averages were added on resuming and begin later; later_starts in the summary says when.");
        }
        StorageException.onRoot(ranks, () -> folder.writeStatistics(results));
        return results;
    }

    private Map<Averaging, Batches> companions(Averaging part, Window window) {
        Map<Averaging, Batches> found = new HashMap<>();
        part.companions().stream()
                .filter(sums::containsKey)
                .forEach(companion -> found.put(
                        companion,
                        window.in(Objects.requireNonNull(sums.get(companion)).batches())
                                .batches()));
        found.values().removeIf(batches -> batches.count() == 0);
        return found;
    }

    private static void merge(Map<String, Object> into, Map<?, ?> more) {
        more.forEach((name, value) -> into.merge(String.valueOf(name), value, (first, second) -> {
            if (first instanceof Map<?, ?> some && second instanceof Map<?, ?> others) {
                Map<String, Object> both = new LinkedHashMap<>();
                merge(both, some);
                merge(both, others);
                return both;
            }
            return first;
        }));
    }

    /**
     * Averages a run's stored batches anew, from a start or else from the end of the transient, and returns the
     * results.
     * The batches are those of the newest checkpoint, and of {@code statistics.h5} where there is one.
     */
    public static Map<String, Object> reaverage(
            LeadAveraging lead,
            List<Averaging> others,
            Mesh mesh,
            RunFolder folder,
            OptionalDouble start,
            double end,
            Consumer<String> log) {
        Tally tally = new Tally(lead, others, new Partition(mesh, 1), 0);
        Communicator alone = new SerialCommunicator();
        folder.newestCheckpoint(
                        alone,
                        file -> Checkpoint.open(alone, file),
                        fault -> log.accept(fault + ". It is passed over."))
                .ifPresent(checkpoint -> tally.restore(checkpoint, log));
        Batches batches = tally.leading();
        if (lead.storesBatches() && Files.exists(folder.statisticsHdf5())) {
            readStored(batches, folder.statisticsHdf5());
        }
        if (batches.count() == 0) {
            throw new BadInputException(folder.path() + " holds no statistics: it has no checkpoint with samples"
                    + (lead.storesBatches() ? ", and no " + folder.statisticsHdf5() : "") + ".");
        }
        Window window = tally.window(start, end);
        if (window.isEmpty()) {
            throw new BadInputException("No batch of samples lies in that window. The run has samples from time "
                    + batches.start(0) + " to " + batches.end() + ".");
        }
        // Without a checkpoint the other files cannot be made again, and must not be lost.
        tally.sums.values().removeIf(part -> part.batches().count() == 0);
        if (!tally.sums.keySet().containsAll(others)
                && Files.exists(folder.statistics().summary())) {
            log.accept("No checkpoint has all the sums, so files in "
                    + folder.statistics().path() + " keep their window.");
        }
        return tally.write(window, true, folder, alone, log);
    }

    /** Replaces the batches of a checkpoint by the file's. */
    private static void readStored(Batches batches, Path file) {
        double[] witness = batches.saved();
        double witnessed = batches.count() > 0 ? batches.end() : Double.NaN;
        try {
            Table stored = StatisticsFile.read(file).tables().get(Window.BATCHES);
            if (stored == null) {
                throw new IllegalArgumentException("the file has none");
            }
            double[] sums = stored.column(Window.SUMS);
            batches.restore(sums);
            // A file of release 0.1.0 has no checksum, but the checkpoint of the same step holds the same batches.
            if (!StatisticsFile.hasChecksums(file)
                    && sums.length == witness.length
                    && (batches.end() == witnessed || !(batches.end() > 0))
                    && !Arrays.equals(sums, witness)) {
                throw StorageException.reading(
                        file, "it is damaged: its batches differ from those in the newest checkpoint");
            }
        } catch (StorageException | IllegalArgumentException e) {
            throw new BadInputException(
                    "The batches of " + file + " cannot be used: " + e.getMessage()
                            + ". Resuming the run writes them again from its checkpoint.",
                    e);
        }
    }
}
