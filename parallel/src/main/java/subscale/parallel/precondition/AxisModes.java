package subscale.parallel.precondition;

import subscale.core.kernel.AxisTable;

/** The modes of one direction of a box, in which the one-dimensional matrices are diagonal or nearly so. */
interface AxisModes {
    /**
     * For each mode, the real and the imaginary part of the diagonal of the matrix ∫ test trial. The tables are of the
     * whole axis, or of one of its ends.
     */
    double[][] diagonal(AxisTable test, int testOrder, AxisTable trial, int trialOrder);

    /** The Fourier modes of a uniform periodic basis, which diagonalise every matrix exactly. */
    static double[][] circulant(AxisTable test, int testOrder, AxisTable trial, int trialOrder) {
        int n = test.basis().functions();
        double[][] diagonal = new double[2][n];
        for (int a = 0; a < test.functions(); a++) {
            for (int b = 0; b < test.functions(); b++) {
                double entry = 0;
                for (int q = 0; q < test.points(); q++) {
                    entry += test.product(trial, testOrder, trialOrder, 0, q, a, b);
                }
                for (int k = 0; k < n; k++) {
                    diagonal[0][k] += entry * Math.cos(2 * Math.PI * k * (b - a) / n);
                    diagonal[1][k] += entry * Math.sin(2 * Math.PI * k * (b - a) / n);
                }
            }
        }
        return diagonal;
    }
}
