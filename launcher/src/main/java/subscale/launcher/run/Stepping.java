package subscale.launcher.run;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.solve.NonlinearSolver;
import subscale.core.solve.Phases;
import subscale.core.solve.State;
import subscale.launcher.observe.Diagnostics;
import subscale.launcher.observe.Moment;
import subscale.launcher.setup.Setup;
import subscale.parallel.operator.DistributedEquations;

/** Takes a run from one moment to the next: by a time step, or by an iteration of a steady solve. Collective. */
abstract class Stepping {
    private static final String MEASURED = "measured.";
    private static final String CROSSING_RATE = "crossing_rate";
    private static final String LINEAR_ITERATIONS = "linear_iterations";
    private static final NonlinearSolver.Result NO_SOLVE = new NonlinearSolver.Result(true, 0, 0, 0);

    private final DistributedEquations equations;
    private long linearIterations;

    Stepping(DistributedEquations equations) {
        this.equations = equations;
    }

    static Stepping of(
            Setup setup, DistributedEquations equations, Diagnostics diagnostics, Phases phases, Consumer<String> log) {
        return setup.input().time().steady()
                ? new SteadyStepping(setup, equations, diagnostics, phases)
                : new TimeStepping(setup, equations, diagnostics, phases, log);
    }

    abstract Moment start(State state);

    abstract Moment advance(Moment from);

    abstract boolean hasEnded(Moment moment);

    /** Why going on would be of no use, if that is so. */
    Optional<String> stall(Moment moment) {
        return Optional.empty();
    }

    /** The time that the pressure belongs to. */
    abstract double stageTime(State state);

    /** The entries that the solver adds to {@code summary.json}. */
    Map<String, Object> results() {
        return new LinkedHashMap<>(Map.of(LINEAR_ITERATIONS, linearIterations));
    }

    final void count(int iterations) {
        linearIterations += iterations;
    }

    void save(Moment moment, Map<String, double[]> parts) {
        parts.put(LINEAR_ITERATIONS, new double[] {(double) linearIterations});
        parts.put(CROSSING_RATE, new double[] {moment.measured().crossingRate()});
        moment.measured().columns().forEach((name, value) -> parts.put(MEASURED + name, new double[] {value}));
    }

    /** The moment at which {@link #save} made the parts. */
    Moment resume(State state, Map<String, double[]> parts) {
        linearIterations = (long) parts.getOrDefault(LINEAR_ITERATIONS, new double[1])[0];
        Map<String, Double> columns = new LinkedHashMap<>();
        parts.forEach((name, value) -> {
            if (name.startsWith(MEASURED)) {
                columns.put(name.substring(MEASURED.length()), value[0]);
            }
        });
        return standing(state, new Diagnostics.Values(columns, Objects.requireNonNull(parts.get(CROSSING_RATE))[0], 0));
    }

    /** A moment that no solve led to. */
    final Moment standing(State state, Diagnostics.Values measured) {
        // A step of zero makes τ_M, and so the fine-scale velocity, zero.
        Inputs stage = state.inputs().with(Level.RATE, state.rates()).stepping(0, 1, 0);
        equations.complete(stage);
        return new Moment(state, stage, stageTime(state), NO_SOLVE, measured);
    }
}
