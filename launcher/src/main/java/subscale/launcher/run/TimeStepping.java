package subscale.launcher.run;

import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import subscale.core.solve.GeneralizedAlpha;
import subscale.core.solve.NonlinearSolver;
import subscale.core.solve.Phases;
import subscale.core.solve.RunFailedException;
import subscale.core.solve.State;
import subscale.core.solve.StepControl;
import subscale.core.solve.TauStep;
import subscale.io.casefile.MethodSection;
import subscale.io.casefile.SolverSection;
import subscale.launcher.observe.Diagnostics;
import subscale.launcher.observe.Moment;
import subscale.launcher.setup.Setup;
import subscale.parallel.operator.DistributedEquations;

/** Takes time steps, retrying one that does not converge. */
final class TimeStepping extends Stepping {
    /** How many steps needed more than one attempt. */
    private static final String FAILED_STEPS = "failed_steps";

    private static final String LENT_STEP = "lent_step";

    private final StepControl control;
    private final TauStep tauStep;
    private final NonlinearSolver solver;
    private final GeneralizedAlpha stepper;
    private final Diagnostics diagnostics;
    private final Health health = new Health();
    private final Phases phases;
    private final Consumer<String> log;
    private double failedSteps;

    TimeStepping(
            Setup setup, DistributedEquations equations, Diagnostics diagnostics, Phases phases, Consumer<String> log) {
        super(equations);
        this.phases = phases;
        this.log = log;
        control = setup.stepControl();
        MethodSection method = setup.input().method();
        SolverSection settings = setup.input().solver();
        solver = setup.strategy()
                .solver(equations, settings.coarseLevel(), settings.tolerance(), settings.maxIterations(), phases);
        tauStep = new TauStep(
                (method.tau() != MethodSection.Tau.STEADY && method.tau() != MethodSection.Tau.ELEMENT_VECTOR)
                        || !method.formulation().isStatic());
        stepper = new GeneralizedAlpha(equations, solver, setup.input().time().rhoInfinity(), tauStep);
        this.diagnostics = diagnostics;
    }

    @Override
    Moment start(State state) {
        Moment moment = standing(state, diagnostics.atStart(state));
        health.check(moment);
        return moment;
    }

    @Override
    Moment resume(State state, Map<String, double[]> parts) {
        health.restore(parts);
        tauStep.restore(parts.getOrDefault(LENT_STEP, new double[] {Double.POSITIVE_INFINITY})[0]);
        failedSteps = parts.getOrDefault(FAILED_STEPS, new double[1])[0];
        return super.resume(state, parts);
    }

    @Override
    void save(Moment moment, Map<String, double[]> parts) {
        super.save(moment, parts);
        health.save(parts);
        if (Double.isFinite(tauStep.lent())) {
            parts.put(LENT_STEP, new double[] {tauStep.lent()});
        }
        parts.put(FAILED_STEPS, new double[] {failedSteps});
    }

    @Override
    double stageTime(State state) {
        return stepper.stageTime(state);
    }

    @Override
    boolean hasEnded(Moment moment) {
        return control.hasEnded(moment.state());
    }

    @Override
    Map<String, Object> results() {
        Map<String, Object> results = super.results();
        results.put(FAILED_STEPS, (long) failedSteps);
        return results;
    }

    @Override
    Moment advance(Moment from) {
        phases.enter(Phases.Phase.SOLVER);
        State state = from.state();
        StepControl.Step step = control.next(state, from.measured().crossingRate());
        NonlinearSolver.Result result = stepper.advance(state, step.dt(), step.time());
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
            } else if (tauStep.lend(step.dt())) {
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
            result = stepper.advance(state, step.dt(), step.time());
            count(result.iterations());
        }
        phases.enter(Phases.Phase.DIAGNOSTICS);
        result = new NonlinearSolver.Result(true, result.iterations(), residuals, result.reduction());
        Moment moment = new Moment(
                state,
                stepper.stage(),
                stepper.stageTime(state),
                result,
                diagnostics.afterStep(stepper.stage(), from.measured().columns()));
        health.check(moment);
        return moment;
    }
}
