package subscale.parallel.precondition.split;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import subscale.core.codegen.Backend;
import subscale.core.solve.linear.Elimination;
import subscale.core.solve.linear.SparseCholesky;
import subscale.parallel.exchange.Shares;

/**
 * A V-cycle of algebraic multigrid for the Laplacian of a graph, with one Gauss–Seidel sweep on each rank on the way
 * down and one in reverse on the way up. Every rank solves the coarsest level. Methods are collective.
 */
final class Multigrid {
    /** The most rows of the coarsest level. It is nearly dense, and every rank factors it. */
    private static final int COARSEST = 500;

    private static final int COARSEST_ON_MANY = 100;
    private static final int FEW_RANKS = 8;

    /** Coarsening ends when it gains less than this factor, as it may where the couplings are weak. */
    private static final double LEAST_GAIN = 1.5;

    private final List<Level> levels = new ArrayList<>();
    private final Shares last;
    private final SparseCholesky factors;
    private final double[] gathered;
    private final double[] lanes;

    private static final class Level {
        private final SparseRows a;
        private final SparseRows interpolation;
        private final double[] overDiagonal;
        private final double[] x;
        private final double[] residual;
        private final double[] coarse;

        Level(SparseRows a, SparseRows interpolation) {
            this.a = a;
            this.interpolation = interpolation;
            overDiagonal =
                    IntStream.range(0, a.rows()).mapToDouble(this::overDiagonal).toArray();
            x = new double[a.width()];
            residual = new double[a.rows()];
            coarse = new double[interpolation.width()];
        }

        /**
         * Other ranks' values lag in a sweep. Where those couplings are large, a larger diagonal keeps it convergent.
         */
        private double overDiagonal(int row) {
            double diagonal = 0;
            double lagging = 0;
            for (int at = 0; at < a.columns(row).length; at++) {
                diagonal += a.columns(row)[at] == row ? a.values(row)[at] : 0;
                lagging += a.columns(row)[at] >= a.rows() ? Math.abs(a.values(row)[at]) : 0;
            }
            return 1 / Math.max(diagonal, (diagonal + lagging) / 1.5);
        }

        void descend(double[] b) {
            Arrays.fill(x, 0);
            for (int row = 0; row < residual.length; row++) {
                x[row] = overDiagonal[row] * (b[row] - a.times(row, x));
            }
            a.refresh(x);
            for (int row = 0; row < residual.length; row++) {
                residual[row] = b[row] - a.times(row, x);
            }
            interpolation.multiplyTransposed(residual, coarse);
        }

        void ascend(double[] b) {
            interpolation.refresh(coarse);
            for (int row = 0; row < residual.length; row++) {
                x[row] += interpolation.times(row, coarse);
            }
            a.refresh(x);
            for (int row = residual.length - 1; row >= 0; row--) {
                x[row] += overDiagonal[row] * (b[row] - a.times(row, x));
            }
            System.arraycopy(x, 0, b, 0, residual.length);
        }
    }

    /** {@code floats} tells that the rows sum to zero. */
    Multigrid(SparseRows finest, boolean floats) {
        SparseRows a = finest;
        for (boolean gaining = true; gaining && !isCoarsest(a.shares()); ) {
            SparseRows interpolation = Aggregation.interpolation(a);
            SparseRows coarser = interpolation.transposed().times(a.times(interpolation));
            levels.add(new Level(a, interpolation));
            gaining = (double) a.shares().total()
                    > LEAST_GAIN * (double) coarser.shares().total();
            a = coarser;
        }
        last = a.shares();
        SparseRows whole = a.everywhere();
        int[][] columns = IntStream.range(0, whole.rows())
                .mapToObj(row -> Arrays.stream(whole.columns(row))
                        .map(column -> (int) whole.global(column))
                        .toArray())
                .toArray(int[][]::new);
        factors = new SparseCholesky(new Elimination(columns), columns, Backend.PLAIN);
        factors.factor(0, row -> IntStream.range(0, columns[row].length)
                .mapToDouble(at -> whole.values(row)[at] * (floats && row == 0 && columns[0][at] == 0 ? 2 : 1))
                .toArray());
        gathered = new double[columns.length];
        lanes = new double[columns.length * SparseCholesky.LANES];
    }

    static boolean isCoarsest(Shares rows) {
        return rows.total() <= (rows.ranks().size() <= FEW_RANKS ? COARSEST : COARSEST_ON_MANY);
    }

    /** Replaces this rank's rows of a right-hand side by the approximate solution. */
    void solve(double[] b) {
        cycle(0, b);
    }

    private void cycle(int depth, double[] b) {
        if (depth == levels.size()) {
            solveCoarsest(b);
            return;
        }
        Level level = levels.get(depth);
        level.descend(b);
        cycle(depth + 1, level.coarse);
        level.ascend(b);
    }

    private void solveCoarsest(double[] b) {
        int first = (int) last.first();
        Arrays.fill(gathered, 0);
        System.arraycopy(b, 0, gathered, first, last.own());
        last.ranks().sum(gathered);
        for (int row = 0; row < gathered.length; row++) {
            lanes[row * SparseCholesky.LANES] = gathered[row];
        }
        factors.solve(lanes, 0);
        for (int row = 0; row < last.own(); row++) {
            b[row] = lanes[(first + row) * SparseCholesky.LANES];
        }
    }
}
