package subscale.launcher.observe;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import subscale.core.solve.State;

/** Writes {@code history.csv}, on rank 0. */
public final class HistoryRows extends RowFile {
    private long previous = System.nanoTime();

    public HistoryRows(Path file) {
        super(file);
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
        append(state.step(), row);
        previous = now;
    }

    @Override
    public void report(Moment moment, Map<String, Object> results) {
        results.putAll(moment.measured().columns());
    }
}
