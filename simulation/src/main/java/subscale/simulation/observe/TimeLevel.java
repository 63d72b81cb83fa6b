package subscale.simulation.observe;

import subscale.core.form.Inputs;
import subscale.core.solve.nonlinear.NonlinearSolver;
import subscale.core.solve.time.State;
import subscale.core.solve.time.StepControl;

/**
 * A run just after a step.
 *
 * @param stage the values at which the step's equations hold; at step 0 the initial fields, with no fine scales
 * @param stageTime the time that the pressure belongs to
 * @param measured the columns of the history that describe the flow
 */
public record TimeLevel(
        State state, Inputs stage, double stageTime, NonlinearSolver.Result solve, Measurements measured) {
    /** Whether the latest residual is that of this level, so that its reactions can be read. */
    public boolean isSolved() {
        return solve.residuals() > 0;
    }

    /** Whether this is the start, or the first step at or past a multiple of an interval. */
    boolean hasPassedMultipleOf(double interval) {
        double slack = StepControl.SLACK * state.dt();
        double due = Math.floor((state.time() + slack) / interval) * interval;
        return state.step() == 0 || due > state.time() - state.dt() + slack;
    }

    /** Whether the run has reached a time, up to round-off. */
    public boolean hasReached(double time) {
        return state.time() >= time - StepControl.SLACK * state.dt();
    }
}
