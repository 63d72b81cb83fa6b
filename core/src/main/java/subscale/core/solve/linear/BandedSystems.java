package subscale.core.solve.linear;

import java.util.Arrays;

/**
 * Many complex block-banded matrices of one shape, factored and solved side by side without pivoting. Each matrix
 * entry is an array with one value per system, so the JIT vectorises every loop across the systems.
 */
public final class BandedSystems {
    private final int rows;
    private final int blockSize;
    private final int reach;
    /** [row][column − first(row)][system]. After factoring, the diagonal holds its inverse. */
    private final double[][][] real;

    private final double[][][] imaginary;

    /** Block rows couple to {@code reach} blocks on each side. */
    public BandedSystems(int systems, int blockRows, int blockSize, int reach) {
        this.blockSize = blockSize;
        this.reach = reach;
        rows = blockRows * blockSize;
        real = new double[rows][][];
        imaginary = new double[rows][][];
        for (int row = 0; row < rows; row++) {
            real[row] = new double[end(row) - first(row)][systems];
            imaginary[row] = new double[end(row) - first(row)][systems];
        }
    }

    private int first(int row) {
        return Math.max(0, (row / blockSize - reach) * blockSize);
    }

    private int end(int row) {
        return Math.min(rows, (row / blockSize + reach + 1) * blockSize);
    }

    private double[] re(int row, int column) {
        return real[row][column - first(row)];
    }

    private double[] im(int row, int column) {
        return imaginary[row][column - first(row)];
    }

    public void clear() {
        for (int row = 0; row < rows; row++) {
            for (int column = first(row); column < end(row); column++) {
                Arrays.fill(re(row, column), 0);
                Arrays.fill(im(row, column), 0);
            }
        }
    }

    /** Adds a factor times one complex number per system to an entry. */
    public void add(int row, int column, double factor, double[] re, double[] im) {
        Vectors.add(re(row, column), factor, re);
        Vectors.add(im(row, column), factor, im);
    }

    /** Takes an unknown and its equation out of one system: its solution will be zero. */
    public void drop(int row, int system) {
        for (int other = first(row); other < end(row); other++) {
            re(row, other)[system] = 0;
            im(row, other)[system] = 0;
            re(other, row)[system] = 0;
            im(other, row)[system] = 0;
        }
    }

    /** Overwrites the matrices with their LU factors. A zero pivot gets a zero inverse. */
    public void factor() {
        for (int row = 0; row < rows; row++) {
            for (int k = first(row); k < row; k++) {
                multiply(re(row, k), im(row, k), re(k, k), im(k, k));
                for (int column = k + 1; column < end(k); column++) {
                    subtractProduct(
                            re(row, column), im(row, column), re(row, k), im(row, k), re(k, column), im(k, column));
                }
            }
            invert(re(row, row), im(row, row));
        }
    }

    /** Overwrites the right-hand sides, given as [row][system], with the solutions. */
    public void solve(double[][] xRe, double[][] xIm) {
        for (int row = 0; row < rows; row++) {
            for (int k = first(row); k < row; k++) {
                subtractProduct(xRe[row], xIm[row], re(row, k), im(row, k), xRe[k], xIm[k]);
            }
        }
        for (int row = rows - 1; row >= 0; row--) {
            for (int k = row + 1; k < end(row); k++) {
                subtractProduct(xRe[row], xIm[row], re(row, k), im(row, k), xRe[k], xIm[k]);
            }
            multiply(xRe[row], xIm[row], re(row, row), im(row, row));
        }
    }

    /** c −= a b. */
    private static void subtractProduct(
            double[] cRe, double[] cIm, double[] aRe, double[] aIm, double[] bRe, double[] bIm) {
        for (int i = 0; i < cRe.length; i++) {
            cRe[i] -= aRe[i] * bRe[i] - aIm[i] * bIm[i];
        }
        for (int i = 0; i < cIm.length; i++) {
            cIm[i] -= aRe[i] * bIm[i] + aIm[i] * bRe[i];
        }
    }

    /** a *= b. */
    public static void multiply(double[] aRe, double[] aIm, double[] bRe, double[] bIm) {
        for (int i = 0; i < aRe.length; i++) {
            double re = aRe[i] * bRe[i] - aIm[i] * bIm[i];
            aIm[i] = aRe[i] * bIm[i] + aIm[i] * bRe[i];
            aRe[i] = re;
        }
    }

    private static void invert(double[] re, double[] im) {
        for (int i = 0; i < re.length; i++) {
            double square = re[i] * re[i] + im[i] * im[i];
            double scale = square == 0 ? 0 : 1 / square;
            re[i] *= scale;
            im[i] *= -scale;
        }
    }
}
