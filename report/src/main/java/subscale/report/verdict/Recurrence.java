package subscale.report.verdict;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The shortest time after which several signals all repeat.
 *
 * @param mismatch the rms change over that time, as a share of the change between unrelated instants
 */
record Recurrence(double period, double mismatch) {
    static final int LEAST_PERIODS = 3;

    private static final double MOST_MISMATCH = 0.05;
    private static final int MOST_POINTS = 4096;

    /** Fewer would be jitter from step to step, or the aliasing of an outline. */
    private static final int LEAST_POINTS_PER_PERIOD = 8;

    /** Each signal needs two rows. */
    static Optional<Recurrence> of(List<Signal> signals) {
        double from = signals.stream().mapToDouble(Signal::start).max().orElseThrow();
        double to = signals.stream().mapToDouble(Signal::end).min().orElseThrow();
        int count = Math.min(MOST_POINTS, signals.get(0).rows());
        List<double[]> series = signals.stream()
                .map(signal -> signal.resampled(from, to, count))
                .toList();
        double unrelated = 2 * series.stream().mapToDouble(Recurrence::variance).sum();
        double before = 0;
        double here = meanSquaredChange(series, 1) / unrelated;
        boolean departed = false;
        for (int lag = 1; lag <= count / LEAST_PERIODS; lag++) {
            double after = meanSquaredChange(series, lag + 1) / unrelated;
            departed |= here > 1;
            if (departed && here < before && here <= after) {
                // The vertex of the parabola through three lags.
                double shift = (before - after) / (2 * (before - 2 * here + after));
                double mismatch = Math.sqrt(Math.max(0, here - shift * (before - after) / 4));
                if (mismatch < MOST_MISMATCH) {
                    return Optional.of(new Recurrence((lag + shift) * (to - from) / (count - 1), mismatch))
                            .filter(found -> found.period >= LEAST_POINTS_PER_PERIOD * (to - from) / count);
                }
            }
            before = here;
            here = after;
        }
        return Optional.empty();
    }

    private static double variance(double[] values) {
        double mean = Arrays.stream(values).average().orElseThrow();
        return Arrays.stream(values)
                        .map(value -> (value - mean) * (value - mean))
                        .sum()
                / values.length;
    }

    private static double meanSquaredChange(List<double[]> series, int lag) {
        double total = 0;
        for (double[] values : series) {
            double sum = 0;
            for (int i = lag; i < values.length; i++) {
                sum += (values[i] - values[i - lag]) * (values[i] - values[i - lag]);
            }
            total += sum / (values.length - lag);
        }
        return total;
    }
}
