package subscale.core.solve.time;

import subscale.core.form.Inputs;
import subscale.core.solve.Checkpointed;
import subscale.core.solve.nonlinear.NonlinearSolver;

/** A method that takes time steps. Methods are collective. */
public interface Integrator extends Checkpointed {
    /** Steps to a time, {@code dt} ahead up to round-off. A step that does not converge leaves the state as it was. */
    NonlinearSolver.Result advance(State state, double dt, double newTime);

    /** The values at which the latest step's equations hold. */
    Inputs stage();

    /** The time that fields without a rate, such as the pressure, belong to. */
    double stageTime(State state);
}
