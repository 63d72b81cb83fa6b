package subscale.core.solve.linear;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** The solutions of K ψ = λ M ψ for small symmetric matrices, by rising λ and orthonormal in M. */
public final class Eigenfunctions {
    private final double[] values;
    private final DMatrixRMaj rows;

    public Eigenfunctions(DMatrixRMaj stiffness, DMatrixRMaj mass) {
        int n = mass.numRows;
        CholeskyDecomposition_F64<DMatrixRMaj> cholesky = DecompositionFactory_DDRM.chol(n, true);
        cholesky.decompose(mass.copy());
        DMatrixRMaj inverse = cholesky.getT(null);
        CommonOps_DDRM.invert(inverse);
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(n, true, true);
        eigen.decompose(CommonOps_DDRM.multTransB(CommonOps_DDRM.mult(inverse, stiffness, null), inverse, null));
        int[] rising = IntStream.range(0, n)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> eigen.getEigenvalue(k).real))
                .mapToInt(Integer::intValue)
                .toArray();
        values = Arrays.stream(rising)
                .mapToDouble(k -> eigen.getEigenvalue(k).real)
                .toArray();
        rows = CommonOps_DDRM.mult(
                new DMatrixRMaj(Arrays.stream(rising)
                        .mapToObj(k -> eigen.getEigenVector(k).data)
                        .toArray(double[][]::new)),
                inverse,
                null);
    }

    public double value(int mode) {
        return values[mode];
    }

    /** [mode][position]. Read only. */
    public DMatrixRMaj rows() {
        return rows;
    }
}
