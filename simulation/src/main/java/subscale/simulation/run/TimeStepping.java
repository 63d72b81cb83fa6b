package subscale.simulation.run;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import subscale.core.solve.Checkpointed;
import subscale.core.solve.Phases;
import subscale.core.solve.RunFailedException;
import subscale.core.solve.nonlinear.NonlinearSolver;
import subscale.core.solve.time.Integrator;
import subscale.core.solve.time.State;
import subscale.core.solve.time.StepControl;
import subscale.core.solve.time.TauStep;
import subscale.io.casefile.sections.TimeSection;
import subscale.parallel.precondition.Solvers;
import subscale.simulation.observe.Diagnostics;
import subscale.simulation.observe.TimeLevel;

/** Takes time steps, retrying one that does not converge. */
final class TimeStepping extends Stepping {
    /** How many steps needed more than one attempt. */
    private static final String FAILED_STEPS = "failed_steps";

    private final StepControl control;
    private final TauStep tauStep;
    private final NonlinearSolver solver;
    private final Integrator integrator;
    private final Diagnostics diagnostics;
    private final BlowUpGuard guard = new BlowUpGuard();
    private final Phases phases;
    private final Consumer<String> log;
    private double failedSteps;

    TimeStepping(
            Solvers solvers,
            TimeSection time,
            TauStep tauStep,
            Diagnostics diagnostics,
            Phases phases,
            Consumer<String> log) {
        super(solvers.equations());
        this.tauStep = tauStep;
        this.diagnostics = diagnostics;
        this.phases = phases;
        this.log = log;
        control = time.control();
        solver = solvers.ofSteps(phases);
        integrator = time.integrator().factory().create(solvers.equations(), solver, time.rhoInfinity(), tauStep);
    }

    @Override
    TimeLevel start(State state) {
        TimeLevel level = standing(state, diagnostics.atStart(state));
        guard.check(level);
        return level;
    }

    @Override
    List<Checkpointed> components() {
        return List.of(this, integrator, tauStep, guard);
    }

    @Override
    public void save(Map<String, double[]> parts) {
        super.save(parts);
        parts.put(FAILED_STEPS, new double[] {failedSteps});
    }

    @Override
    public void restore(Map<String, double[]> parts) {
        super.restore(parts);
        failedSteps = parts.getOrDefault(FAILED_STEPS, new double[1])[0];
    }

    @Override
    double stageTime(State state) {
        return integrator.stageTime(state);
    }

    @Override
    boolean hasEnded(TimeLevel level) {
        return control.hasEnded(level.state());
    }

    @Override
    Map<String, Object> results() {
        Map<String, Object> results = super.results();
        results.put(FAILED_STEPS, (long) failedSteps);
        return results;
    }

    @Override
    TimeLevel advance(TimeLevel from) {
        phases.enter(Phases.Phase.SOLVER);
        State state = from.state();
        StepControl.Step step = control.next(state, from.measured().crossingRate());
        NonlinearSolver.Result result = integrator.advance(state, step.dt(), step.time());
        count(result.iterations());
        failedSteps += result.converged() ? 0 : 1;
        int residuals = result.residuals();
        for (int halvings = 0; !result.converged(); residuals += result.residuals()) {
            String fault = String.format(
                    Locale.ROOT,
                    "Step %d, of length %.6g from time %.6g, %s.",
                    state.step() + 1,
                    step.dt(),
                    state.time(),
                    Double.isFinite(result.reduction())
                            ? String.format(
                                    Locale.ROOT,
                                    "did not converge: %d residuals reduced it to %.2g",
                                    result.residuals(),
                                    result.reduction())
                            : "has a residual that is not finite (NaN or infinite)");
            if (!solver.wasFresh()) {
                log.accept(fault + " Retrying with a fresh preconditioner.");
            } else if (tauStep.switchOn(step.dt())) {
                log.accept(fault + " Retrying with the transient term in tau, which then fades.");
            } else if (halvings++ < StepControl.MOST_HALVINGS) {
                step = new StepControl.Step(step.dt() / 2, state.time() + step.dt() / 2);
                log.accept(fault + " Retrying with half the step.");
            } else {
                throw new RunFailedException(
                        fault + " Smaller steps did not help. Check that the force and the boundary values"
                                + " stay finite and moderate, then try a smaller time step or a larger"
                                + " solver.max_iterations.");
            }
            solver.discardPreconditioner();
            result = integrator.advance(state, step.dt(), step.time());
            count(result.iterations());
        }
        phases.enter(Phases.Phase.DIAGNOSTICS);
        result = new NonlinearSolver.Result(true, result.iterations(), residuals, result.reduction());
        TimeLevel level = new TimeLevel(
                state,
                integrator.stage(),
                integrator.stageTime(state),
                result,
                diagnostics.afterStep(integrator.stage(), from.measured().columns()));
        guard.check(level);
        return reached(level);
    }
}
