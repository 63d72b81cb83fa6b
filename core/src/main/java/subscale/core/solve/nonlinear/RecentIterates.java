package subscale.core.solve.nonlinear;

import java.util.Arrays;
import subscale.core.solve.linear.Vectors;

/** The latest iterates of a solve with their residuals, from which a better one can be mixed. */
final class RecentIterates {
    static final int WINDOW = 10;

    /** Keeps the mix bounded when recent residuals are nearly dependent. */
    private static final double RIDGE = 1e-12;

    private final Vectors vectors;
    private final double[][] iterates = new double[WINDOW][0];
    private final double[][] residuals = new double[WINDOW][0];
    private final double[][] gram = new double[WINDOW][WINDOW];
    private int added;

    RecentIterates(Vectors vectors) {
        this.vectors = vectors;
    }

    /** Drops all pairs but this one, whose residual has a known norm. */
    void restart(double[] x, double[] r, double norm) {
        remember(0, x, r);
        gram[0][0] = norm * norm;
        added = 1;
    }

    /** Adds a pair, and returns the norm of its residual. */
    double add(double[] x, double[] r) {
        int slot = added++ % WINDOW;
        remember(slot, x, r);
        double[] dots = vectors.dots(r, residuals, Math.min(added, WINDOW));
        for (int j = 0; j < dots.length; j++) {
            gram[slot][j] = dots[j];
            gram[j][slot] = dots[j];
        }
        return Math.sqrt(dots[slot]);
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
    void mix(double[] x, double[] r) {
        int newest = (added - 1) % WINDOW;
        double[] ones = new double[Math.min(added, WINDOW)];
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
