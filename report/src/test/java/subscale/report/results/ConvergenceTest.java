package subscale.report.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConvergenceTest {
    @ParameterizedTest
    @CsvSource({"0.5, 0.25, 2", "0.8, 0.3, 3.7", "0.3, 0.27, 0.5"})
    void aPowerLawIsRecoveredWithAnyRatios(double medium, double fine, double order) {
        double[] sizes = {1, medium, fine};
        Convergence fit = Convergence.of(
                sizes, Arrays.stream(sizes).map(h -> 5 - 3 * Math.pow(h, order)).toArray());
        assertThat(fit.order()).isCloseTo(order, within(1e-8));
        assertThat(fit.limit()).isCloseTo(5, within(1e-7));
    }

    @ParameterizedTest
    @CsvSource({"1, 2, 1.5", "1, 2, 4", "1, 1, 1"})
    void valuesThatSwingOrDivergeHaveNoOrder(double coarse, double medium, double fine) {
        assertThat(Convergence.of(new double[] {1, 0.5, 0.25}, new double[] {coarse, medium, fine})
                        .order())
                .isNaN();
    }
}
