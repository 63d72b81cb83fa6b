package subscale.simulation.run;

import java.util.Locale;
import subscale.core.solve.time.State;
import subscale.io.casefile.sections.TimeSection;
import subscale.simulation.observe.Observer;
import subscale.simulation.observe.TimeLevel;

/** Shows each step on the console, with an estimate of the time left, or each iteration of a steady solve. */
final class ProgressLine implements Observer {
    private final Console console;
    private final boolean steady;
    private final double end;
    private final double lastStep;
    private final TimeLeft timeLeft = new TimeLeft();

    ProgressLine(Console console, TimeSection time) {
        this.console = console;
        steady = time.steady();
        end = time.end();
        lastStep = (double) time.steps();
    }

    @Override
    public void afterStep(TimeLevel level) {
        State state = level.state();
        if (steady) {
            console.message(String.format(
                    Locale.ROOT,
                    "iteration %d  residual %.2e  linear iterations %d",
                    state.step(),
                    level.solve().reduction(),
                    level.solve().iterations()));
        } else if (state.step() > 0) {
            double left = timeLeft.after(
                    System.nanoTime() / 1e9, Math.max(state.time() / end, (double) state.step() / lastStep));
            console.progress(
                    state.step(),
                    state.time(),
                    end,
                    level.measured().crossingRate() * state.dt(),
                    level.solve().iterations(),
                    left);
        }
    }
}
