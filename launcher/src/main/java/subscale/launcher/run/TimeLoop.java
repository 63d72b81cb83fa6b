package subscale.launcher.run;

import java.util.Locale;
import java.util.function.Consumer;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.solve.GeneralizedAlpha;
import subscale.core.solve.NonlinearSolver;
import subscale.core.solve.Phases;
import subscale.core.solve.RunFailedException;
import subscale.core.solve.State;
import subscale.core.solve.StepControl;
import subscale.io.casefile.SolverSection;
import subscale.launcher.observe.Diagnostics;
import subscale.launcher.observe.Moment;
import subscale.launcher.setup.Setup;
import subscale.parallel.operator.DistributedEquations;

/** Steps a run from its state to the end time, and shows each step to the observers. */
final class TimeLoop {
    /** Time left is estimated from about this many recent steps, so that warm-up is soon forgotten. */
    private static final int MEMORY = 50;

    private final StepControl control;
    private final GeneralizedAlpha stepper;
    private final Diagnostics diagnostics;
    private final Phases phases;
    private final Console console;
    private double secondsPerStep;
    private long steps;

    TimeLoop(Setup setup, DistributedEquations equations, Phases phases, Console console) {
        this.phases = phases;
        this.console = console;
        control = setup.stepControl();
        SolverSection settings = setup.input().solver();
        NonlinearSolver solver =
                setup.strategy().solver(equations, settings.tolerance(), settings.maxIterations(), phases);
        stepper = new GeneralizedAlpha(equations, solver, setup.input().time().rhoInfinity());
        diagnostics = new Diagnostics(setup, equations);
    }

    /** Returns the last moment. */
    Moment run(State state, Consumer<Moment> observers) {
        // A step of zero makes τ_M, and so the fine-scale velocity, zero.
        Inputs initial = state.inputs().with(Level.RATE, state.rates()).stepping(0, 1, 0);
        Moment moment = new Moment(
                state, initial, state.time(), new NonlinearSolver.Result(true, 0, 0, 0), diagnostics.atStart(state));
        observers.accept(moment);
        while (!control.hasEnded(state)) {
            long started = System.nanoTime();
            moment = advance(state, control.next(state, moment.measured().crossingRate()));
            observers.accept(moment);
            showProgress(moment, (System.nanoTime() - started) / 1e9);
        }
        return moment;
    }

    private Moment advance(State state, StepControl.Step step) {
        phases.enter(Phases.Phase.SOLVER);
        NonlinearSolver.Result result = stepper.advance(state, step.dt(), step.time());
        if (!result.converged()) {
            throw new RunFailedException(String.format(
                    Locale.ROOT,
                    "Step %d, from time %.6g, did not converge: after %d residuals the residual was %.2g times its"
                            + " first value. Try a smaller time step, or raise solver.max_iterations.",
                    state.step() + 1,
                    state.time(),
                    result.residuals(),
                    result.reduction()));
        }
        phases.enter(Phases.Phase.DIAGNOSTICS);
        return new Moment(
                state, stepper.stage(), stepper.stageTime(state), result, diagnostics.afterStep(stepper.stage()));
    }

    private void showProgress(Moment moment, double seconds) {
        State state = moment.state();
        steps++;
        secondsPerStep += (seconds - secondsPerStep) / Math.min(1 + steps / 4.0, MEMORY);
        double left = secondsPerStep * (control.end() - state.time()) / state.dt();
        console.progress(
                state.step(),
                state.time(),
                control.end(),
                moment.measured().crossingRate() * state.dt(),
                moment.solve().iterations(),
                left);
    }
}
