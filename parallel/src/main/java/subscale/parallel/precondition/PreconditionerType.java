package subscale.parallel.precondition;

import java.util.Optional;
import subscale.core.form.Problem;
import subscale.core.geometry.Mesh;
import subscale.core.solve.linear.Preconditioner;
import subscale.core.space.RankShare;
import subscale.parallel.operator.DistributedEquations;

/** A choice of {@code solver.preconditioner}. */
public interface PreconditionerType {
    String name();

    /** Its name in the header of a run. */
    default String description() {
        return "the " + name() + " preconditioner";
    }

    /** What it needs that a problem does not have. */
    Optional<String> lack(Mesh mesh, Problem problem);

    /** Whether {@code auto} may choose it where it lacks nothing. */
    default boolean isFast(Mesh mesh, boolean steady) {
        return true;
    }

    /** Whether it is so near the inverse that Anderson iteration beats Newton's method. */
    boolean isNearlyExact();

    /** Whether it takes the means of the tangent's coefficients along a direction. */
    default boolean averagesAlong(Mesh mesh, int direction) {
        return false;
    }

    /** The largest 2ΩΔt of a rotating frame at which one application is still near the inverse. */
    default double mostTurn() {
        return Double.POSITIVE_INFINITY;
    }

    double bytes(RankShare share);

    /** Collective. */
    Preconditioner create(DistributedEquations equations, SolverSettings settings);

    /**
     * For each local point, the rate of diffusion that acts along two directions at once, if the preconditioner takes
     * the directions in turn and so corrects too little there. Otherwise empty. Collective.
     */
    default double[] cornerRates(DistributedEquations equations) {
        return new double[0];
    }
}
