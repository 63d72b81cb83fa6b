package subscale.simulation.observe;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import subscale.core.solve.time.State;
import subscale.core.solve.time.StepControl;
import subscale.io.checkpoint.Checkpoint;

/** The span of time that lines and mean fields are averaged over. */
final class AveragingWindow implements Observer {
    private static final String START = "averages.start";

    private final Consumer<String> log;
    private double start;

    AveragingWindow(double start, Consumer<String> log) {
        this.start = start;
        this.log = log;
    }

    /** The length of the part of the last step that lies in the window. */
    double weight(State state) {
        double inside = Math.min(state.dt(), state.time() - start);
        return inside > StepControl.SLACK * state.dt() ? inside : 0;
    }

    @Override
    public void report(TimeLevel level, Map<String, Object> results) {
        if (weight(level.state()) > 0) {
            Map<String, Double> span = new LinkedHashMap<>();
            span.put("start", start);
            span.put("end", level.state().time());
            results.put("averages", span);
        } else {
            log.accept("The run has not passed " + START + " = " + start + ", so there are no averages.");
        }
    }

    @Override
    public void save(Map<String, double[]> parts) {
        parts.put(START, new double[] {start});
    }

    @Override
    public void restore(Checkpoint checkpoint) {
        double time = checkpoint.header().time();
        double saved = checkpoint.header().parts().getOrDefault(START, new double[] {time})[0];
        if (saved < time) {
            start = saved;
        } else if (start < time) {
            log.accept("The run is already past " + START + ", so the averages begin at time " + time + ".");
            start = time;
        }
    }
}
