package subscale.core.solve.time;

import subscale.core.form.Inputs;
import subscale.core.solve.Checkpointed;
import subscale.core.solve.nonlinear.NonlinearSolver;

/** A method that takes time steps. Methods are collective. */
public interface Integrator extends Checkpointed {
    /** Steps to a time, {@code dt} ahead up to round-off. A step that does not converge leaves the state as it was. */
    NonlinearSolver.Result advance(State state, double dt, double newTime);

    /** Tells that the initial fields disagree with their boundary values, so that the first steps must damp. */
    default void startRoughly() {}

    /** Tells that the latest step is not kept. The caller puts back the state and the saved vectors. */
    default void takeBack() {}

    /** The values at which the latest step's equations hold. */
    Inputs stage();

    /** The time that fields without a rate, such as the pressure, belong to. */
    double stageTime(State state);
}
