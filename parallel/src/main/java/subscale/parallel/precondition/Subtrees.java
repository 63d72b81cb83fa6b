package subscale.parallel.precondition;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import subscale.core.solve.linear.Elimination;

/**
 * Deals the rows of a sparse factorisation to the ranks. Subtrees of the elimination tree do not touch one another, so
 * each goes whole to one rank. The rows above them are the separator, which is shared out as a dense matrix. Rows are
 * named by their turns, and every rank works out the same answer.
 */
final class Subtrees {
    /** The separator's unknowns cross the network in every solve. */
    private static final int MOST_SHARED_UNKNOWNS = 900;

    private final int ranks;
    private final int[] separator;
    private final int[] holders;

    Subtrees(Elimination elimination, int fields, int ranks) {
        this.ranks = ranks;
        int rows = elimination.rows();
        double[] own = new double[rows];
        double[] below = new double[rows];
        for (int k = 0; k < rows; k++) {
            own[k] = Math.pow(elimination.later(k).length + 1, 2);
            below[k] += own[k];
            if (elimination.later(k).length > 0) {
                below[elimination.later(k)[0]] += below[k];
            }
        }
        int[] heaviest = IntStream.range(0, rows)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -below[k]))
                .mapToInt(Integer::intValue)
                .toArray();
        int shared = cheapestCut(heaviest, own, below, MOST_SHARED_UNKNOWNS / fields);
        separator = Arrays.stream(heaviest, 0, shared).sorted().toArray();
        holders = new int[rows];
        Arrays.stream(separator).forEach(k -> holders[k] = (int) ((long) placeInSeparator(k) * ranks / shared));
        double[] load = new double[ranks];
        for (int k : Arrays.copyOfRange(heaviest, shared, rows)) {
            int[] later = elimination.later(k);
            if (later.length > 0 && placeInSeparator(later[0]) < 0) {
                holders[k] = holders[later[0]];
            } else {
                holders[k] = IntStream.range(0, ranks)
                        .reduce((a, b) -> load[b] < load[a] ? b : a)
                        .orElseThrow();
                load[holders[k]] += below[k];
            }
        }
    }

    /** How many rows the separator takes to leave the busiest rank the least work. */
    private int cheapestCut(int[] heaviest, double[] own, double[] below, int most) {
        double remaining = Arrays.stream(own).sum();
        double least = Double.POSITIVE_INFINITY;
        int best = 0;
        for (int shared = 0; shared < Math.min(heaviest.length, most + 1) && ranks > 1; shared++) {
            double work = Math.max(below[heaviest[shared]], remaining / ranks) + Math.pow(shared, 3) / ranks;
            if (work < least) {
                least = work;
                best = shared;
            }
            remaining -= own[heaviest[shared]];
        }
        return best;
    }

    /** Its rows, rising. Read only. */
    int[] separator() {
        return separator;
    }

    /** Negative for a row of a subtree. */
    int placeInSeparator(int row) {
        return Arrays.binarySearch(separator, row);
    }

    /** The first place in the separator that a rank holds. */
    int firstPlace(int rank) {
        return (int) (((long) separator.length * rank + ranks - 1) / ranks);
    }

    int holder(int row) {
        return holders[row];
    }

    /** The rank that takes an entry: that of its subtree if it has one, or else that of its row. */
    int holder(int row, int column) {
        return holders[placeInSeparator(column) < 0 ? column : row];
    }
}
