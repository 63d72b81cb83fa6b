package subscale.simulation.run;

import java.util.Locale;
import subscale.core.solve.time.State;
import subscale.io.casefile.sections.TimeSection;
import subscale.simulation.observe.Observer;
import subscale.simulation.observe.TimeLevel;

/** Shows each step on the console, with an estimate of the time left, or each iteration of a steady solve. */
final class ProgressLine implements Observer {
    /** The estimate rests on about this many recent steps, so that warm-up is soon forgotten. */
    private static final int MEMORY = 50;

    private final Console console;
    private final boolean steady;
    private final double end;
    private long previous = System.nanoTime();
    private double secondsPerStep;
    private long steps;

    ProgressLine(Console console, TimeSection time) {
        this.console = console;
        steady = time.steady();
        end = time.end();
    }

    @Override
    public void afterStep(TimeLevel level) {
        State state = level.state();
        long now = System.nanoTime();
        if (steady) {
            console.message(String.format(
                    Locale.ROOT,
                    "iteration %d  residual %.2e  linear iterations %d",
                    state.step(),
                    level.solve().reduction(),
                    level.solve().iterations()));
        } else if (state.step() > 0) {
            secondsPerStep += ((now - previous) / 1e9 - secondsPerStep) / Math.min(1 + steps++ / 4.0, MEMORY);
            double left = secondsPerStep * (end - state.time()) / state.dt();
            console.progress(
                    state.step(),
                    state.time(),
                    end,
                    level.measured().crossingRate() * state.dt(),
                    level.solve().iterations(),
                    left);
        }
        previous = now;
    }
}
