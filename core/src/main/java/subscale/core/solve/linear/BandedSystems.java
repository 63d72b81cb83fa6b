package subscale.core.solve.linear;

import java.util.Arrays;
import subscale.core.codegen.Backend;
import subscale.core.codegen.Precision;
import subscale.core.codegen.Precision.Reals;
import subscale.core.codegen.Substitution;

/**
 * Complex block-banded matrices of one shape, factored and solved side by side without pivoting. Every loop runs across
 * the systems, in SIMD lanes.
 *
 * <p>Reading the factors is most of a solve, so they may be stored in single
 * precision. The elimination, where digits cancel, is always in double precision. Rows and columns are scaled by the
 * roots of the pivots, and right-hand sides by their size, all in powers of two, so that units do not matter.
 */
public final class BandedSystems {
    /** The matrices, a row at a time. */
    @FunctionalInterface
    public interface Rows {
        /** Adds the entries of a row to arrays of [column − first][system]. */
        void addTo(int row, int first, double[][] re, double[][] im);
    }

    /** Each block row couples to {@code reach} blocks on either side. */
    public record BandShape(int blockRows, int blockSize, int reach) {
        int rows() {
            return blockRows * blockSize;
        }

        int first(int row) {
            return Math.max(0, (row / blockSize - reach) * blockSize);
        }

        int end(int row) {
            return Math.min(rows(), (row / blockSize + reach + 1) * blockSize);
        }

        int columns() {
            return (2 * reach + 1) * blockSize;
        }

        /** The rows that the elimination needs at one time. */
        int window() {
            return (reach + 1) * blockSize;
        }

        /** The memory of some systems in all, and of the workspace that their batches share. */
        public double bytes(Precision precision, double systems, double batch) {
            return 2
                    * (precision.bytes() * (columns() * systems + batch) * rows()
                            + Double.BYTES * batch * window() * columns());
        }
    }

    /**
     * Where the vectors are in an array. Entry k of block j of system s has its real part at {@code starts[s] + j *
     * blockStep + k}, and its imaginary part {@code imaginaryOffset} further on.
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
    public record Places(int[] starts, int blockStep, int imaginaryOffset) {}

    /** The rows that the elimination still needs, and the vectors of a solve. Batches of systems may share it. */
    public static final class Workspace {
        private final BandShape band;
        private final Precision precision;
        private final Substitution substitution;

        /** The systems, padded to whole SIMD registers. */
        private final int pitch;

        /** [row, cyclically][column − first(row)][system]. */
        private final double[][][] re;

        private final double[][][] im;

        /** [row][re, im][system]. */
        private final Reals x;

        public Workspace(BandShape band, int systems, Precision precision, Backend backend) {
            this.band = band;
            this.precision = precision;
            substitution = Substitution.of(precision, backend);
            int lanes = precision.lanes(backend);
            pitch = (systems + lanes - 1) / lanes * lanes;
            re = new double[band.window()][band.columns()][systems];
            im = new double[band.window()][band.columns()][systems];
            x = precision.create(at(band.rows()));
        }

        private int at(int row) {
            return precision.firstRow() + 2 * row * pitch;
        }
    }

    private final Workspace work;
    private final BandShape band;
    private final Places places;

    /** L D U, scaled. A row of L is left of the diagonal; one of U starts on it, with 1 − 1/d. */
    private final Reals factors;

    /** Where each row of L, and of U, starts. They are in the order of their use. */
    private final int[] lower;

    private final int[] upper;

    /** Zero for a row that has no pivot in any system. */
    private final double[] scales;

    /** There may be fewer places than the workspace has systems. */
    public BandedSystems(Workspace work, Places places) {
        this.work = work;
        this.places = places;
        band = work.band;
        scales = new double[band.rows()];
        lower = new int[band.rows()];
        upper = new int[band.rows()];
        int at = work.precision.firstRow();
        for (int row = 0; row < band.rows(); row++) {
            lower[row] = at;
            at = Math.addExact(at, 2 * work.pitch * (row - band.first(row)));
        }
        for (int row = band.rows() - 1; row >= 0; row--) {
            upper[row] = at;
            at = Math.addExact(at, 2 * work.pitch * (band.end(row) - row));
        }
        factors = work.precision.create(at);
    }

    private double[] re(int row, int column) {
        return work.re[row % band.window()][column - band.first(row)];
    }

    private double[] im(int row, int column) {
        return work.im[row % band.window()][column - band.first(row)];
    }

