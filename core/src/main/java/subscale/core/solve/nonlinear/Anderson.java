package subscale.core.solve.nonlinear;

import subscale.core.form.Problem;
import subscale.core.solve.linear.Vectors;

/**
 * Preconditioned fixed-point iteration with Anderson acceleration: each iterate is corrected from the mix of recent
 * ones that has the least residual. An iteration costs one residual, one preconditioning and one reduction, and
 * corrects for the nonlinearity as it goes, which suits a preconditioner that is nearly the inverse.
 */
public final class Anderson implements Iteration {

    /** Iterations without a new least residual after which the iteration has stalled. */
    private static final int PATIENCE = 2 * RecentIterates.WINDOW;

    private final RecentIterates recent;
    private final double[] correction;
    private final Secants secants;

    public Anderson(Vectors vectors) {
        recent = new RecentIterates(vectors);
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
        recent.restart(x, r, norm);
        if (norm <= problem.target() || !problem.mayContinue()) {
            return norm;
        }
        secants.begin(x, r);
        for (int idle = 0; norm > problem.target() && idle < PATIENCE && problem.mayContinue(); ) {
            recent.mix(x, r);
            problem.precondition(r, correction);
            Vectors.add(x, -1, correction);
            problem.residual(x, r);

            norm = recent.add(x, r);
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
}
