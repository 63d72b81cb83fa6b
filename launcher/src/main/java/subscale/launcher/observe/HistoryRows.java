package subscale.launcher.observe;

import java.nio.file.Files;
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
    private long previous = System.nanoTime();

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
        row.put("seconds", state.step() == 0 ? 0 : (now - previous) / 1e9);
        row.put("residuals", (double) moment.solve().residuals());
        row.putAll(moment.measured().columns());
        row.put("courant", moment.measured().crossingRate() * state.dt());
        if (history == null) {
            List<String> columns = List.copyOf(row.keySet());
            history = state.step() > 0 && Files.exists(file)
                    ? History.extend(file, columns)
                    : History.create(file, columns);
        }
        history.append(row.values().stream().mapToDouble(Double::doubleValue).toArray());
        previous = now;
    }

    @Override
    public void report(Moment moment, Map<String, Object> results) {
        results.putAll(moment.measured().columns());
    }

    /** The rows up to a checkpoint must outlast a crash of the machine, as the checkpoint does. */
    @Override
    public void save(Map<String, double[]> parts) {
        if (history != null) {
            history.force();
        }
    }

    @Override
    public void close() {
        if (history != null) {
            history.close();
        }
    }
}
