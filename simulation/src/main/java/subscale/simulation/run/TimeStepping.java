package subscale.simulation.run;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.physics.Flow;
import subscale.core.solve.Checkpointed;
import subscale.core.solve.Phases;
import subscale.core.solve.RunFailedException;
import subscale.core.solve.nonlinear.NonlinearSolver;
import subscale.core.solve.nonlinear.StepSolver;
import subscale.core.solve.time.Integrator;
import subscale.core.solve.time.LookAhead;
import subscale.core.solve.time.State;
import subscale.core.solve.time.StepControl;
import subscale.core.solve.time.TauStep;
import subscale.core.solve.time.Undo;
import subscale.io.casefile.sections.TimeSection;
import subscale.parallel.precondition.Solvers;
import subscale.simulation.observe.Diagnostics;
import subscale.simulation.observe.TimeLevel;
import subscale.simulation.setup.Setup;
import subscale.simulation.setup.Start;

/** Takes time steps. One that does not converge, or that overshoots the Courant number, is taken again. */
final class TimeStepping extends Stepping {
    /** How many steps needed more than one attempt. */
    private static final String FAILED_STEPS = "failed_steps";

    /** The projection of a start is a step of this share of a usual one, in which nothing but the pressure acts. */
    private static final double INSTANT = 1e-5;

    /** A dynamic u′ cancels the rate of the large scales, so a step loses digits as it gets shorter. */
    private static final double DYNAMIC_INSTANT = 0.05;

    private static final int MOST_RETAKES = 8;

    private final StepControl control;
    private final Optional<LookAhead> lookAhead;
    private final Optional<Field> velocity;
    private final Undo undo;
    private final TauStep tauStep;
    private final StepSolver solver;
    private final Integrator integrator;
    private final Diagnostics diagnostics;
    private final BlowUpGuard guard = new BlowUpGuard();
    private final Phases phases;
    private final Consumer<String> log;
    private double failedSteps;

    TimeStepping(
            Solvers solvers,
            Setup setup,
            TimeSection time,
            Diagnostics diagnostics,
            Phases phases,
            Consumer<String> log) {
        super(solvers.equations());
        tauStep = new TauStep(setup.tauRule());
        this.diagnostics = diagnostics;
        this.phases = phases;
        this.log = log;
        control = setup.cheapSteps() ? time.control().steadier() : time.control();
        solver = setup.cheapSteps() ? solvers.ofCheapSteps(phases) : solvers.ofSteps(phases);
        integrator = time.integrator().factory().create(solvers.equations(), solver, time.rhoInfinity(), tauStep);
        lookAhead = control.isAdaptive()
                ? Optional.of(new LookAhead(setup.mesh(), setup.problem(), time.end()))
                : Optional.empty();
        velocity = setup.model().flow().map(Flow::velocity);
        undo = new Undo(integrator);
    }

    @Override
    TimeLevel start(Start start) {
        State state = new State(start.values());
        if (start.rough()) {
            integrator.startRoughly();
            log.accept("The start disagrees with its boundary values or its flow rate, so the first steps are damped.");
        }
        start.toProject().ifPresent(given -> project(state, given));
        TimeLevel level = standing(state, diagnostics.atStart(state));
        guard.check(level);
        tauStep.follow(level.measured().undampedRate(), state.dt());
        return level;
    }

    /** Replaces the velocity by the nearest one to that given which meets the model's own continuity equation. */
    private void project(State state, double[] given) {
        double rate = diagnostics.atStart(state).crossingRate();
        // A fluid at rest has no divergence, and must stay at rest for the choice of the first step.
        if (rate == 0) {
            return;
        }

        double dt =
                (equations().memory().isPresent() ? DYNAMIC_INSTANT : INSTANT) * Math.min(control.largest(), 1 / rate);
        double[] x = state.values().clone();
        double[] rates = new double[x.length];
        Inputs instant = new Inputs().with(Level.RATE, rates).over(dt, 1).stepping(dt, 1, 1 / dt);
        boolean converged = solver.solve(
                        next -> {
                            Arrays.setAll(rates, i -> (next[i] - given[i]) / dt);
                            return instant.with(Level.STATE, next).with(Level.END, next);
                        },
                        x)
                .converged();
        solver.restart();
        if (converged) {
            equations().domain().copy(velocity.orElseThrow(), x, state.values());
        } else {
            integrator.startRoughly();
            log.accept("The projection of the start did not converge; the damped first steps take its place.");
        }
    }

    @Override
    List<Checkpointed> components() {
        return List.of(this, solver, integrator, tauStep, guard);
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
        State state = from.state();
        double rate = from.measured().crossingRate();
        StepControl.Step step = control.next(state, rate);
        if (lookAhead.isPresent()) {
            step = control.following(lookAhead.get(), state, step, rate);
            undo.mark(state);
        }
        TimeLevel level = take(from, step, 0);
        for (int k = 0; ; k++) {
            OptionalDouble shorter = control.again(state.dt(), level.measured().crossingRate());
            if (shorter.isEmpty()) {
                break;
            }
            if (k == MOST_RETAKES) {
                log.accept("Step " + state.step() + " is above time.courant, and shorter steps did not help.");
                break;
            }
            undo.revert(state);
            solver.restart();
            level = take(
                    from,
                    new StepControl.Step(shorter.getAsDouble(), state.time() + shorter.getAsDouble()),
                    level.solve().residuals());
        }
        guard.check(level);
        tauStep.follow(level.measured().undampedRate(), state.dt());
        return reached(level);
    }

    /**
     * Takes a step, or a shorter one if that does not converge. {@code spent} counts the residuals of earlier attempts.
     */
    private TimeLevel take(TimeLevel from, StepControl.Step wanted, int spent) {
        phases.enter(Phases.Phase.SOLVER);
        State state = from.state();
        StepControl.Step step = wanted;
        NonlinearSolver.Result result = integrator.advance(state, step.dt(), step.time());
        count(result.iterations());
        failedSteps += result.converged() ? 0 : 1;
        int residuals = spent + result.residuals();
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
            solver.restart();
            result = integrator.advance(state, step.dt(), step.time());
            count(result.iterations());
        }
        phases.enter(Phases.Phase.DIAGNOSTICS);
        result = new NonlinearSolver.Result(true, result.iterations(), residuals, result.reduction());
        return new TimeLevel(
                state,
                integrator.stage(),
                integrator.stageTime(state),
                result,
                diagnostics.afterStep(integrator.stage(), from.measured().columns()));
    }
}
