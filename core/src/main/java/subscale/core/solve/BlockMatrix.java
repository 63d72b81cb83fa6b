package subscale.core.solve;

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

    /** Replaces the rows and columns of the fixed entries by those of the identity. */
    public void fix(int[] entries) {
        boolean[] fixed = new boolean[rows() * size];
        boolean[] touched = new boolean[rows()];
        for (int entry : entries) {
            fixed[entry] = true;
            touched[entry / size] = true;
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
        if (size == 4) {
            addProducts4(row, from, to, sign, x, y, yAt);
            return;
        }
        int[] inRow = columns[row];
        double[] a = values[row];
        for (int i = 0; i < size; i++) {
            double sum = 0;
            for (int at = from; at < to; at++) {
                for (int j = 0; j < size; j++) {
                    sum += a[(at * size + i) * size + j] * x[inRow[at] * size + j];
                }
            }
            y[yAt + i] += sign * sum;
        }
    }

    /** The same for three velocities and a pressure, unrolled because most of a Schwarz step is spent here. */
    private void addProducts4(int row, int from, int to, double sign, double[] x, double[] y, int yAt) {
        int[] inRow = columns[row];
        double[] a = values[row];
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        for (int at = from; at < to; at++) {
            int k = 16 * at;
            int j = 4 * inRow[at];
            double x0 = x[j];
            double x1 = x[j + 1];
            double x2 = x[j + 2];
            double x3 = x[j + 3];
            s0 += a[k] * x0 + a[k + 1] * x1 + a[k + 2] * x2 + a[k + 3] * x3;
            s1 += a[k + 4] * x0 + a[k + 5] * x1 + a[k + 6] * x2 + a[k + 7] * x3;
            s2 += a[k + 8] * x0 + a[k + 9] * x1 + a[k + 10] * x2 + a[k + 11] * x3;
            s3 += a[k + 12] * x0 + a[k + 13] * x1 + a[k + 14] * x2 + a[k + 15] * x3;
        }
        y[yAt] += sign * s0;
        y[yAt + 1] += sign * s1;
        y[yAt + 2] += sign * s2;
        y[yAt + 3] += sign * s3;
    }
}
