package subscale.core.solve.linear;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The blocks on one side of the diagonal of incomplete factors, in single precision and in the order in which a solve
 * reads them. A solve is as slow as reading them from memory, so negligible blocks are left out.
 */
final class Triangle {
    /** A block is negligible if all its entries, scaled by the diagonal, are below this. */
    private static final double NEGLIGIBLE = 3e-3;

    private final int size;
    private final int[][] columns;
    private final float[][] values;

    /** What each row's values are multiples of. It keeps them in the range of a float, whatever the case's units. */
    private final double[] units;

    /** {@code scale} has the square roots of the matrix's diagonal. */
    Triangle(BlockMatrix factors, int[] diagonal, double[] scale, boolean lower) {
        size = factors.blockSize();
        int area = size * size;
        columns = new int[factors.rows()][];
        values = new float[factors.rows()][];
        units = new double[factors.rows()];
        for (int turn = 0; turn < columns.length; turn++) {
            int row = factors.pattern().row(lower ? turn : columns.length - 1 - turn);
            int[] all = factors.columns(row);
            int[] kept = IntStream.range(lower ? 0 : diagonal[row] + 1, lower ? diagonal[row] : all.length)
                    .filter(at -> matters(factors, row, at, lower, scale))
                    .toArray();
            columns[turn] = Arrays.stream(kept).map(at -> all[at]).toArray();
            values[turn] = new float[kept.length * area];
            double[] exact = factors.values(row);
            units[turn] = Math.max(
                    Double.MIN_NORMAL,
                    Arrays.stream(kept)
                            .mapToDouble(at -> largest(exact, at * area, area))
                            .max()
                            .orElse(0));
            for (int i = 0; i < values[turn].length; i++) {
                values[turn][i] = (float) (exact[kept[i / area] * area + i % area] / units[turn]);
            }
        }
    }

    private static double largest(double[] values, int from, int count) {
        double most = 0;
        for (int i = from; i < from + count; i++) {
            most = Math.max(most, Math.abs(values[i]));
        }
        return most;
    }

    /** The blocks of L are multipliers, which have been divided by a diagonal already. */
    private static boolean matters(BlockMatrix factors, int row, int at, boolean lower, double[] scale) {
        int size = factors.blockSize();
        int column = factors.columns(row)[at];
        for (int k = 0; k < size * size; k++) {
            double ofColumn = scale[column * size + k % size];
            double limit = NEGLIGIBLE * scale[row * size + k / size] * (lower ? 1 / ofColumn : ofColumn);
            if (!(ofColumn > 0 && Math.abs(factors.values(row)[at * size * size + k]) < limit)) {
                return true;
            }
        }
        return false;
    }

    /** Takes from x at a row, which is the solve's {@code turn}-th, the product of that row's blocks with x. */
    void subtract(int turn, double[] x, int row) {
        int[] inRow = columns[turn];
        float[] a = values[turn];
        if (size == 4) {
            subtract4(inRow, a, units[turn], x, row);
            return;
        }
        for (int i = 0; i < size; i++) {
            double sum = 0;
            for (int at = 0; at < inRow.length; at++) {
                for (int j = 0; j < size; j++) {
                    sum += a[(at * size + i) * size + j] * x[inRow[at] * size + j];
                }
            }
            x[row * size + i] -= units[turn] * sum;
        }
    }

    private static void subtract4(int[] inRow, float[] a, double unit, double[] x, int row) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        for (int at = 0; at < inRow.length; at++) {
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
        x[4 * row] -= unit * s0;
        x[4 * row + 1] -= unit * s1;
        x[4 * row + 2] -= unit * s2;
        x[4 * row + 3] -= unit * s3;
    }
}
