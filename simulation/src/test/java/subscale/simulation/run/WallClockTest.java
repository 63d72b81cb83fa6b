package subscale.simulation.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

class WallClockTest {
    private double now = 5000;

    /** The time that has passed when the clock first says to stop. */
    private double stopsAfter(double limit, IntToDoubleFunction secondsOfStep) {
        double start = now;
        WallClock clock = new WallClock(limit, () -> now);
        int step = 0;
        do {
            now += secondsOfStep.applyAsDouble(step++);
        } while (!clock.isRunningOut());
        return now - start;
    }

    @Test
    void leavesTimeForTwoStepsAndAMargin() {
        assertThat(stopsAfter(1000, step -> 10)).isEqualTo(1000 - 2 * 10 - 20);
        assertThat(stopsAfter(86_400, step -> 10)).isEqualTo(86_400 - 2 * 10 - 120);
    }

    @Test
    void alwaysAllowsOneStep() {
        assertThat(stopsAfter(5, step -> 10)).isEqualTo(20);
    }

    @Test
    void remembersASlowCheckpointButNotTheSetUp() {
        assertThat(stopsAfter(1000, step -> step == 5 ? 100 : 10)).isEqualTo(1000 - 2 * 100 - 20);
        assertThat(stopsAfter(1000, step -> step == 0 ? 100 : 10)).isEqualTo(1000 - 2 * 10 - 20);
    }
}
