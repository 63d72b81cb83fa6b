package subscale.launcher.run;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import subscale.core.form.Level;
import subscale.core.solve.NonlinearSolver;
import subscale.core.solve.Phases;
import subscale.core.solve.RunFailedException;
import subscale.core.solve.State;
import subscale.core.solve.SteadyNewton;
import subscale.io.casefile.SolverSection;
import subscale.launcher.observe.Diagnostics;
import subscale.launcher.observe.Moment;
import subscale.launcher.setup.Setup;
import subscale.parallel.operator.DistributedEquations;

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

    SteadyStepping(Setup setup, DistributedEquations equations, Diagnostics diagnostics, Phases phases) {
        super(equations);
        this.phases = phases;
        settings = setup.input().solver();
        newton = new SteadyNewton(
                equations,
                setup.problem().uses(Level.LAGGED),
                setup.strategy().preconditioner(equations, settings.coarseLevel()),
                settings.tolerance(),
                settings.maxIterations(),
                phases);
        this.diagnostics = diagnostics;
    }

    @Override
    Moment start(State state) {
        SteadyNewton.Outcome outcome = newton.start(state.values());
        if (!Double.isFinite(outcome.progress().norm())) {
            throw new RunFailedException("The steady residual of the initial fields is not finite. Check the force and"
                    + " the boundary values. Where the fluid is at rest, a steady solve also needs a viscosity and a"
                    + " method.inverse_estimate above 0.");
        }
        return after(state, outcome, 0);
    }

    @Override
    Moment advance(Moment from) {
        phases.enter(Phases.Phase.SOLVER);
        State state = from.state();
        SteadyNewton.Outcome outcome = newton.iterate(state.values(), progress);
        state.moveTo(state.step() + 1, 0, 0);
        return after(state, outcome, progress.rate());
    }

    private Moment after(State state, SteadyNewton.Outcome outcome, double rate) {
        phases.enter(Phases.Phase.DIAGNOSTICS);
        progress = outcome.progress();
        count(outcome.iterations());
        idle++;
        if (progress.norm() < ADVANCE * least) {
            least = progress.norm();
            idle = 0;
        }
        Diagnostics.Values flow = diagnostics.afterStep(newton.stage(), Map.of());
        Map<String, Double> columns = new LinkedHashMap<>();
        columns.put("residual", progress.reduction());
        columns.put("krylov_iterations", (double) outcome.iterations());
        columns.put("pseudo_rate", rate);
        columns.put("step_length", outcome.length());
        columns.putAll(flow.columns());
        return new Moment(
                state,
                newton.stage(),
                0,
                new NonlinearSolver.Result(
                        newton.hasConverged(progress), outcome.iterations(), outcome.residuals(), progress.reduction()),
                new Diagnostics.Values(columns, flow.crossingRate(), flow.wallShear()));
    }

    @Override
    boolean hasEnded(Moment moment) {
        return newton.hasConverged(progress);
    }

    @Override
    Optional<String> stall(Moment moment) {
        long iterations = moment.state().step();
        if (hasEnded(moment) || (idle < PATIENCE && iterations < settings.maxSteadyIterations())) {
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
    void save(Moment moment, Map<String, double[]> parts) {
        super.save(moment, parts);
        parts.put(PART, new double[] {
            progress.first(), progress.norm(), progress.noise(), progress.rate(), progress.forcing()
        });
    }

    @Override
    Moment resume(State state, Map<String, double[]> parts) {
        double[] saved = Objects.requireNonNull(parts.get(PART));
        progress = new SteadyNewton.Progress(saved[0], saved[1], saved[2], saved[3], saved[4]);
        return super.resume(state, parts);
    }
}
