package subscale.core.solve.time;

import subscale.core.solve.nonlinear.Equations;
import subscale.core.solve.nonlinear.StepSolver;

/**
 * A choice of {@code time.integrator}.
 *
 * @param vectors how many vectors of unknowns it keeps in memory
 */
public record IntegratorType(String name, int vectors, Factory factory) {
    /** Makes the integrator of a run. */
    @FunctionalInterface
    public interface Factory {
        Integrator create(Equations equations, StepSolver solver, double rhoInfinity, TauStep tauStep);
    }
}
