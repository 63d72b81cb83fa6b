package subscale.core.solve.linear;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;
import org.jspecify.annotations.Nullable;

/** Incomplete LU factors with the matrix's own pattern, kept in its place. Diagonal blocks are stored inverted. */
public final class BlockIlu {
    /** The share of an error that thinning may add to what the factors leave of it. */
    private static final double HARMLESS = 0.2;

    private final BlockMatrix matrix;
    private final int size;
    private final int pivots;
    private final int[] diagonal;
    /** How many blocks of each row belong to L. */
    private final int[] multipliers;

    private final double[] block;
    private final boolean compact;
    private @Nullable Triangle lower;
    private @Nullable Triangle upper;

    /**
     * With {@code compact}, solves read a thinned copy in single precision, which takes up to half as much memory
     * again.
     */
    public BlockIlu(BlockMatrix matrix, boolean compact) {
        this(matrix, compact, matrix.rows());
    }

    /**
     * Takes only the first rows as pivots, which leaves their Schur complement in the others. Unless those are all, the
     * rows must be numbered in the order of their elimination.
     */
    public BlockIlu(BlockMatrix matrix, boolean compact, int pivots) {
        this.pivots = pivots;
        this.compact = compact;
        this.matrix = matrix;
        size = matrix.blockSize();
        diagonal = new int[matrix.rows()];
        Arrays.setAll(diagonal, row -> matrix.find(row, row, 0));
        multipliers = diagonal.clone();
        for (int row = pivots; row < matrix.rows(); row++) {
            multipliers[row] = (int) Arrays.stream(matrix.columns(row))
                    .filter(column -> column < pivots)
                    .count();
        }
        block = new double[size * size];
    }

    /**
     * Overwrites the matrix with the factors of itself plus {@code shift} times its diagonal. Returns the size of
     * (I − (LU)⁻¹A) e over that of a random e, weighted by the diagonal: 0 for exact factors, below 1 for useful ones,
     * and huge or NaN for unstable ones.
     */
    public double factor(double shift) {
        double[] scale = new double[matrix.rows() * size];
        Arrays.setAll(scale, i -> Math.sqrt(Math.abs(matrix.scaleDiagonal(i, 1))));
        SplittableRandom random = new SplittableRandom(1);
        double[] error = Arrays.stream(scale)
                .map(s -> s == 0 ? 0 : (random.nextBoolean() ? 1 : -1) / s)
                .toArray();
        double[] found = new double[error.length];
        matrix.multiply(error, found);
        decompose(shift);
        double[] load = found.clone();
        solve(found);
        if (compact) {
            thin(load, found, scale);
        }
        return distance(found, error, scale);
    }

    /** Keeps a thinned copy if it solves nearly as the factors do. That of an ill-conditioned matrix does not. */
    private void thin(double[] load, double[] solution, double[] scale) {
        lower = new Triangle(matrix, diagonal, scale, true);
        upper = new Triangle(matrix, diagonal, scale, false);
        solve(load);
        if (!(distance(load, solution, scale) < HARMLESS)) {
            lower = null;
            upper = null;
        }
    }

    private static double distance(double[] a, double[] b, double[] scale) {
        return Math.sqrt(IntStream.range(0, scale.length)
                .mapToDouble(i -> Math.pow((a[i] - b[i]) * scale[i], 2))
                .average()
                .orElse(0));
    }

    /** The same as {@link #factor}, without its test. */
    public void decompose(double shift) {
        IntStream.range(0, matrix.rows() * size).forEach(i -> matrix.scaleDiagonal(i, 1 + shift));
        int area = size * size;
        int[] position = new int[matrix.rows()];
        Arrays.fill(position, -1);
        LinearSolverDense<DMatrixRMaj> inverter = LinearSolverFactory_DDRM.lu(size);
        DMatrixRMaj pivot = new DMatrixRMaj(size, size);
        DMatrixRMaj inverse = new DMatrixRMaj(size, size);
        for (int k = 0; k < matrix.rows(); k++) {
            int row = matrix.pattern().row(k);
            int[] columns = matrix.columns(row);
            double[] values = matrix.values(row);
            for (int at = 0; at < columns.length; at++) {
                position[columns[at]] = at;
            }
            for (int at = 0; at < multipliers[row]; at++) {
                eliminate(values, at, columns[at], position);
            }
            if (k < pivots) {
                System.arraycopy(values, diagonal[row] * area, pivot.data, 0, area);
                inverter.setA(pivot);
                inverter.invert(inverse);
                System.arraycopy(inverse.data, 0, values, diagonal[row] * area, area);
            }
            for (int column : columns) {
                position[column] = -1;
            }
        }
    }

