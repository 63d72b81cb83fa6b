package subscale.launcher.run;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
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
import subscale.launcher.observe.Walls;
import subscale.launcher.setup.Setup;
import subscale.parallel.operator.DistributedEquations;

/** Takes a run from one moment to the next, retrying a step that does not converge. Methods are collective. */
final class Stepping {
    private static final String MEASURED = "measured.";
    private static final String CROSSING_RATE = "crossing_rate";
    private static final NonlinearSolver.Result NO_SOLVE = new NonlinearSolver.Result(true, 0, 0, 0);

    private final StepControl control;
    private final NonlinearSolver solver;
    private final GeneralizedAlpha stepper;
    private final Diagnostics diagnostics;
    private final Health health = new Health();
    private final Phases phases;
    private final Consumer<String> log;
    private double failedSteps;

    Stepping(Setup setup, DistributedEquations equations, Walls walls, Phases phases, Consumer<String> log) {
        this.phases = phases;
        this.log = log;
        control = setup.stepControl();
        SolverSection settings = setup.input().solver();
        solver = setup.strategy().solver(equations, settings.tolerance(), settings.maxIterations(), phases);
        stepper = new GeneralizedAlpha(equations, solver, setup.input().time().rhoInfinity());
        diagnostics = new Diagnostics(setup, equations.domain(), walls);
    }

    Moment start(State state) {
        Moment moment = standing(state, diagnostics.atStart(state));
        health.check(moment);
        return moment;
    }

    /** The moment at which {@link #save} made the parts. */
    Moment resume(State state, Map<String, double[]> parts) {
        health.restore(parts);
        failedSteps = parts.getOrDefault("failed_steps", new double[1])[0];
        Map<String, Double> columns = new LinkedHashMap<>();
        parts.forEach((name, value) -> {
            if (name.startsWith(MEASURED)) {
                columns.put(name.substring(MEASURED.length()), value[0]);
            }
        });
        return standing(state, new Diagnostics.Values(columns, Objects.requireNonNull(parts.get(CROSSING_RATE))[0], 0));
    }

    private Moment standing(State state, Diagnostics.Values measured) {
        // A step of zero makes τ_M, and so the fine-scale velocity, zero.
        Inputs stage = state.inputs().with(Level.RATE, state.rates()).stepping(0, 1, 0);
        return new Moment(state, stage, stepper.stageTime(state), NO_SOLVE, measured);
    }

    void save(Moment moment, Map<String, double[]> parts) {
        health.save(parts);
        parts.put("failed_steps", new double[] {failedSteps});
        parts.put(CROSSING_RATE, new double[] {moment.measured().crossingRate()});
        moment.measured().columns().forEach((name, value) -> parts.put(MEASURED + name, new double[] {value}));
    }

    boolean hasEnded(Moment moment) {
        return control.hasEnded(moment.state());
    }

    /** How many steps needed more than one attempt. */
    long failedSteps() {
        return (long) failedSteps;
    }

    Moment advance(Moment from) {
        phases.enter(Phases.Phase.SOLVER);
        State state = from.state();
        StepControl.Step step = control.next(state, from.measured().crossingRate());
        NonlinearSolver.Result result = stepper.advance(state, step.dt(), step.time());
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
        }
        phases.enter(Phases.Phase.DIAGNOSTICS);
        result = new NonlinearSolver.Result(true, result.iterations(), residuals, result.reduction());
        Moment moment = new Moment(
                state, stepper.stage(), stepper.stageTime(state), result, diagnostics.afterStep(stepper.stage()));
        health.check(moment);
        return moment;
    }
}
