package subscale.core.solve.linear;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Where a square sparse matrix has entries, and the order in which its rows are eliminated. The columns of each row
 * stand in that order too, and include the diagonal.
 */
public final class Pattern {
    private final int[] order;
    private final int[] turn;
    private final int[][] columns;

    /** Takes over the arrays. Columns may come in any order and more than once. */
    public Pattern(int[] order, int[][] columns) {
        this.order = order;
        this.columns = columns;
        turn = new int[order.length];
        for (int k = 0; k < order.length; k++) {
            turn[order[k]] = k;
        }
        Arrays.setAll(columns, row -> sorted(columns[row]));
    }

    private int[] sorted(int[] row) {
        Arrays.setAll(row, at -> turn[row[at]]);
        Arrays.sort(row);
        int kept = 0;
        for (int at = 0; at < row.length; at++) {
            if (kept == 0 || row[kept - 1] != order[row[at]]) {
                row[kept++] = order[row[at]];
            }
        }
        return kept == row.length ? row : Arrays.copyOf(row, kept);
    }

    public int rows() {
        return order.length;
    }

    public long entries() {
        return Arrays.stream(columns).mapToLong(row -> row.length).sum();
    }

    /** The row that is eliminated k-th. */
    public int row(int k) {
        return order[k];
    }

    /** Read only. */
    public int[] columns(int row) {
        return columns[row];
    }

    /** The position of a column in a row, tried at {@code guess} first; negative if the row has no such entry. */
    public int find(int row, int column, int guess) {
        int[] inRow = columns[row];
        if (guess < inRow.length && inRow[guess] == column) {
            return guess;
        }
        int low = 0;
        for (int high = inRow.length - 1; low < high; ) {
            int middle = (low + high) >>> 1;
            if (turn[inRow[middle]] < turn[column]) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return inRow[low] == column ? low : -1;
    }

    /** The pattern of ILU(k): an entry made by eliminating with entries of levels a and b has level a + b + 1. */
    public Pattern withFill(int most) {
        if (most == 0) {
            return this;
        }
        int[][] filled = new int[rows()][];
        int[][] upperTurns = new int[rows()][];
        int[][] upperLevels = new int[rows()][];
        int[] level = new int[rows()];
        BitSet present = new BitSet();
        for (int k = 0; k < rows(); k++) {
            for (int column : columns[order[k]]) {
                present.set(turn[column]);
                level[turn[column]] = 0;
            }
            int first = turn[columns[order[k]][0]];
            for (int pivot = first; pivot < k; pivot = present.nextSetBit(pivot + 1)) {
                for (int u = 0; level[pivot] < most && u < upperTurns[pivot].length; u++) {
                    int made = level[pivot] + upperLevels[pivot][u] + 1;
                    int at = upperTurns[pivot][u];
                    if (made <= most) {
                        level[at] = present.get(at) ? Math.min(level[at], made) : made;
                        present.set(at);
                    }
                }
            }
            int own = k;
            int[] turns = IntStream.iterate(first, at -> at >= 0, at -> present.nextSetBit(at + 1))
                    .toArray();
            present.clear(first, present.length());
            upperTurns[k] = Arrays.stream(turns).filter(at -> at > own).toArray();
            upperLevels[k] = Arrays.stream(upperTurns[k]).map(at -> level[at]).toArray();
            filled[order[k]] = Arrays.stream(turns).map(at -> order[at]).toArray();
        }
        return new Pattern(order, filled);
    }
}
