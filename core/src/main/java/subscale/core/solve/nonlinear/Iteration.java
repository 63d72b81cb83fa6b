package subscale.core.solve.nonlinear;

import subscale.core.solve.linear.Vectors;

/** A way to drive a residual to zero with a fixed preconditioner. */
public interface Iteration {
    /** What an iteration works on, and when it must stop. */
    interface Problem {
        void residual(double[] x, double[] r);

        void precondition(double[] r, double[] correction);

        /** The length of a vector of unknowns in which each field counts against its own size. */
        double relative(double[] x);

        /** The residual norm to reach. */
        double target();

        /** Whether another residual may be evaluated. */
        boolean mayContinue();
    }

    /**
     * Improves x in place and returns the norm of its residual. The last residual evaluated is that of the result.
     *
     * @param r the residual of x on entry; overwritten
     */
    double solve(Problem problem, double[] x, double[] r, double norm);

    /** Drops what earlier solves have taught it, because the equations have changed. */
    default void forget() {}

    /** This iteration, followed by a sturdier one if it stalls. That one starts from the better of start and stall. */
    default Iteration orElse(Iteration fallback, Vectors vectors) {
        Iteration first = this;
        double[] start = vectors.create();
        return new Iteration() {
            @Override
            public double solve(Problem problem, double[] x, double[] r, double initialNorm) {
                Vectors.copy(x, start);
                double norm = first.solve(problem, x, r, initialNorm);
                if (norm <= problem.target() || !problem.mayContinue()) {
                    return norm;
                }
                if (!(norm < initialNorm)) {
                    Vectors.copy(start, x);
                }
                problem.residual(x, r);
                return fallback.solve(problem, x, r, vectors.norm(r));
            }

            @Override
            public void forget() {
                first.forget();
                fallback.forget();
            }
        };
    }
}
