package subscale.parallel.precondition;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import subscale.parallel.comm.Communicator;

/**
 * The inverse of a small dense matrix of which each rank holds a run of rows, by block Gauss–Jordan elimination with
 * each rank's rows as the pivots in turn. Methods are collective.
 */
final class DenseInverse {
    private final Communicator ranks;
    private final int[] firsts;
    private final int first;
    private final DMatrixRMaj rows;
    private final double[] product;

    /** {@code firstRow} gives each rank's first row, and the size for one more rank. */
    DenseInverse(Communicator ranks, IntUnaryOperator firstRow) {
        this.ranks = ranks;
        firsts = IntStream.rangeClosed(0, ranks.size()).map(firstRow).toArray();
        first = firsts[ranks.rank()];
        rows = new DMatrixRMaj(count(ranks.rank()), firsts[ranks.size()]);
        product = new double[rows.numCols];
    }

    private int count(int rank) {
        return firsts[rank + 1] - firsts[rank];
    }

    /** This rank's rows, to be filled before {@link #invert}. Not collective. */
    DMatrixRMaj rows() {
        return rows;
    }

    /** An unknown with a zero diagonal is left as it is given. Returns whether this rank's rows came out finite. */
    boolean invert() {
        for (int row = 0; row < rows.numRows; row++) {
            rows.add(row, first + row, rows.get(row, first + row) == 0 ? 1 : 0);
        }
        int[] holders =
                IntStream.range(0, ranks.size()).filter(rank -> count(rank) > 0).toArray();
        for (int pivot : rows.numRows > 0 ? holders : new int[0]) {
            DMatrixRMaj block = CommonOps_DDRM.extract(rows, 0, rows.numRows, firsts[pivot], firsts[pivot + 1]);
            if (pivot == ranks.rank()) {
                CommonOps_DDRM.invert(block);
                CommonOps_DDRM.insert(CommonOps_DDRM.identity(rows.numRows), rows, 0, first);
                rows.setTo(CommonOps_DDRM.mult(block, rows, null));
                int[] others =
                        Arrays.stream(holders).filter(rank -> rank != pivot).toArray();
                double[][] copies = new double[others.length][];
                Arrays.fill(copies, rows.data.clone());
                ranks.exchange(others, copies, new double[others.length][0]);
            } else {
                DMatrixRMaj panel = new DMatrixRMaj(count(pivot), rows.numCols);
                ranks.exchange(new int[] {pivot}, new double[1][0], new double[][] {panel.data});
                CommonOps_DDRM.insert(new DMatrixRMaj(rows.numRows, count(pivot)), rows, 0, firsts[pivot]);
                CommonOps_DDRM.multAdd(-1, block, panel, rows);
            }
        }
        return Double.isFinite(Arrays.stream(rows.data).sum());
    }

    /** Sums the ranks' shares of a right-hand side, which start at an index, and gives all of them the solution. */
    void solve(double[] x, int start) {
        if (product.length == 0) {
            return;
        }
        System.arraycopy(x, start, product, 0, product.length);
        ranks.sum(product);
        Arrays.fill(x, start, start + product.length, 0);
        for (int row = 0; row < rows.numRows; row++) {
            double sum = 0;
            for (int column = 0; column < product.length; column++) {
                sum += rows.unsafe_get(row, column) * product[column];
            }
            x[start + first + row] = sum;
        }
        System.arraycopy(x, start, product, 0, product.length);
        ranks.sum(product);
        System.arraycopy(product, 0, x, start, product.length);
    }
}
