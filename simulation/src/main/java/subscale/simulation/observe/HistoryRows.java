package subscale.simulation.observe;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import subscale.core.solve.Phases;
import subscale.core.solve.time.State;

/** Writes {@code history.csv}, on rank 0. */
public final class HistoryRows extends RowFile {
    public static final ObserverPlan PLAN = new ObserverPlan(
            Phases.Phase.OUTPUT,
            run -> run.domain().ranks().isRoot() ? List.of(new HistoryRows(run.folder()::history)) : List.of());

    private long previous = System.nanoTime();

    private HistoryRows(Supplier<Path> file) {
        super(file);
    }

    @Override
    public void afterStep(TimeLevel level) {
        State state = level.state();
        long now = System.nanoTime();
        Map<String, Double> row = new LinkedHashMap<>();
        row.put("step", (double) state.step());
        row.put("time", state.time());
        row.put("dt", state.dt());
        row.put("seconds", state.step() == 0 ? 0 : (now - previous) / 1e9);
        row.put("residuals", (double) level.solve().residuals());
        row.putAll(level.measured().columns());
        row.put("courant", level.measured().crossingRate() * state.dt());
        append(state.step(), row);
        previous = now;
    }

    @Override
    public void report(TimeLevel level, Map<String, Object> results) {
        results.putAll(level.measured().columns());
    }
}
