package subscale.simulation.run;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import subscale.core.solve.Phases;
import subscale.core.solve.RunFailedException;
import subscale.core.solve.nonlinear.NonlinearSolver;
import subscale.core.solve.nonlinear.SteadyNewton;
import subscale.core.solve.time.State;
import subscale.io.casefile.sections.SolverSection;
import subscale.parallel.precondition.Solvers;
import subscale.simulation.observe.Diagnostics;
import subscale.simulation.observe.Measurements;
import subscale.simulation.observe.TimeLevel;
import subscale.simulation.setup.Start;

/** Takes the iterations of a steady solve as steps. The time stays at zero. */
final class SteadyStepping extends Stepping {
    private static final String PART = "steady";
    /** A solve has stalled when this many iterations have not brought its least residual below a share of itself. */
    private static final int PATIENCE = 60;

    private static final double ADVANCE = 0.9;

    private final SteadyNewton newton;
    private final Diagnostics diagnostics;
    private final Phases phases;
    private final SolverSection settings;
    private SteadyNewton.Progress progress = new SteadyNewton.Progress(0, 0, 0, 0, 0);
    private double least = Double.POSITIVE_INFINITY;
    private int idle;

    /** The latest fields, and the norm of their residual when a checkpoint was written. */
    private double[] values = {};

    private double savedNorm;

    SteadyStepping(Solvers solvers, SolverSection settings, Diagnostics diagnostics, Phases phases) {
        super(solvers.equations());
        this.phases = phases;
        this.settings = settings;
        this.diagnostics = diagnostics;
        newton = solvers.steady(phases);
    }

    @Override
    TimeLevel start(Start start) {
        State state = new State(start.values());
        SteadyNewton.Outcome outcome = newton.start(state.values());
        if (!Double.isFinite(outcome.progress().norm())) {
            throw new RunFailedException("The steady residual of the initial fields is not finite. Check the force and"
                    + " the boundary values. Where the fluid is at rest, a steady solve also needs a viscosity and a"
                    + " method.inverse_estimate above 0.");
        }
        return after(state, outcome, 0);
    }

    @Override
    TimeLevel advance(TimeLevel from) {
        phases.enter(Phases.Phase.SOLVER);
        State state = from.state();
        SteadyNewton.Outcome outcome = newton.iterate(state.values(), progress);
        state.moveTo(state.step() + 1, 0, 0);
        return after(state, outcome, progress.rate());
    }

    private TimeLevel after(State state, SteadyNewton.Outcome outcome, double rate) {
        phases.enter(Phases.Phase.DIAGNOSTICS);
        progress = outcome.progress();
        values = state.values();
        count(outcome.iterations());
        idle++;
        if (progress.norm() < ADVANCE * least) {
            least = progress.norm();
            idle = 0;
        }
        Measurements flow = diagnostics.afterStep(newton.stage(), Map.of());
        Map<String, Double> columns = new LinkedHashMap<>();
        columns.put("residual", progress.reduction());
        columns.put("krylov_iterations", (double) outcome.iterations());
        columns.put("pseudo_rate", rate);
        columns.put("step_length", outcome.length());
        columns.putAll(flow.columns());
        return reached(new TimeLevel(
                state,
                newton.stage(),
                0,
                new NonlinearSolver.Result(
                        newton.hasConverged(progress), outcome.iterations(), outcome.residuals(), progress.reduction()),
                new Measurements(columns, flow.crossingRate(), flow.wallShear())));
    }

    @Override
    boolean hasEnded(TimeLevel level) {
        return newton.hasConverged(progress);
    }

    @Override
    Optional<String> stall(TimeLevel level) {
        long iterations = level.state().step();
        if (hasEnded(level) || (idle < PATIENCE && iterations < settings.maxSteadyIterations())) {
            return Optional.empty();
        }
        return Optional.of(String.format(
                Locale.ROOT,
                "The steady solve stalled: after %d iterations the residual is %.2g of the first, and solver.tolerance"
                        + " is %.2g. %s",
                iterations,
                progress.reduction(),
                settings.tolerance(),
                idle < PATIENCE
                        ? "To go on, raise solver.max_steady_iterations and add --resume."
                        : "It has not fallen for " + PATIENCE + " iterations. The flow may have no stable steady"
                                + " state: take time steps, or start from a more viscous solution with initial.from."));
    }

    @Override
    double stageTime(State state) {
        return 0;
    }

    @Override
    public void save(Map<String, double[]> parts) {
        super.save(parts);
        parts.put(PART, new double[] {
            progress.first(),
            progress.norm(),
            progress.noise(),
            progress.rate(),
            progress.forcing(),
            newton.norm(values)
        });
    }

    @Override
    public void restore(Map<String, double[]> parts) {
        double[] saved = Objects.requireNonNull(parts.get(PART));
        progress = new SteadyNewton.Progress(saved[0], saved[1], saved[2], saved[3], saved[4]);
        savedNorm = saved.length > 5 ? saved[5] : saved[1];
        super.restore(parts);
    }

    /** A correction may have changed the equations since an earlier release stored the run. */
    @Override
    TimeLevel resume(State state) {
        values = state.values();
        double norm = newton.norm(values);
        progress = new SteadyNewton.Progress(
                progress.first(),
                savedNorm > 0 ? progress.norm() * (norm / savedNorm) : norm,
                progress.noise(),
                progress.rate(),
                progress.forcing());
        return super.resume(state);
    }
}
