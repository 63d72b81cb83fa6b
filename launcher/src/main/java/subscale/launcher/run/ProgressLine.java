package subscale.launcher.run;

import java.util.Locale;
import subscale.core.solve.State;
import subscale.io.casefile.TimeSection;
import subscale.launcher.observe.Moment;
import subscale.launcher.observe.Observer;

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
    public void afterStep(Moment moment) {
        State state = moment.state();
        long now = System.nanoTime();
        if (steady) {
            console.message(String.format(
                    Locale.ROOT,
                    "iteration %d  residual %.2e  linear iterations %d",
                    state.step(),
                    moment.solve().reduction(),
                    moment.solve().iterations()));
        } else if (state.step() > 0) {
            secondsPerStep += ((now - previous) / 1e9 - secondsPerStep) / Math.min(1 + steps++ / 4.0, MEMORY);
            double left = secondsPerStep * (end - state.time()) / state.dt();
            console.progress(
                    state.step(),
                    state.time(),
                    end,
                    moment.measured().crossingRate() * state.dt(),
                    moment.solve().iterations(),
                    left);
        }
        previous = now;
    }
}
