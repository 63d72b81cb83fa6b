package subscale.core.solve.linear;

import java.util.function.Consumer;

/**
 * The layout of this rank's part of a vector: owned entries, then ghosts, then a few global unknowns of which every
 * rank keeps a copy. Solutions and corrections keep their ghosts current; residuals keep them zero. Linear
 * combinations preserve both, so the solvers need no exchange of their own.
 *
 * @param sumOverRanks replaces each entry of an array by its sum over the ranks
 */
public record Vectors(int owned, int local, int globals, Consumer<double[]> sumOverRanks) {
    public int length() {
        return local + globals;
    }

    public double[] create() {
        return new double[length()];
    }

    public double dot(double[] x, double[] y) {
        return dots(x, new double[][] {y}, 1)[0];
    }

    public double norm(double[] x) {
        return Math.sqrt(dot(x, x));
    }

    /** The products of x with the first {@code count} vectors, in one reduction. */
    public double[] dots(double[] x, double[][] others, int count) {
        double[] dots = new double[count];
        for (int k = 0; k < count; k++) {
            dots[k] = partialDot(x, others[k], 0, owned);
        }
        sumOverRanks.accept(dots);
        for (int k = 0; k < count; k++) {
            dots[k] += partialDot(x, others[k], local, length());
        }
        return dots;
    }

    // Four sums hide the latency of the additions.
    private static double partialDot(double[] x, double[] y, int from, int to) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int i = from;
        for (; i < to - 3; i += 4) {
            s0 += x[i] * y[i];
            s1 += x[i + 1] * y[i + 1];
            s2 += x[i + 2] * y[i + 2];
            s3 += x[i + 3] * y[i + 3];
        }
        for (; i < to; i++) {
            s0 += x[i] * y[i];
        }
        return s0 + s1 + s2 + s3;
    }

    /** y += a x. */
    public static void add(double[] y, double a, double[] x) {
        for (int i = 0; i < y.length; i++) {
            y[i] += a * x[i];
        }
    }

    /** z = y + a x; z may be x or y. */
    public static void combine(double[] z, double[] y, double a, double[] x) {
        for (int i = 0; i < z.length; i++) {
            z[i] = y[i] + a * x[i];
        }
    }

    public static void scale(double[] x, double a) {
        for (int i = 0; i < x.length; i++) {
            x[i] *= a;
        }
    }

    public static void copy(double[] from, double[] to) {
        System.arraycopy(from, 0, to, 0, to.length);
    }
}
