package subscale.core.solve.linear;

/** The product of one sparse row of square blocks with a vector. */
public final class BlockRows {
    private BlockRows() {}

    /** Adds {@code sign} times blocks {@code from} to {@code to - 1} of a row, applied to x, to y at {@code yAt}. */
    public static void addProducts(
            int size, int[] inRow, double[] a, int from, int to, double sign, double[] x, double[] y, int yAt) {
        if (size == 4) {
            addProducts4(inRow, a, from, to, sign, x, y, yAt);
        } else if (size == 3) {
            addProducts3(inRow, a, from, to, sign, x, y, yAt);
        } else {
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
    }

    private static void addProducts3(
            int[] inRow, double[] a, int from, int to, double sign, double[] x, double[] y, int yAt) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        for (int at = from; at < to; at++) {
            int k = 9 * at;
            int j = 3 * inRow[at];
            s0 += a[k] * x[j] + a[k + 1] * x[j + 1] + a[k + 2] * x[j + 2];
            s1 += a[k + 3] * x[j] + a[k + 4] * x[j + 1] + a[k + 5] * x[j + 2];
            s2 += a[k + 6] * x[j] + a[k + 7] * x[j + 1] + a[k + 8] * x[j + 2];
        }
        y[yAt] += sign * s0;
        y[yAt + 1] += sign * s1;
        y[yAt + 2] += sign * s2;
    }

    private static void addProducts4(
            int[] inRow, double[] a, int from, int to, double sign, double[] x, double[] y, int yAt) {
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
