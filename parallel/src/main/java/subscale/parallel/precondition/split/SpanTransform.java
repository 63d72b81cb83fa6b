package subscale.parallel.precondition.split;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import subscale.core.codegen.Backend;
import subscale.core.codegen.Contraction;
import subscale.core.codegen.RowLoop;

/**
 * Multiplies many columns by one square matrix, across SIMD lanes. For a few hundred rows or fewer that costs much less
 * than the factors of a plane, so a fast transform would gain nothing, and any spacing or end condition is served.
 */
final class SpanTransform {
    /** The rows that one pass reads. */
    private static final int INPUTS = 4;

    private final int rows;
    private final RowLoop loop;
    /** [pass][row][input]. */
    private final double[] weights;

    SpanTransform(DMatrixRMaj matrix, Backend backend) {
        rows = matrix.numRows;
        loop = new Contraction(rows, INPUTS, false, true, backend).loop();
        weights = new double[paddedRows(rows) * rows];
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < rows; column++) {
                weights[(column / INPUTS * rows + row) * INPUTS + column % INPUTS] = matrix.get(row, column);
            }
        }
    }

    /** The rows that the arrays must have. */
    static int paddedRows(int rows) {
        return (rows + INPUTS - 1) / INPUTS * INPUTS;
    }

    /** Both arrays are [row][column], with a multiple of {@link Backend#lanes()} columns. */
    void apply(double[] in, double[] out, int columns) {
        Arrays.fill(out, 0);
        for (int first = 0; first < rows && columns > 0; first += INPUTS) {
            loop.run(in, first * columns, columns, out, 0, columns, weights, first * rows, columns);
        }
    }
}
