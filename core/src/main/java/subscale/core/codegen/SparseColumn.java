package subscale.core.codegen;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * One column of a sparse triangular solve, for {@link #LANES} systems side by side. The unknowns are [row][lane] and
 * the column is [entry][lane]; {@code own} is where the column's own unknown starts. Both backends give the same bits.
 */
public class SparseColumn {
    public static final int LANES = 4;

    private static final Map<Backend, SparseColumn> COMPILED = new ConcurrentHashMap<>();

    SparseColumn() {}

    public static SparseColumn of(Backend backend) {
        return COMPILED.computeIfAbsent(
                backend, key -> key == Backend.SIMD ? SparseColumnWriter.compile() : new SparseColumn());
    }

    /** y_row −= a y_own, for each entry. */
    public void forward(float[] y, int own, int[] rows, float[] column) {
        float y0 = y[own];
        float y1 = y[own + 1];
        float y2 = y[own + 2];
        float y3 = y[own + 3];
        for (int at = 0; at < rows.length; at++) {
            int i = rows[at] * LANES;
            y[i] -= column[LANES * at] * y0;
            y[i + 1] -= column[LANES * at + 1] * y1;
            y[i + 2] -= column[LANES * at + 2] * y2;
            y[i + 3] -= column[LANES * at + 3] * y3;
        }
    }

    /** y_own −= a y_row, for each entry. */
    public void backward(float[] y, int own, int[] rows, float[] column) {
        float y0 = y[own];
        float y1 = y[own + 1];
        float y2 = y[own + 2];
        float y3 = y[own + 3];
        for (int at = 0; at < rows.length; at++) {
            int i = rows[at] * LANES;
            y0 -= column[LANES * at] * y[i];
            y1 -= column[LANES * at + 1] * y[i + 1];
            y2 -= column[LANES * at + 2] * y[i + 2];
            y3 -= column[LANES * at + 3] * y[i + 3];
        }
        y[own] = y0;
        y[own + 1] = y1;
        y[own + 2] = y2;
        y[own + 3] = y3;
    }
}
