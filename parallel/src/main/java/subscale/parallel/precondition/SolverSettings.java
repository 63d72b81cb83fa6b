package subscale.parallel.precondition;

import subscale.core.space.RankShare;

/**
 * How the equations of a step, or of a steady iteration, are solved.
 *
 * @param coarseLevel whether a preconditioner may use one
 * @param tolerance the reduction of the residual at which a solve has converged
 * @param cheapSteps whether most steps will take one correction
 */
public record SolverSettings(
        PreconditionerType preconditioner,
        boolean coarseLevel,
        boolean steady,
        double tolerance,
        int mostResiduals,
        boolean cheapSteps) {
    /** The vectors of Anderson iteration and of Newton's method with FGMRES, at most. */
    private static final int ANDERSON_VECTORS = 36;

    private static final int NEWTON_VECTORS = 126;

    public String description() {
        return (steady
                        ? "Steady Newton-FGMRES"
                        : preconditioner.isNearlyExact() ? "Anderson iteration" : "Newton-FGMRES")
                + " with " + preconditioner.description();
    }

    public double bytes(RankShare share) {
        return preconditioner.bytes(share)
                + share.vectors(preconditioner.isNearlyExact() ? ANDERSON_VECTORS : NEWTON_VECTORS);
    }
}
