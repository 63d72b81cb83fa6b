package subscale.simulation.statistics;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import subscale.core.analysis.Batches;
import subscale.core.analysis.Moments;
import subscale.io.checkpoint.Checkpoint;
import subscale.io.checkpoint.LatticeArray;
import subscale.io.checkpoint.Piece;

/**
 * The batches of one {@link Averaging} on one rank, and their part of a checkpoint.
 *
 * @param sites how they are spread over the ranks; empty if every rank has them whole
 * @param signature numbers that change whenever the samples would mean something else
 */
public record Sums(String name, Batches batches, Optional<Sites> sites, List<Double> signature) {
    private static final String BATCHES = ".batches";
    private static final String SIGNATURE = ".signature";

    /** Beyond this many numbers in all, sums are kept in fewer batches, which coarsens their window. */
    private static final long ROOM = 1 << 21;

    public static Sums whole(String name, Batches batches) {
        return new Sums(name, batches, Optional.empty(), List.of());
    }

    public static Sums spread(String name, Sites sites, Moments moments, int most, List<Double> signature) {
        return new Sums(name, new Batches(sites.size(), moments, most), Optional.of(sites), signature);
    }

    /** The number of batches that some sites can afford. */
    public static int affordable(long sites, Moments moments, int fewest) {
        return (int) Math.max(
                fewest, Math.min(Batches.MOST, Long.highestOneBit(ROOM / Math.max(1, sites * moments.members()))));
    }

    public Sites spreadOver() {
        return sites.orElseThrow();
    }

    public void save(Map<String, double[]> parts) {
        if (batches.count() > 0) {
            parts.put(
                    name + BATCHES,
                    sites.isEmpty()
                            ? batches.saved()
                            : IntStream.range(0, batches.count())
                                    .mapToObj(batches::row)
                                    .flatMapToDouble(row -> Arrays.stream(row, 0, Batches.SUMS))
                                    .toArray());
            if (!signature.isEmpty()) {
                parts.put(
                        name + SIGNATURE,
                        signature.stream().mapToDouble(Double::doubleValue).toArray());
            }
        }
    }

    public List<LatticeArray> arraysToSave() {
        if (sites.isEmpty() || batches.count() == 0) {
            return List.of();
        }
        LatticeArray array = array(name, batches.count());
        copy(array, true);
        return List.of(array);
    }

    /** An array of zeros on the sites, with the members of a number of batches at each. */
    public LatticeArray array(String dataset, int count) {
        int members = count * batches.moments().members();
        return new LatticeArray(
                dataset,
                spreadOver().lattices(),
                members,
                spreadOver().held().stream()
                        .map(box -> new Piece(
                                box.patch(),
                                box.offset(),
                                box.count(),
                                new double[Math.toIntExact(box.count().volume() * members)]))
                        .toList());
    }

    private void copy(LatticeArray array, boolean saving) {
        int members = batches.moments().members();
        for (int p = 0; p < array.pieces().size(); p++) {
            double[] values = array.pieces().get(p).values();
            for (int at = 0, site = Batches.SUMS + spreadOver().start(p) * members;
                    at < values.length;
                    site += members) {
                for (int b = 0; b < batches.count(); b++, at += members) {
                    if (saving) {
                        System.arraycopy(batches.row(b), site, values, at, members);
                    } else {
                        System.arraycopy(values, at, batches.row(b), site, members);
                    }
                }
            }
        }
    }

    /** Takes back what a checkpoint has, and returns false if that was sampled in another way and has been left. */
    public boolean restore(Checkpoint checkpoint) {
        Map<String, double[]> parts = checkpoint.header().parts();
        double[] saved = parts.get(name + BATCHES);
        if (saved == null) {
            return true;
        }
        if (!Arrays.stream(parts.getOrDefault(name + SIGNATURE, new double[0]))
                .boxed()
                .toList()
                .equals(signature)) {
            return false;
        }
        if (sites.isEmpty()) {
            batches.restore(saved);
            return true;
        }
        batches.reset(saved.length / Batches.SUMS);
        IntStream.range(0, batches.count())
                .forEach(b -> System.arraycopy(saved, b * Batches.SUMS, batches.row(b), 0, Batches.SUMS));
        LatticeArray array = array(name, batches.count());
        checkpoint.fill(array);
        copy(array, false);
        return true;
    }
}
