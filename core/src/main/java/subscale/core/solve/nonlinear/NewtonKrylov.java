package subscale.core.solve.nonlinear;

import subscale.core.form.Problem;
import subscale.core.solve.linear.Fgmres;
import subscale.core.solve.linear.VectorMap;
import subscale.core.solve.linear.Vectors;

/**
 * Inexact Newton with FGMRES and a backtracking line search. The tangent is applied as a difference of residuals:
 * that is cheaper than a product with the assembled matrix, and it is current however old the preconditioner is.
 */
public final class NewtonKrylov implements Iteration {
    /** The share of the Newton step that was taken, and the residual norm there. */
    record Search(double length, double norm) {}

    static final int KRYLOV_DIMENSION = 100;
    private static final double DIFFERENCE = Math.sqrt(Math.ulp(1.0));
    private static final double FIRST_FORCING = 0.01;
    private static final double LOOSEST_FORCING = 0.1;
    /** Differences give the tangent to about seven digits, so a tighter linear solve gains nothing. */
    private static final double TIGHTEST_FORCING = 1e-6;

    private static final double SHORTEST_STEP = 1.0 / 64;

    private final Vectors vectors;
    private final Fgmres fgmres;
    private final double[] step;
    private final double[] trial;

    public NewtonKrylov(Vectors vectors) {
        this.vectors = vectors;
        fgmres = new Fgmres(vectors, KRYLOV_DIMENSION);
        step = vectors.create();
        trial = vectors.create();
    }

    @Override
    public double solve(Problem problem, double[] x, double[] r, double initialNorm) {
        double norm = initialNorm;
        double forcing = FIRST_FORCING;
        while (norm > problem.target() && problem.mayContinue()) {
            double next = iterate(problem, x, r, norm, forcing).norm();
            if (!(next < norm)) {
                return next;
            }
            forcing = forcing(next / norm);
            norm = next;
        }
        return norm;
    }

    /** Eisenstat and Walker's second choice for the linear tolerance, from the latest reduction of the residual. */
    static double forcing(double reduction) {
        return Math.max(TIGHTEST_FORCING, Math.min(LOOSEST_FORCING, 0.9 * reduction * reduction));
    }

    /** Moves x by one step and sets r to its residual. If no length lowers the norm, x is left at the shortest. */
    Search iterate(Problem problem, double[] x, double[] r, double norm, double forcing) {
        // Fields far above their own variation, as at a high pressure level, have more round-off to overcome.
        double size = Math.sqrt(Math.max(1, problem.relative(x)));
        VectorMap tangent = (direction, product) -> {
            // Relative to the fields or, from rest, to the size that the correction will have.
            double length = problem.relative(direction);
            double epsilon = DIFFERENCE * Math.max(length > 0 ? size / length : 0, norm);
            Vectors.combine(trial, x, epsilon, direction);
            problem.residual(trial, product);
            Vectors.add(product, -1, r);
            Vectors.scale(product, 1 / epsilon);
        };
        double wanted = Math.max(forcing * norm, 0.8 * problem.target());
        fgmres.solve(tangent, problem::precondition, r, step, wanted, problem::mayContinue);

        double length = 2;
        double next;
        do {
            length /= 2;
            Vectors.combine(trial, x, -length, step);
            problem.residual(trial, r);
            next = vectors.norm(r);
        } while (!(next < norm) && length > SHORTEST_STEP);
        Vectors.copy(trial, x);
        return new Search(length, next);
    }
}
