package subscale.simulation.run;

import java.util.Locale;
import java.util.Map;
import subscale.core.solve.Checkpointed;
import subscale.core.solve.RunFailedException;
import subscale.core.solve.time.State;
import subscale.simulation.observe.TimeLevel;

/** Ends a run whose flow is no longer finite or is growing without bound, before any observer sees it. */
final class BlowUpGuard implements Checkpointed {
    private static final String PART = "calm_rate";
    /** No flow that a fixed mesh resolves speeds up by this much once it is under way. */
    private static final double RUNAWAY = 1e6;
    /** A flow is under way after these steps, once it crosses this share of an element in a step. */
    private static final int START_STEPS = 10;

    private static final double UNDER_WAY = 0.01;

    /** The largest crossing rate until the flow was under way. */
    private double calm;

    private boolean underWay;

    void check(TimeLevel level) {
        State state = level.state();
        double rate = level.measured().crossingRate();
        if (!Double.isFinite(rate)
                || !level.measured().columns().values().stream().allMatch(Double::isFinite)) {
            throw failure(state, "is no longer finite");
        }
        if (state.step() <= START_STEPS || !underWay) {
            calm = Math.max(calm, rate);
            underWay = calm * state.dt() >= UNDER_WAY;
        } else if (rate > RUNAWAY * calm) {
            throw failure(state, "has blown up: it is a million times faster than it was");
        }
    }

    private static RunFailedException failure(State state, String what) {
        return new RunFailedException(String.format(
                Locale.ROOT,
                "At step %d, time %.6g, the flow %s. Check the force and the boundary values, then try a"
                        + " smaller time step"
                        + " or a tighter solver.tolerance. The checkpoints are from before this.",
                state.step(),
                state.time(),
                what));
    }

    @Override
    public void save(Map<String, double[]> parts) {
        parts.put(PART, new double[] {calm, underWay ? 1 : 0});
    }

    @Override
    public void restore(Map<String, double[]> parts) {
        double[] saved = parts.getOrDefault(PART, new double[2]);
        calm = saved[0];
        underWay = saved[1] > 0;
    }
}
