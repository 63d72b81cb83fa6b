package subscale.core.solve.linear;

import java.util.Arrays;
import java.util.BitSet;

/** Orders a small sparse matrix for a direct solve: the row with the fewest remaining neighbours goes next. */
public final class MinimumDegree {
    private MinimumDegree() {}

    /** The pattern of the complete LU factors of a matrix with these columns in each row, made symmetric. */
    public static Pattern factors(int[][] columns) {
        int rows = columns.length;
        BitSet[] remaining = new BitSet[rows];
        BitSet[] filled = new BitSet[rows];
        Arrays.setAll(remaining, row -> new BitSet());
        Arrays.setAll(filled, row -> new BitSet());
        for (int row = 0; row < rows; row++) {
            remaining[row].set(row);
            for (int column : columns[row]) {
                remaining[row].set(column);
                remaining[column].set(row);
            }
        }
        int[] degree = Arrays.stream(remaining).mapToInt(BitSet::cardinality).toArray();
        int[] order = new int[rows];
        for (int k = 0; k < rows; k++) {
            int pivot = 0;
            for (int row = 1; row < rows; row++) {
                pivot = degree[row] < degree[pivot] ? row : pivot;
            }
            order[k] = pivot;
            degree[pivot] = Integer.MAX_VALUE;
            BitSet clique = remaining[pivot];
            filled[pivot].or(clique);
            clique.clear(pivot);
            for (int row = clique.nextSetBit(0); row >= 0; row = clique.nextSetBit(row + 1)) {
                filled[row].set(pivot);
                remaining[row].or(clique);
                remaining[row].clear(pivot);
                degree[row] = remaining[row].cardinality();
            }
        }
        return new Pattern(
                order, Arrays.stream(filled).map(row -> row.stream().toArray()).toArray(int[][]::new));
    }
}