    /** Overwrites x with (LU)⁻¹ x. */
    public void solve(double[] x) {
        forward(x);
        backward(x);
    }

    /** Overwrites x with L⁻¹ x. */
    public void forward(double[] x) {
        for (int k = 0; k < matrix.rows(); k++) {
            int row = matrix.pattern().row(k);
            if (lower != null) {
                lower.subtract(k, x, row);
            } else {
                matrix.addProducts(row, 0, multipliers[row], -1, x, x, row * size);
            }
        }
    }

    /** Solves with U for the pivots' rows; the others must hold their solution. */
    public void backward(double[] x) {
        for (int k = pivots - 1; k >= 0; k--) {
            int row = matrix.pattern().row(k);
            if (upper != null) {
                upper.subtract(matrix.rows() - 1 - k, x, row);
            } else {
                matrix.addProducts(row, diagonal[row] + 1, matrix.columns(row).length, -1, x, x, row * size);
            }
            Arrays.fill(block, 0, size, 0);
            matrix.addProducts(row, diagonal[row], diagonal[row] + 1, 1, x, block, 0);
            System.arraycopy(block, 0, x, row * size, size);
        }
    }

    /** Clears the block at {@code at} with an earlier row, and leaves the multiplier in its place. */
    private void eliminate(double[] values, int at, int earlier, int[] position) {
        int area = size * size;
        int[] columns = matrix.columns(earlier);
        double[] upper = matrix.values(earlier);
        Arrays.fill(block, 0);
        subtractProduct(block, 0, values, at * area, upper, diagonal[earlier] * area);
        for (int k = 0; k < area; k++) {
            values[at * area + k] = -block[k];
        }
        for (int u = diagonal[earlier] + 1; u < columns.length; u++) {
            int target = position[columns[u]];
            if (target >= 0) {
                subtractProduct(values, target * area, values, at * area, upper, u * area);
            }
        }
    }

    /** C −= A B. */
    private void subtractProduct(double[] c, int cAt, double[] a, int aAt, double[] b, int bAt) {
        if (size == 4) {
            subtractProduct4(c, cAt, a, aAt, b, bAt);
            return;
        }
        if (size == 3) {
            subtractProduct3(c, cAt, a, aAt, b, bAt);
            return;
        }
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                double sum = 0;
                for (int k = 0; k < size; k++) {
                    sum += a[aAt + i * size + k] * b[bAt + k * size + j];
                }
                c[cAt + i * size + j] -= sum;
            }
        }
    }

    private static void subtractProduct3(double[] c, int cAt, double[] a, int aAt, double[] b, int bAt) {
        for (int i = 0; i < 9; i += 3) {
            double a0 = a[aAt + i];
            double a1 = a[aAt + i + 1];
            double a2 = a[aAt + i + 2];
            c[cAt + i] -= a0 * b[bAt] + a1 * b[bAt + 3] + a2 * b[bAt + 6];
            c[cAt + i + 1] -= a0 * b[bAt + 1] + a1 * b[bAt + 4] + a2 * b[bAt + 7];
            c[cAt + i + 2] -= a0 * b[bAt + 2] + a1 * b[bAt + 5] + a2 * b[bAt + 8];
        }
    }

    private static void subtractProduct4(double[] c, int cAt, double[] a, int aAt, double[] b, int bAt) {
        for (int i = 0; i < 16; i += 4) {
            double a0 = a[aAt + i];
            double a1 = a[aAt + i + 1];
            double a2 = a[aAt + i + 2];
            double a3 = a[aAt + i + 3];
            double c0 = a0 * b[bAt] + a1 * b[bAt + 4] + a2 * b[bAt + 8] + a3 * b[bAt + 12];
            double c1 = a0 * b[bAt + 1] + a1 * b[bAt + 5] + a2 * b[bAt + 9] + a3 * b[bAt + 13];
            double c2 = a0 * b[bAt + 2] + a1 * b[bAt + 6] + a2 * b[bAt + 10] + a3 * b[bAt + 14];
            double c3 = a0 * b[bAt + 3] + a1 * b[bAt + 7] + a2 * b[bAt + 11] + a3 * b[bAt + 15];
            c[cAt + i] -= c0;
            c[cAt + i + 1] -= c1;
            c[cAt + i + 2] -= c2;
            c[cAt + i + 3] -= c3;
        }
    }
}
