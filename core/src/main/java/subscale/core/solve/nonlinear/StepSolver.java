package subscale.core.solve.nonlinear;

import java.util.Optional;
import java.util.function.Function;
import subscale.core.form.Inputs;
import subscale.core.solve.Checkpointed;

/** Solves the equations of one time step after another. Methods are collective. */
public interface StepSolver extends Checkpointed {
    /**
     * Improves x, which on entry holds the unchanged fields with the new boundary values.
     *
     * @param inputs gives the values at which the equations are evaluated for a given x
     * @param guess a better start, if the caller has one
     */
    NonlinearSolver.Result solve(Function<double[], Inputs> inputs, double[] x, Optional<double[]> guess);

    default NonlinearSolver.Result solve(Function<double[], Inputs> inputs, double[] x) {
        return solve(inputs, x, Optional.empty());
    }

    /** The same for a time step of this length, which follows the one before. */
    default NonlinearSolver.Result step(
            double dt, Function<double[], Inputs> inputs, double[] x, Optional<double[]> guess) {
        return solve(inputs, x, guess);
    }

    /** Whether the latest solve started with a rebuild. */
    boolean wasFresh();

    /** Makes the next solve start with a rebuild. */
    void discardPreconditioner();

    /** The same, and tells that the latest solves say nothing of the next: a step is taken again. */
    default void restart() {
        discardPreconditioner();
    }
}
