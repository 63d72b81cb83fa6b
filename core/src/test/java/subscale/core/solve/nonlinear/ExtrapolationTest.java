package subscale.core.solve.nonlinear;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import subscale.core.solve.linear.Vectors;

class ExtrapolationTest {
    /**
     * Two points carry a passing eddy, which sets the weights. The third should be at rest, and a correction removes a
     * fifth of its error.
     */
    private static double errorInACorner(double... cornerRates) {
        Extrapolation guess =
                new Extrapolation(new Vectors(3, 3, 0, sums -> {}), new boolean[] {true}, List.of(), cornerRates);
        double[] x = {0, 1, 1e-9};
        for (int step = 1; step <= 100; step++) {
            double[] before = x.clone();
            if (guess.isReady()) {
                guess.addTo(x, 1);
            }
            x = new double[] {Math.sin(0.2 * step), Math.cos(0.2 * step), 0.8 * x[2]};
            guess.add(before, x, 1);
        }
        return Math.abs(x[2]);
    }

    @Test
    void whatCorrectionsLeaveInAStiffCornerDecays() {
        assertThat(errorInACorner()).isGreaterThan(1e-7);
        assertThat(errorInACorner(0, 0, 0.25)).isLessThan(1e-11);
    }
}
