package subscale.core.solve;

/** A way to drive a residual to zero with a fixed preconditioner. */
public interface Iteration {
    /** What an iteration works on, and when it must stop. */
    interface Problem {
        void residual(double[] x, double[] r);

        void precondition(double[] r, double[] correction);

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

    /** This iteration, followed by a sturdier one if it stalls. That one starts from the better of start and stall. */
    default Iteration orElse(Iteration fallback, Vectors vectors) {
        double[] start = vectors.create();
        return (problem, x, r, initialNorm) -> {
            Vectors.copy(x, start);
            double norm = solve(problem, x, r, initialNorm);
            if (norm <= problem.target() || !problem.mayContinue()) {
                return norm;
            }
            if (!(norm < initialNorm)) {
                Vectors.copy(start, x);
            }
            problem.residual(x, r);
            return fallback.solve(problem, x, r, vectors.norm(r));
        };
    }
}
