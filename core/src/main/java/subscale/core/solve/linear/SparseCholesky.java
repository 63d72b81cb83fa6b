package subscale.core.solve.linear;

import java.util.Arrays;
import java.util.function.IntFunction;
import subscale.core.codegen.Backend;
import subscale.core.codegen.SparseColumn;

/**
 * The factors L D Lᵀ of up to {@link #LANES} symmetric positive definite matrices with one pattern. They are computed
 * in double precision, and kept and applied in single, side by side: a solve is bound by reading them and their
 * indices. L has no units, so only the right-hand sides need scaling to stay in range.
 */
public final class SparseCholesky {
    public static final int LANES = SparseColumn.LANES;

    private final Elimination elimination;
    private final int[][] columns;
    /** Column k of L below the diagonal, as [entry][lane]. */
    private final float[][] lower;

    private final float[] overPivots;
    private final double[] largestOverPivot = new double[LANES];
    private final double[] scales = new double[LANES];
    private final float[] work;
    private final SparseColumn loops;

    /** The elimination must be that of these columns, which include the diagonal. A lane not factored gives zero. */
    public SparseCholesky(Elimination elimination, int[][] columns, Backend backend) {
        loops = SparseColumn.of(backend);
        this.elimination = elimination;
        this.columns = columns;
        lower = new float[columns.length][];
        Arrays.setAll(lower, k -> new float[elimination.later(k).length * LANES]);
        overPivots = new float[columns.length * LANES];
        work = new float[columns.length * LANES];
    }

    /** Factors one lane's matrix, whose rows are given in the order of their columns. */
    public void factor(int lane, IntFunction<double[]> rows) {
        int n = columns.length;
        double[][] factor = new double[n][];
        double[] column = new double[n];
        double[] pivots = new double[n];
        // The columns that reach a row next are chained from that row, each with its place there.
        int[] head = new int[n];
        int[] next = new int[n];
        int[] place = new int[n];
        Arrays.fill(head, -1);
        for (int k = 0; k < n; k++) {
            int row = elimination.row(k);
            double[] values = rows.apply(row);
            for (int at = 0; at < values.length; at++) {
                column[elimination.turn(columns[row][at])] = values[at];
            }
            for (int j = head[k], following; j >= 0; j = following) {
                following = next[j];
                subtract(column, elimination.later(j), factor[j], place[j]++, pivots[j]);
                chain(j, head, next, place);
            }
            pivots[k] = column[k];
            int[] later = elimination.later(k);
            factor[k] = new double[later.length];
            for (int at = 0; at < later.length; at++) {
                factor[k][at] = column[later[at]] / pivots[k];
                lower[k][at * LANES + lane] = (float) factor[k][at];
                column[later[at]] = 0;
            }
            chain(k, head, next, place);
        }
        double least = Arrays.stream(pivots).min().orElse(1);
        largestOverPivot[lane] = 1 / least;
        for (int k = 0; k < n; k++) {
            overPivots[k * LANES + lane] = (float) (least / pivots[k]);
        }
    }

    private void chain(int j, int[] head, int[] next, int[] place) {
        int[] later = elimination.later(j);
        if (place[j] < later.length) {
            next[j] = head[later[place[j]]];
            head[later[place[j]]] = j;
        }
    }

    private static void subtract(double[] column, int[] rows, double[] values, int from, double pivot) {
        double share = values[from] * pivot;
        for (int at = from; at < rows.length; at++) {
            column[rows[at]] -= share * values[at];
        }
    }

    /** Overwrites right-hand sides, stored as [row][lane] from {@code start}, with the solutions. */
    public void solve(double[] x, int start) {
        double largest = Double.MIN_NORMAL;
        for (int i = start; i < start + work.length; i++) {
            double size = Math.abs(x[i]);
            largest = size > largest ? size : largest;
        }
        double scale = 1 / largest;
        for (int k = 0; k < lower.length; k++) {
            for (int lane = 0, from = start + elimination.row(k) * LANES; lane < LANES; lane++) {
                work[k * LANES + lane] = (float) (scale * x[from + lane]);
            }
        }
        for (int k = 0; k < lower.length; k++) {
            loops.forward(work, k * LANES, elimination.later(k), lower[k]);
        }
        for (int i = 0; i < work.length; i++) {
            work[i] *= overPivots[i];
        }
        for (int lane = 0; lane < LANES; lane++) {
            scales[lane] = largest * largestOverPivot[lane];
        }
        for (int k = lower.length - 1; k >= 0; k--) {
            loops.backward(work, k * LANES, elimination.later(k), lower[k]);
            for (int lane = 0, to = start + elimination.row(k) * LANES; lane < LANES; lane++) {
                x[to + lane] = scales[lane] * work[k * LANES + lane];
            }
        }
    }
}
