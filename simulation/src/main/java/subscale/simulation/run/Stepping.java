package subscale.simulation.run;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.solve.Checkpointed;
import subscale.core.solve.nonlinear.NonlinearSolver;
import subscale.core.solve.time.State;
import subscale.parallel.operator.DistributedEquations;
import subscale.simulation.observe.Measurements;
import subscale.simulation.observe.TimeLevel;
import subscale.simulation.setup.Start;

/** Takes a run from one time level to the next: by a time step, or by an iteration of a steady solve. Collective. */
abstract class Stepping implements Checkpointed {
    private static final String MEASURED = "measured.";
    private static final String CROSSING_RATE = "crossing_rate";
    private static final String LINEAR_ITERATIONS = "linear_iterations";
    private static final NonlinearSolver.Result NO_SOLVE = new NonlinearSolver.Result(true, 0, 0, 0);

    private final DistributedEquations equations;
    private long linearIterations;
    private Measurements measured = new Measurements(Map.of(), 0, 0);

    Stepping(DistributedEquations equations) {
        this.equations = equations;
    }

    abstract TimeLevel start(Start start);

    abstract TimeLevel advance(TimeLevel from);

    abstract boolean hasEnded(TimeLevel level);

    DistributedEquations equations() {
        return equations;
    }

    /** Why going on would be of no use, if that is so. */
    Optional<String> stall(TimeLevel level) {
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

    /** Itself, and whatever else it uses that has a part in checkpoints. */
    List<Checkpointed> components() {
        return List.of(this);
    }

    @Override
    public void save(Map<String, double[]> parts) {
        parts.put(LINEAR_ITERATIONS, new double[] {(double) linearIterations});
        parts.put(CROSSING_RATE, new double[] {measured.crossingRate()});
        measured.columns().forEach((name, value) -> parts.put(MEASURED + name, new double[] {value}));
    }

    @Override
    public void restore(Map<String, double[]> parts) {
        linearIterations = (long) parts.getOrDefault(LINEAR_ITERATIONS, new double[1])[0];
        Map<String, Double> columns = new LinkedHashMap<>();
        parts.forEach((name, value) -> {
            if (name.startsWith(MEASURED)) {
                columns.put(name.substring(MEASURED.length()), value[0]);
            }
        });
        measured = new Measurements(columns, Objects.requireNonNull(parts.get(CROSSING_RATE))[0], 0);
    }

    /** The time level of a restored state. */
    TimeLevel resume(State state) {
        return standing(state, measured);
    }

    /** Notes the time level that the next checkpoint is of. */
    final TimeLevel reached(TimeLevel level) {
        measured = level.measured();
        return level;
    }

    /** A time level that no solve led to. */
    final TimeLevel standing(State state, Measurements measured) {
        // A step of zero makes τ_M, and so the fine-scale velocity, zero.
        Inputs stage = state.inputs().with(Level.RATE, state.rates()).stepping(0, 1, 0);
        equations.complete(stage);
        return reached(new TimeLevel(state, stage, stageTime(state), NO_SOLVE, measured));
    }
}
