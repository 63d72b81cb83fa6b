package subscale.core.solve.linear;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * A fixed number of Richardson steps with the lengths of Chebyshev. Unlike a Krylov method it is linear in the
 * right-hand side, and needs no reduction.
 */
public final class Chebyshev {
    private static final int ARNOLDI_STEPS = 16;

    /** Ritz values lie inside the spectrum, and beyond its upper end the polynomial grows fast. */
    private static final double MARGIN = 1.05;

    private static final int MOST_STEPS = 12;

    private final VectorMap a;
    private final VectorMap preconditioner;
    private final double[] lengths;
    private final double[] residual;
    private final double[] step;

    /**
     * Takes as many steps as leave a share {@code error} of any error. The eigenvalues of the preconditioned matrix
     * must lie near the positive axis; their range is estimated from {@code probe}, a rough vector with current ghosts.
     */
    public Chebyshev(Vectors vectors, VectorMap a, VectorMap preconditioner, double[] probe, double error) {
        this.a = a;
        this.preconditioner = preconditioner;
        residual = vectors.create();
        step = vectors.create();
        DoubleSummaryStatistics ritz = ritzValues(vectors, probe);
        double upper = MARGIN * ritz.getMax();
        double lower = Math.max(ritz.getMin(), upper / (MOST_STEPS * MOST_STEPS));
        double root = Math.sqrt(upper / lower);
        int steps = (int) Math.min(MOST_STEPS, Math.ceil(Math.log(2 / error) / Math.log((root + 1) / (root - 1))));
        lengths = IntStream.range(0, Math.max(1, steps))
                .mapToDouble(
                        k -> 2 / (upper + lower + (upper - lower) * Math.cos(Math.PI * (k + 0.5) / Math.max(1, steps))))
                .toArray();
    }

    /** The real parts of the Ritz values of A P⁻¹, which works on residuals and so never sees a null space of A. */
    private DoubleSummaryStatistics ritzValues(Vectors vectors, double[] probe) {
        double[][] basis = new double[ARNOLDI_STEPS + 1][vectors.length()];
        DMatrixRMaj hessenberg = new DMatrixRMaj(ARNOLDI_STEPS + 1, ARNOLDI_STEPS);
        a.apply(probe, basis[0]);
        Vectors.scale(basis[0], 1 / vectors.norm(basis[0]));
        int size = 0;
        // A small space is exhausted early, and what is then left of a new vector is round-off.
        for (double left = 1; size < ARNOLDI_STEPS && left > 1e-3; size++) {
            double[] next = basis[size + 1];
            preconditioner.apply(basis[size], step);
            a.apply(step, next);
            for (int j = 0; j <= size; j++) {
                hessenberg.set(j, size, vectors.dot(next, basis[j]));
                Vectors.add(next, -hessenberg.get(j, size), basis[j]);
            }
            left = vectors.norm(next);
            hessenberg.set(size + 1, size, left);
            Vectors.scale(next, 1 / left);
        }
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, false, false);
        eigen.decompose(CommonOps_DDRM.extract(hessenberg, 0, size, 0, size));
        return IntStream.range(0, size)
                .mapToDouble(k -> eigen.getEigenvalue(k).real)
                .summaryStatistics();
    }

    /** How many times a solve applies the preconditioner. */
    public int steps() {
        return lengths.length;
    }

    /** Sets x to the approximate solution of A x = b. */
    public void solve(double[] b, double[] x) {
        Arrays.fill(x, 0);
        for (int k = 0; k < lengths.length; k++) {
            if (k > 0) {
                a.apply(x, residual);
                Vectors.combine(residual, b, -1, residual);
            }
            preconditioner.apply(k > 0 ? residual : b, step);
            Vectors.add(x, lengths[k], step);
        }
    }
}
