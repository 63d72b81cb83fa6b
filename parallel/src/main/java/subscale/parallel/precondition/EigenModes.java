package subscale.parallel.precondition;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import subscale.core.kernel.AxisTable;
import subscale.core.solve.linear.Eigenfunctions;
import subscale.core.spline.Basis;
import subscale.core.spline.Rule;

/**
 * The sines and cosines of one direction of divergence-conforming spaces. The raised basis has the orthonormal
 * eigenfunctions of ∫ψ′ψ′ against ∫ψψ, and the lower one has their derivatives, which are orthogonal too. Mass matrices
 * and the divergence are then diagonal. Mode 0 is the constant, and modes that a basis lacks are zero.
 */
final class EigenModes implements AxisModes {
    /** [mode][position]. */
    private final DMatrixRMaj raised;

    private final DMatrixRMaj lowered;

    /** {@code held} tells whether the raised function at the lower and the upper end is fixed. */
    EigenModes(Basis basis, boolean heldBelow, boolean heldAbove) {
        int n = basis.functions();
        AxisTable high = new AxisTable(basis, Rule.gauss(basis.degree() + 1), 0, basis.elements());
        AxisTable low = high.lowered();
        int from = heldBelow ? 1 : 0;
        int to = heldAbove ? n - 1 : n;
        raised = new DMatrixRMaj(n, n);
        CommonOps_DDRM.insert(
                new Eigenfunctions(
                                CommonOps_DDRM.extract(high.matrix(high, 1, 1), from, to, from, to),
                                CommonOps_DDRM.extract(high.matrix(high, 0, 0), from, to, from, to))
                        .rows(),
                raised,
                heldBelow || heldAbove ? 1 : 0,
                from);
        DMatrixRMaj lowMass = low.matrix(low, 0, 0);
        int gaps = basis.isPeriodic() ? 0 : 1;
        lowMass.add(0, 0, gaps);
        lowered = new DMatrixRMaj(n, n);
        CommonOps_DDRM.solve(lowMass, CommonOps_DDRM.multTransB(low.matrix(high, 0, 1), raised, null), lowered);
        CommonOps_DDRM.transpose(lowered);
        boolean closed = basis.isPeriodic() || (heldBelow && heldAbove);
        for (int i = 0; i < n; i++) {
            lowered.set(0, i, closed && i >= gaps ? 1 : 0);
        }
        CommonOps_DDRM.multRows(
                Arrays.stream(diagonal(lowered, lowMass, lowered))
                        .map(square -> square > 0 ? 1 / Math.sqrt(square) : 0)
                        .toArray(),
                lowered);
    }

    /** The diagonal of L A Rᵀ. */
    private static double[] diagonal(DMatrixRMaj left, DMatrixRMaj a, DMatrixRMaj right) {
        DMatrixRMaj terms = CommonOps_DDRM.mult(left, a, null);
        CommonOps_DDRM.elementMult(terms, right);
        return CommonOps_DDRM.sumRows(terms, null).data;
    }

    /** The coefficients of each mode, as [mode][position]. */
    double[][] modes(boolean ofLower) {
        return (ofLower ? lowered : raised).get2DData();
    }

    @Override
    public double[][] diagonal(AxisTable test, int testOrder, AxisTable trial, int trialOrder) {
        return new double[][] {
            diagonal(
                    test.isLowered() ? lowered : raised,
                    test.matrix(trial, testOrder, trialOrder),
                    trial.isLowered() ? lowered : raised),
            new double[raised.numRows]
        };
    }
}
