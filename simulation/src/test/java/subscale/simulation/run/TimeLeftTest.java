package subscale.simulation.run;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TimeLeftTest {
    @Test
    void givesNoEstimateUntilTheStepsHaveWarmedUp() {
        int steps = 1000;
        double[] ends = new double[steps + 1];
        for (int step = 1; step <= steps; step++) {
            ends[step] = ends[step - 1] + 1 + 32.0 / (step * step);
        }
        TimeLeft left = new TimeLeft();
        for (int step = 1; step < steps; step++) {
            double estimate = left.after(ends[step], (double) step / steps);
            if (step == 1) {
                assertThat(estimate).isNaN();
            } else if (step > 30 || !Double.isNaN(estimate)) {
                assertThat(estimate / (ends[steps] - ends[step])).isBetween(0.9, 1.3);
            }
        }
    }
}
