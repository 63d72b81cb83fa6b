package subscale.launcher.observe;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import subscale.core.solve.State;
import subscale.io.output.History;

/** Writes {@code history.csv}, on rank 0. */
public final class HistoryRows implements Observer {
    private final Path file;
    private @Nullable History history;
    private long previous;

    public HistoryRows(Path file) {
        this.file = file;
    }

    @Override
    public void afterStep(Moment moment) {
        State state = moment.state();
        long now = System.nanoTime();
        Map<String, Double> row = new LinkedHashMap<>();
        row.put("step", (double) state.step());
        row.put("time", state.time());
        row.put("dt", state.dt());
        row.put("seconds", history == null ? 0 : (now - previous) / 1e9);
        row.put("residuals", (double) moment.solve().residuals());
        row.putAll(moment.measured().columns());
        row.put("courant", moment.measured().crossingRate() * state.dt());
        if (history == null) {
            history = History.create(file, List.copyOf(row.keySet()));
        }
        history.append(row.values().stream().mapToDouble(Double::doubleValue).toArray());
        previous = now;
    }

    @Override
    public void atEnd(Moment moment, Map<String, Object> results) {
        results.putAll(moment.measured().columns());
    }

    @Override
    public void close() {
        if (history != null) {
            history.close();
        }
    }
}
