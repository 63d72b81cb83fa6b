package subscale.core.solve.nonlinear;

import subscale.core.solve.linear.Vectors;

/**
 * What the latest solves of a sequence did: how far each moved x, and how much that changed the residual. The part of
 * a new residual that those changes can explain is removed without an evaluation. For short time steps that amounts
 * to an extrapolation of high order, and for long ones it fades by itself.
 */
final class Secants {
    private static final int KEPT = 4;
    private static final double RIDGE = 1e-10;

    private final Vectors vectors;
    private final double[][] moves = new double[KEPT][0];
    private final double[][] changes = new double[KEPT][0];
    private final double[][] gram = new double[KEPT][KEPT];
    private int count;
    private int next;

    Secants(Vectors vectors) {
        this.vectors = vectors;
    }

    void forget() {
        count = 0;
        next = 0;
    }

    /** Moves x, and sets r to what its residual should then be. The solve must end with {@link #end}. */
    void begin(double[] x, double[] r) {
        double[] weights = weights(r);
        if (moves[next].length == 0) {
            moves[next] = vectors.create();
            changes[next] = vectors.create();
        }
        double oldest = next < weights.length ? weights[next] : 0;
        removeAndReplace(x, oldest, moves[next]);
        removeAndReplace(r, oldest, changes[next]);
        for (int j = 0; j < weights.length; j++) {
            if (j != next) {
                Vectors.add(x, -weights[j], moves[j]);
                Vectors.add(r, -weights[j], changes[j]);
            }
        }
    }

    private static void removeAndReplace(double[] y, double weight, double[] old) {
        for (int i = 0; i < y.length; i++) {
            double start = y[i];
            y[i] -= weight == 0 ? 0 : weight * old[i];
            old[i] = start;
        }
    }

    /** Takes the result of a solve, and its residual. */
    void end(double[] x, double[] r) {
        Vectors.add(moves[next], -1, x);
        Vectors.add(changes[next], -1, r);
        count = Math.max(count, next + 1);
        double[] dots = vectors.dots(changes[next], changes, count);
        for (int j = 0; j < count; j++) {
            gram[next][j] = dots[j];
            gram[j][next] = dots[j];
        }
        next = (next + 1) % KEPT;
    }

    private double[] weights(double[] r) {
        return count == 0 ? new double[0] : Gram.solve(gram, vectors.dots(r, changes, count), RIDGE);
    }
}