    /** A zero pivot gets a zero inverse, so a row of zeros takes its unknown out of a system: it will be zero. */
    public void factor(Rows matrices) {
        for (int row = 0; row < band.rows(); row++) {
            int first = band.first(row);
            for (int column = first; column < band.end(row); column++) {
                Arrays.fill(re(row, column), 0);
                Arrays.fill(im(row, column), 0);
            }
            matrices.addTo(row, first, work.re[row % band.window()], work.im[row % band.window()]);
            eliminate(row);
            // An entry of U has had to wait for the scale of its column.
            for (int k = first; k < row; k++) {
                double scale = scales[row] * inverse(scales[k]);
                keep(row, k, 0, scale);
                keep(k, row, 0, scale);
            }
            // No scaled pivot is above 4, so the subtraction from 1 costs two bits at most.
            keep(row, row, 1, -inverse(scales[row] * scales[row]));
        }
    }

    /** Leaves the row of L, the inverse of the pivot, and the row of U. */
    private void eliminate(int row) {
        for (int k = band.first(row); k < row; k++) {
            for (int column = k + 1; column < band.end(k); column++) {
                subtractProduct(re(row, column), im(row, column), re(row, k), im(row, k), re(k, column), im(k, column));
            }
            multiply(re(row, k), im(row, k), re(k, k), im(k, k));
        }
        double largest = invert(re(row, row), im(row, row));
        scales[row] = largest == 0 ? 0 : Math.scalb(1.0, -Math.getExponent(largest) / 2);
        for (int column = row + 1; column < band.end(row); column++) {
            multiply(re(row, column), im(row, column), re(row, row), im(row, row));
        }
    }

    /** Stores shift + scale times an entry. */
    private void keep(int row, int column, double shift, double scale) {
        double[] re = re(row, column);
        double[] im = im(row, column);
        int at = column < row
                ? lower[row] + 2 * work.pitch * (column - band.first(row))
                : upper[row] + 2 * work.pitch * (column - row);
        for (int s = 0; s < re.length; s++) {
            factors.set(at + s, shift + scale * re[s]);
            factors.set(at + work.pitch + s, scale * im[s]);
        }
    }

    /** Overwrites the right-hand sides with the solutions. */
    public void solve(double[] values) {
        double size = size(values);
        for (int row = 0; row < band.rows(); row++) {
            gather(values, row, scales[row] / size);
            substitute(lower[row], row, band.first(row), row);
        }
        for (int row = band.rows() - 1; row >= 0; row--) {
            substitute(upper[row], row, row, band.end(row));
            scatter(values, row, scales[row] * size);
        }
    }

    private void substitute(int at, int row, int from, int to) {
        work.substitution.run(
                factors.array(),
                at - work.at(from),
                work.x.array(),
                work.at(row),
                work.at(from),
                work.at(to),
                work.pitch);
    }

    private int offset(int row) {
        return row / band.blockSize * places.blockStep + row % band.blockSize;
    }

    /** A power of two near the largest scaled entry of the right-hand sides. */
    private double size(double[] values) {
        double size = 0;
        for (int row = 0; row < band.rows(); row++) {
            size = Math.max(size, scales[row] * largest(values, offset(row)));
        }
        return size == 0 ? 1 : Math.scalb(1.0, Math.getExponent(size));
    }

    private double largest(double[] values, int offset) {
        int imaginary = offset + places.imaginaryOffset;
        double largest = 0;
        for (int start : places.starts) {
            double size = Math.abs(values[start + offset]) + Math.abs(values[start + imaginary]);
            if (size > largest) {
                largest = size;
            }
        }
        return largest;
    }

    /** Spare lanes keep what they had, which reaches no other lane. */
    private void gather(double[] values, int row, double scale) {
        int[] starts = places.starts;
        int offset = offset(row);
        int at = work.at(row);
        for (int s = 0; s < starts.length; s++) {
            work.x.set(at + s, scale * values[starts[s] + offset]);
            work.x.set(at + work.pitch + s, scale * values[starts[s] + offset + places.imaginaryOffset]);
        }
    }

    private void scatter(double[] values, int row, double scale) {
        int[] starts = places.starts;
        int offset = offset(row);
        int at = work.at(row);
        for (int s = 0; s < starts.length; s++) {
            values[starts[s] + offset] = scale * work.x.get(at + s);
            values[starts[s] + offset + places.imaginaryOffset] = scale * work.x.get(at + work.pitch + s);
        }
    }

    /** c −= a b. The JIT would not vectorise one loop over both parts. */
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

    /** Returns the largest modulus that there was. */
    private static double invert(double[] re, double[] im) {
        double largest = 0;
        for (int i = 0; i < re.length; i++) {
            double square = re[i] * re[i] + im[i] * im[i];
            largest = Math.max(largest, square);
            double scale = inverse(square);
            re[i] *= scale;
            im[i] *= -scale;
        }
        return Math.sqrt(largest);
    }

    private static double inverse(double value) {
        return value == 0 ? 0 : 1 / value;
    }
}
