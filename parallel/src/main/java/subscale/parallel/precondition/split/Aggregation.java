package subscale.parallel.precondition.split;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import subscale.parallel.exchange.Shares;

/**
 * The interpolation of smoothed aggregation: constants on small groups of strongly coupled rows, smoothed by one Jacobi
 * step along the strong couplings. On thin elements the groups follow the short side. They start within a rank, and
 * rows
 * of other ranks may join them.
 */
final class Aggregation {
    /** A coupling is strong if it is this share of the largest in its row. */
    private static final double STRONG = 0.3;

    /** 4/3 over the largest eigenvalue of D⁻¹A, which is 2 for a graph's Laplacian. */
    private static final double DAMPING = 2.0 / 3;

    /**
     * A rank with fewer coarse rows hands them to the next. Otherwise coarsening would end at one row for each rank.
     */
    private static final int FEWEST_ROWS = 32;

    private Aggregation() {}

    /** Collective. */
    static SparseRows interpolation(SparseRows a) {
        int[][] strong =
                IntStream.range(0, a.rows()).mapToObj(row -> strong(a, row)).toArray(int[][]::new);
        double[] group = cores(a, strong);
        int count = (int) Arrays.stream(group).max().orElse(-1) + 1;
        a.refresh(group);
        int[] seeds = IntStream.range(0, a.rows())
                .filter(row -> isSeed(a, row, strong[row], group))
                .toArray();
        for (int seed : seeds) {
            group[seed] = count++;
        }
        a.refresh(group);
        int[] leaders = IntStream.range(0, a.rows())
                .map(row -> leader(a, row, strong[row], group))
                .toArray();
        for (int row = 0; row < a.rows(); row++) {
            if (group[leaders[row]] < 0) {
                group[row] = count++;
            }
        }
        Shares coarse = new Shares(a.shares().ranks(), count);
        double[] numbers = new double[a.width()];
        for (int row = 0; row < a.rows(); row++) {
            numbers[row] = (double) coarse.first() + group[row];
        }
        a.refresh(numbers);
        for (int row = 0; row < a.rows(); row++) {
            numbers[row] = numbers[leaders[row]];
        }
        a.refresh(numbers);
        SparseRows.Entries entries = new SparseRows.Entries(a.shares());
        for (int row = 0; row < a.rows(); row++) {
            double[] values = a.values(row);
            // Weak couplings join the diagonal, and the row sum is what a Robin term adds to it.
            double diagonal = Math.max(0, Arrays.stream(values).sum())
                    - Arrays.stream(strong[row]).mapToDouble(at -> values[at]).sum();
            long number = a.shares().first() + row;
            entries.add(number, (long) numbers[row], strong[row].length > 0 ? 1 - DAMPING : 1);
            for (int at : strong[row]) {
                entries.add(number, (long) numbers[a.columns(row)[at]], -DAMPING * values[at] / diagonal);
            }
        }
        return entries.toMatrix(Multigrid.isCoarsest(coarse) ? coarse : coarse.pooled(FEWEST_ROWS));
    }

    /** The places of a row's strong couplings. */
    private static int[] strong(SparseRows a, int row) {
        double[] values = a.values(row);
        double largest = Arrays.stream(values).min().orElse(0);
        return IntStream.range(0, values.length)
                .filter(at -> values[at] < 0 && values[at] <= STRONG * largest)
                .toArray();
    }

    /**
     * The group of each local column, or −1. A row whose strong neighbours here are all free starts a group with them.
     * One that has them only on other ranks does not: such groups of one would stall the coarsening, and fill the rows.
     */
    private static double[] cores(SparseRows a, int[][] strong) {
        double[] group = new double[a.width()];
        Arrays.fill(group, -1);
        int count = 0;
        for (int row = 0; row < a.rows(); row++) {
            int[] columns = a.columns(row);
            int[] near = Arrays.stream(strong[row])
                    .map(at -> columns[at])
                    .filter(column -> column < a.rows())
                    .toArray();
            if (group[row] < 0
                    && (near.length > 0 || strong[row].length == 0)
                    && Arrays.stream(near).allMatch(column -> group[column] < 0)) {
                group[row] = count;
                for (int column : near) {
                    group[column] = count;
                }
                count++;
            }
        }
        return group;
    }

    /** Where ranks are one row thick along the strong couplings, rows that have no group nearby draw lots. */
    private static boolean isSeed(SparseRows a, int row, int[] strong, double[] group) {
        return group[row] < 0
                && Arrays.stream(strong)
                        .map(at -> a.columns(row)[at])
                        .allMatch(column -> group[column] < 0 && lot(a, column) < lot(a, row));
    }

    private static long lot(SparseRows a, int column) {
        return new SplittableRandom(a.global(column)).nextLong();
    }

    /** The column whose group a row takes: for a free row its strongest neighbour that has one, or else itself. */
    private static int leader(SparseRows a, int row, int[] strong, double[] group) {
        int leader = row;
        double strongest = 0;
        for (int at : strong) {
            int column = a.columns(row)[at];
            if (group[row] < 0 && group[column] >= 0 && a.values(row)[at] < strongest) {
                strongest = a.values(row)[at];
                leader = column;
            }
        }
        return leader;
    }
}
