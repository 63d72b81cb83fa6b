package subscale.report.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrendTest {
    private static final double[] HALVED = {1, 0.5, 0.25};

    @Test
    void theIndexIsRoachesForUnequalRatios() {
        double[] sizes = {1, 0.75, 0.5};
        double[] values = Arrays.stream(sizes).map(h -> 6 - h * h).toArray();
        Trend trend = Trend.of(sizes, values, new double[3]);
        assertThat(trend.order()).isCloseTo(2, within(1e-9));
        assertThat(trend.gci()).isCloseTo(1.25 * (1 - values[1] / values[2]) / (1.5 * 1.5 - 1), within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({
        "1, 2, 1.5, 0, OSCILLATES",
        "1, 2, 4, 0, DIVERGES",
        "1, 2, 4, 0.01, DIVERGES",
        "1, 1, 1, 0, UNCHANGED",
        "1, 2, 2.25, 0.01, CONVERGES",
        "1, 2, 2.25, 0.1, NOISE",
        "1, 2, 1.9, 0.1, NOISE",
        // Both changes are real, but it is open which is larger.
        "1, 2, 2.9, 0.05, NOISE",
        "1, 2, 2.25, NaN, NO_ERROR_BARS"
    })
    void onlyValuesThatConvergeGetAnOrder(double coarse, double medium, double fine, double error, Trend.Kind kind) {
        Trend trend = Trend.of(HALVED, new double[] {coarse, medium, fine}, new double[] {error, error, error});
        assertThat(trend.kind()).isEqualTo(kind);
        assertThat(Stream.of(trend.order(), trend.limit(), trend.gci()))
                .allMatch(number -> Double.isFinite(number) == (kind == Trend.Kind.CONVERGES));
    }

    @Test
    void theErrorBarsAreTheScatterOfRepeatedStudies() {
        double[] values = {1, 2, 2.25};
        double[] errors = {0.02, 0.01, 0.005};
        var random = new Random(1);
        double orders = 0;
        double limits = 0;
        int studies = 2000;
        for (int n = 0; n < studies; n++) {
            double[] drawn = new double[3];
            Arrays.setAll(drawn, i -> values[i] + errors[i] * random.nextGaussian());
            Convergence fit = Convergence.of(HALVED, drawn);
            orders += Math.pow(fit.order() - 2, 2) / studies;
            limits += Math.pow(fit.limit() - 7.0 / 3, 2) / studies;
        }
        Trend trend = Trend.of(HALVED, values, errors);
        assertThat(trend.orderError() / Math.sqrt(orders)).isCloseTo(1, within(0.05));
        assertThat(trend.limitError() / Math.sqrt(limits)).isCloseTo(1, within(0.05));
    }

    @Test
    void anErrorThatStaysOrIsRoundOffHasNoOrder() {
        assertThat(Trend.ofErrors(HALVED, new double[] {1e-3, 1e-3}, 1).kind()).isEqualTo(Trend.Kind.DIVERGES);
        assertThat(Trend.ofErrors(HALVED, new double[] {8e-11, 1e-11}, 1e5).kind())
                .isEqualTo(Trend.Kind.EXACT);
        assertThat(Trend.ofErrors(HALVED, new double[] {8e-11, 1e-11}, 1e-6).order())
                .isCloseTo(3, within(1e-12));
    }
}
