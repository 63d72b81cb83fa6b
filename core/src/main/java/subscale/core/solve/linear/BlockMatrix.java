package subscale.core.solve.linear;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A square sparse matrix of small dense blocks, each stored by rows. Every block row has arrays of its own, so no
 * index limits the total size.
 */
public final class BlockMatrix {
    private final Pattern pattern;
    private final int[][] columns;
    private final double[][] values;
    private final int size;

    /** A matrix of zeros. */
    public BlockMatrix(Pattern pattern, int blockSize) {
        this.pattern = pattern;
        columns = IntStream.range(0, pattern.rows()).mapToObj(pattern::columns).toArray(int[][]::new);
        size = blockSize;
        values = new double[columns.length][];
        Arrays.setAll(values, row -> new double[columns[row].length * size * size]);
    }

    public Pattern pattern() {
        return pattern;
    }

    public int rows() {
        return columns.length;
    }

    public int blockSize() {
        return size;
    }

    /** The block columns of a row. Read only. */
    public int[] columns(int row) {
        return columns[row];
    }

    /** The blocks of a row, in the order of its columns. */
    public double[] values(int row) {
        return values[row];
    }

    /** The position of a column in a row, tried at {@code guess} first; negative if the row has no such block. */
    public int find(int row, int column, int guess) {
        return pattern.find(row, column, guess);
    }

    /** Multiplies the diagonal of one scalar row by a factor, and returns its former value. */
    public double scaleDiagonal(int entry, double factor) {
        int row = entry / size;
        int at = find(row, row, 0) * size * size + entry % size * (size + 1);
        double former = values[row][at];
        values[row][at] *= factor;
        return former;
    }

    public void clear() {
        for (double[] row : values) {
            Arrays.fill(row, 0);
        }
    }

    /** y = A x, for distinct arrays. */
    public void multiply(double[] x, double[] y) {
        for (int row = 0; row < rows(); row++) {
            Arrays.fill(y, row * size, (row + 1) * size, 0);
            addProducts(row, 0, columns[row].length, 1, x, y, row * size);
        }
    }

    /**
     * Replaces the rows and columns of the fixed entries by those of the identity. Entries beyond its rows are ignored.
     */
    public void fix(int[] entries) {
        boolean[] fixed = new boolean[rows() * size];
        boolean[] touched = new boolean[rows()];
        for (int entry : entries) {
            if (entry < fixed.length) {
                fixed[entry] = true;
                touched[entry / size] = true;
            }
        }
        for (int row = 0; row < rows(); row++) {
            for (int at = 0; at < columns[row].length; at++) {
                int column = columns[row][at];
                for (int k = 0; (touched[row] || touched[column]) && k < size * size; k++) {
                    int i = row * size + k / size;
                    int j = column * size + k % size;
                    if (fixed[i] || fixed[j]) {
                        values[row][at * size * size + k] = i == j ? 1 : 0;
                    }
                }
            }
        }
    }

    /** Adds {@code sign} times blocks {@code from} to {@code to - 1} of a row, applied to x, to y at {@code yAt}. */
    void addProducts(int row, int from, int to, double sign, double[] x, double[] y, int yAt) {
        BlockRows.addProducts(size, columns[row], values[row], from, to, sign, x, y, yAt);
    }
}
