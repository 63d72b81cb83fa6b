package subscale.core.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Error bars on synthetic series whose true mean is known. */
class BatchesTest {
    private static final int TRIALS = 600;

    /** x_n = a x_(n−1) + b x_(n−2) + noise, past its own start, plus white noise of the given size. */
    private static double[] series(Random random, int length, double a, double b, double white) {
        double[] x = new double[length + 2000];
        for (int n = 2; n < x.length; n++) {
            x[n] = a * x[n - 1] + b * x[n - 2] + random.nextGaussian();
        }
        return Arrays.stream(x)
                .skip(2000)
                .map(value -> value + white * random.nextGaussian())
                .toArray();
    }

    private static Batches batches(double[] x) {
        Batches batches = new Batches(2);
        for (int n = 0; n < x.length; n++) {
            batches.add(n, 1, new double[] {x[n], x[n] * x[n]});
        }
        return batches;
    }

    @ParameterizedTest
    @CsvSource({
        "50, 0, 0, 0",
        "200, 0.5, 0, 0",
        "300, 0.8, 0, 0",
        "1200, 0.9, 0, 0",
        "1200, 0.97, 0, 0",
        "5000, 0.99, 0, 0",
        "20000, 0.9, 0, 0",
        "1000, -0.5, 0, 0",
        "1000, 1.7, -0.9, 0",
        "1200, 1.8, -0.81, 0",
        "2000, 0.97, 0, 8",
        "4000, 0.995, 0, 60"
    })
    void intervalsCoverTheMeanNineteenTimesInTwenty(int length, double a, double b, double white) {
        Random random = new Random(length);
        int covered = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            Map<String, double[]> found =
                    batches(series(random, length, a, b, white)).estimate(mean -> Map.of("mean", mean));
            covered += Math.abs(found.get("mean")[0]) <= 1.96 * found.get("mean_error")[0] ? 1 : 0;
        }
        assertThat((double) covered / TRIALS).isBetween(0.90, 0.98);
    }

    @Test
    void andSoTheyDoForAnRms() {
        Random random = new Random(7);
        int covered = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            Map<String, double[]> found = batches(series(random, 3000, 0.9, 0, 0))
                    .estimate(mean -> Map.of("rms", new double[] {Math.sqrt(mean[1] - mean[0] * mean[0])}));
            covered +=
                    Math.abs(found.get("rms")[0] - 1 / Math.sqrt(1 - 0.81)) <= 1.96 * found.get("rms_error")[0] ? 1 : 0;
        }
        assertThat((double) covered / TRIALS).isBetween(0.90, 0.98);
    }

    @Test
    void roundOffDoesNotMoveTheErrorOfASmoothSeries() {
        Random random = new Random(3);
        double[] smooth = IntStream.range(0, 100)
                .mapToDouble(n -> Math.sin(n / 9.0) * Math.exp(-n / 50.0))
                .toArray();
        double[] rounded = Arrays.stream(smooth)
                .map(value -> value + 1e-10 * random.nextGaussian())
                .toArray();
        assertThat(Series.standardError(rounded)).isCloseTo(Series.standardError(smooth), within(1e-9));
    }

    @Test
    void mergingAndRestoringKeepEverySample() {
        Batches all = batches(IntStream.range(0, 1001).asDoubleStream().toArray());
        Batches restored = new Batches(2);
        restored.restore(all.saved());
        assertThat(restored.count()).isEqualTo(126);
        assertThat(restored.estimate(mean -> Map.of("mean", mean)).get("mean")[0])
                .isCloseTo(500, within(1e-10));
        Batches window = restored.window(200, 400);
        assertThat(window.samples()).isEqualTo(200);
        assertThat(window.estimate(mean -> Map.of("mean", mean)).get("mean")[0]).isCloseTo(299.5, within(1e-10));
    }

    @Test
    void aTransientIsFoundAndATrendIsNotMistakenForItsEnd() {
        double[] noise = series(new Random(1), 120, 0.3, 0, 0);
        double[] settling = IntStream.range(0, 120)
                .mapToDouble(n -> noise[n] + 30 * Math.exp(-n / 8.0))
                .toArray();
        double[] rising =
                IntStream.range(0, 120).mapToDouble(n -> noise[n] + 0.3 * n).toArray();
        assertThat(Series.transientLength(settling)).isBetween(20, 50);
        assertThat(Series.transientLength(rising)).isGreaterThan(60);
        Series.Trend trend = Series.trend(rising);
        assertThat(trend.change()).isCloseTo(0.3 * 119, within(3 * trend.error()));
        assertThat(trend.error()).isBetween(0.25, 0.8);
    }
}
