package subscale.core.analysis;

import java.util.Arrays;
import java.util.stream.IntStream;

/** What can be inferred from an evenly spaced series whose values are correlated in time. */
public final class Series {
    private static final int HIGHEST_ORDER = 8;
    private static final int VALUES_PER_ORDER = 6;
    private static final int BLOCKS = 12;
    /** Once a model leaves only this share of the variance, higher orders would fit, and amplify, round-off. */
    private static final double PREDICTED = 0.01;

    /** The change of a straight-line fit from the first value to the last, and its standard error. */
    public record Trend(double change, double error) {}

    private Series() {}

    /**
     * The standard error of the mean; NaN for fewer than two values. An autoregressive model, fitted by Burg's method
     * with its order chosen by Akaike's criterion, gives the spectrum at frequency zero.
     */
    public static double standardError(double[] values) {
        double error = standardError(values, 1);
        int size = values.length / BLOCKS;
        if (size < 2) {
            return error;
        }
        // Fast noise can hide a slow wander from the fit. Long blocks average the noise away and show it.
        double[] blocks = IntStream.range(0, values.length / size)
                .mapToDouble(b -> mean(Arrays.copyOfRange(values, b * size, (b + 1) * size), 0))
                .toArray();
        return Math.max(error, standardError(blocks, 1));
    }

    private static double standardError(double[] values, int fitted) {
        int n = values.length;
        if (n <= fitted) {
            return Double.NaN;
        }
        double mean = mean(values, 0);
        double[] forward = Arrays.stream(values).map(value -> value - mean).toArray();
        double[] backward = forward.clone();
        double innovation = Arrays.stream(forward).map(value -> value * value).sum() / (n - fitted);
        double scatter = innovation;
        double variance = innovation / n;
        double best = Double.POSITIVE_INFINITY;
        // One minus the sum of the model's coefficients is the product of one minus its reflection coefficients.
        double damping = 1;
        int highest = n < 4 ? 0 : Math.max(1, Math.min(HIGHEST_ORDER, n / VALUES_PER_ORDER));
        for (int order = 1; order <= highest && innovation > PREDICTED * scatter; order++) {
            double reflection = reflect(forward, backward, order);
            innovation *= 1 - reflection * reflection;
            damping *= Math.max(1 - reflection, Math.ulp(1.0));
            double criterion = n * Math.log(innovation) + 3.0 * order * n / (n - order - 1);
            if (criterion < best) {
                best = criterion;
                variance = innovation / (damping * damping * n);
            }
        }
        // Fitting the mean hides part of the slow variation. This undoes Kendall's (1954) bias to first order.
        double perIndependentValue = scatter > 0 ? Math.min(1, variance / scatter) : 0;
        return Math.sqrt(scatter * perIndependentValue * (1 + 2 * (1 + fitted) * perIndependentValue));
    }

    /** One stage of Burg's recursion: updates the prediction errors and returns the reflection coefficient. */
    private static double reflect(double[] forward, double[] backward, int order) {
        double cross = 0;
        double squares = 0;
        for (int i = order; i < forward.length; i++) {
            cross += 2 * forward[i] * backward[i - 1];
            squares += forward[i] * forward[i] + backward[i - 1] * backward[i - 1];
        }
        double reflection = squares > 0 ? cross / squares : 0;
        for (int i = forward.length - 1; i >= order; i--) {
            backward[i] = backward[i - 1] - reflection * forward[i];
            forward[i] -= reflection * backward[i - 1];
        }
        return reflection;
    }

    /**
     * How many first values to drop as a transient, by the marginal standard error rule (White 1997): the count that
     * leaves the smallest variance over length. A result above half the length means that the transient goes on.
     */
    public static int transientLength(double[] values) {
        int n = values.length;
        int best = 0;
        double least = Double.POSITIVE_INFINITY;
        // The last values alone would win by chance, so a third is always kept. Round-off is no transient.
        double noise = 1e-18 * Math.pow(mean(values, 0), 2);
        for (int dropped = 0; dropped <= 2 * n / 3 && dropped < n - 1; dropped++) {
            double mean = mean(values, dropped);
            double variance = Arrays.stream(values, dropped, n)
                    .map(value -> (value - mean) * (value - mean))
                    .average()
                    .orElse(0);
            double score = (variance + noise) / (n - dropped);
            if (score < least) {
                least = score;
                best = dropped;
            }
        }
        return best;
    }

    public static Trend trend(double[] values) {
        int n = values.length;
        double middle = (n - 1) / 2.0;
        double spread = n * ((double) n * n - 1) / 12;
        double slope =
                IntStream.range(0, n).mapToDouble(i -> (i - middle) * values[i]).sum() / spread;
        double[] rest = IntStream.range(0, n)
                .mapToDouble(i -> values[i] - slope * (i - middle))
                .toArray();
        return new Trend(slope * (n - 1), standardError(rest, 2) * Math.sqrt(n / spread) * (n - 1));
    }

    private static double mean(double[] values, int from) {
        return Arrays.stream(values, from, values.length).average().orElse(0);
    }
}
