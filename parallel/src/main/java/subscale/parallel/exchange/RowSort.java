package subscale.parallel.exchange;

import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import subscale.parallel.comm.Communicator;

/**
 * Sorts rows of numbers that lie on all ranks, by sample sort. Each rank ends with one stretch of the sorted rows, in
 * the order of the ranks, and none sees more than about its share.
 */
public final class RowSort {
    /** Short tables go to few ranks, so that few have to open their file. */
    private static final int FEWEST_ROWS = 64;

    /** The samples for each stretch, which set how even the stretches are. */
    private static final int SAMPLES = 8;

    private final Communicator ranks;
    private final int keys;
    private final Comparator<double[]> order;

    private RowSort(Communicator ranks, int keys) {
        this.ranks = ranks;
        this.keys = keys;
        order = (a, b) -> Arrays.compare(a, 0, keys, b, 0, keys);
    }

    /**
     * Sorts the rows of some columns by their keys, of which the first counts most, and returns this rank's stretch of
     * the columns. Rows with equal keys keep their order. Collective.
     */
    public static double[][] of(Communicator ranks, List<double[]> keys, List<double[]> columns) {
        List<double[]> all = Stream.concat(keys.stream(), columns.stream()).toList();
        List<double[]> rows = new ArrayList<>();
        for (int i = 0; i < keys.get(0).length; i++) {
            int row = i;
            rows.add(all.stream().mapToDouble(column -> column[row]).toArray());
        }
        List<double[]> sorted = new RowSort(ranks, keys.size()).sort(rows, all.size());
        return IntStream.range(keys.size(), all.size())
                .mapToObj(c -> sorted.stream().mapToDouble(row -> row[c]).toArray())
                .toArray(double[][]::new);
    }

    private List<double[]> sort(List<double[]> rows, int width) {
        rows.sort(order);
        List<double[]> borders = borders(rows);
        long[][] sent = new long[ranks.size()][];
        for (int rank = 0, from = 0; rank < sent.length; rank++) {
            int to = from;
            while (to < rows.size() && (rank >= borders.size() || order.compare(rows.get(to), borders.get(rank)) < 0)) {
                to++;
            }
            sent[rank] = new long[Math.multiplyExact(to - from, width)];
            for (int i = 0; i < sent[rank].length; i++) {
                sent[rank][i] = Double.doubleToRawLongBits(rows.get(from + i / width)[i % width]);
            }
            from = to;
        }
        return sortedRows(
                Arrays.stream(ranks.allToAll(sent))
                        .filter(part -> part.length > 0)
                        .flatMapToLong(Arrays::stream)
                        .mapToDouble(Double::longBitsToDouble)
                        .toArray(),
                width);
    }

    /** The keys at which the stretches of ranks 1, 2, … begin. Ranks beyond them get nothing. */
    private List<double[]> borders(List<double[]> sorted) {
        Shares shares = new Shares(ranks, sorted.size());
        int stretches = (int) Math.max(1, Math.min(ranks.size(), shares.total() / FEWEST_ROWS));
        if (stretches == 1) {
            return List.of();
        }
        // With equal shares an even stride would take the same rows of every rank, so each starts elsewhere.
        long stride = shares.total() / stretches / SAMPLES;
        List<double[]> samples = sortedRows(
                ranks.gather(LongStream.iterate(
                                new SplittableRandom(ranks.rank()).nextLong(stride),
                                row -> row < sorted.size(),
                                row -> row + stride)
                        .boxed()
                        .flatMapToDouble(row -> Arrays.stream(sorted.get(row.intValue()), 0, keys))
                        .toArray()),
                keys);
        ByteBuffer chosen = ByteBuffer.allocate(samples.isEmpty() ? 0 : (stretches - 1) * keys * Double.BYTES);
        for (long stretch = 1; chosen.hasRemaining(); stretch++) {
            Arrays.stream(samples.get((int) (stretch * samples.size() / stretches)))
                    .forEach(chosen::putDouble);
        }
        DoubleBuffer agreed = ByteBuffer.wrap(ranks.broadcast(chosen.array())).asDoubleBuffer();
        double[] borders = new double[agreed.remaining()];
        agreed.get(borders);
        return sortedRows(borders, keys);
    }

    private List<double[]> sortedRows(double[] values, int width) {
        return IntStream.range(0, values.length / width)
                .mapToObj(row -> Arrays.copyOfRange(values, row * width, (row + 1) * width))
                .sorted(order)
                .toList();
    }
}
