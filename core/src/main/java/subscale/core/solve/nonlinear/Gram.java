package subscale.core.solve.nonlinear;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Solves the normal equations of a small least-squares problem. */
final class Gram {
    private Gram() {}

    /**
     * Solves with the leading block of a matrix of dot products, as large as the right-hand side.
     *
     * @param ridge the share added to the diagonal, which bounds the answer when the vectors are nearly dependent
     * @return the weights; none if they are not finite
     */
    static double[] solve(double[][] gram, double[] right, double ridge) {
        int count = right.length;
        DMatrixRMaj cosines = new DMatrixRMaj(count, count);
        DMatrixRMaj scaled = new DMatrixRMaj(count, 1);
        double[] norms = IntStream.range(0, count)
                .mapToDouble(i -> Math.sqrt(gram[i][i]))
                .toArray();
        for (int i = 0; i < count; i++) {
            scaled.set(i, right[i] / norms[i]);
            for (int j = 0; j < count; j++) {
                cosines.set(i, j, gram[i][j] / norms[i] / norms[j] + (i == j ? ridge : 0));
            }
        }
        DMatrixRMaj solution = new DMatrixRMaj(count, 1);
        boolean solved = CommonOps_DDRM.solve(cosines, scaled, solution);
        double[] weights = IntStream.range(0, count)
                .mapToDouble(i -> solution.get(i) / norms[i])
                .toArray();
        return solved && Arrays.stream(weights).allMatch(Double::isFinite) ? weights : new double[0];
    }
}
