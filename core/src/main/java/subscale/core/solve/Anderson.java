package subscale.core.solve;

import java.util.Arrays;
import subscale.core.form.Problem;

/**
 * Preconditioned fixed-point iteration with Anderson acceleration: each iterate is corrected from the mix of recent
 * ones that has the least residual. An iteration costs one residual, one preconditioning and one reduction, and
 * corrects for the nonlinearity as it goes, which suits a preconditioner that is nearly the inverse.
 */
public final class Anderson implements Iteration {
    private static final int WINDOW = 10;
    /** Keeps the mix bounded when recent residuals are nearly dependent. */
    private static final double RIDGE = 1e-12;
    /** Iterations without a new least residual after which the iteration has stalled. */
    private static final int PATIENCE = 2 * WINDOW;

    private final Vectors vectors;
    private final double[][] iterates = new double[WINDOW][0];
    private final double[][] residuals = new double[WINDOW][0];
    private final double[][] gram = new double[WINDOW][WINDOW];
    private final double[] correction;
    private final Secants secants;

    public Anderson(Vectors vectors) {
        this.vectors = vectors;
        correction = vectors.create();
        secants = new Secants(vectors);
    }

    @Override
    public void forget() {
        secants.forget();
    }

    @Override
    public double solve(Problem problem, double[] x, double[] r, double initialNorm) {
        double norm = initialNorm;
        double least = norm;
        remember(0, x, r);
        gram[0][0] = norm * norm;
        if (norm <= problem.target() || !problem.mayContinue()) {
            return norm;
        }
        secants.begin(x, r);
        for (int k = 0, idle = 0; norm > problem.target() && idle < PATIENCE && problem.mayContinue(); k++) {
            mix(k % WINDOW, Math.min(k + 1, WINDOW), x, r);
            problem.precondition(r, correction);
            Vectors.add(x, -1, correction);
            problem.residual(x, r);

            int slot = (k + 1) % WINDOW;
            remember(slot, x, r);
            double[] dots = vectors.dots(r, residuals, Math.min(k + 2, WINDOW));
            for (int j = 0; j < dots.length; j++) {
                gram[slot][j] = dots[j];
                gram[j][slot] = dots[j];
            }
            norm = Math.sqrt(dots[slot]);
            idle = norm < least ? 0 : idle + 1;
            least = Math.min(least, norm);
        }
        if (norm <= problem.target()) {
            secants.end(x, r);
        } else {
            forget();
        }
        return norm;
    }

    private void remember(int slot, double[] x, double[] r) {
        if (iterates[slot].length == 0) {
            iterates[slot] = vectors.create();
            residuals[slot] = vectors.create();
        }
        Vectors.copy(x, iterates[slot]);
        Vectors.copy(r, residuals[slot]);
    }

    /** Replaces x and r, the newest pair, by the mix with weights that sum to one and the least residual. */
    private void mix(int newest, int count, double[] x, double[] r) {
        double[] ones = new double[count];
        Arrays.fill(ones, 1);
        double[] weights = Gram.solve(gram, ones, RIDGE);
        double total = Arrays.stream(weights).sum();
        for (int j = 0; j < weights.length; j++) {
            if (j != newest) {
                double weight = weights[j] / total;
                addDifference(x, weight, iterates[j], iterates[newest]);
                addDifference(r, weight, residuals[j], residuals[newest]);
            }
        }
    }

    // Differences leave fixed entries exactly as they are.
    private static void addDifference(double[] y, double weight, double[] a, double[] b) {
        for (int i = 0; i < y.length; i++) {
            y[i] += weight * (a[i] - b[i]);
        }
    }
}
