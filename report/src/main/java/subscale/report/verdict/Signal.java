package subscale.report.verdict;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A column of the history or of the probes over some time, with the size against which its changes are measured. */
final class Signal {
    final String name;
    private final double[] time;
    private final double[] values;
    private final double scale;

    Signal(String name, double[] time, double[] values, double scale) {
        int[] rows = IntStream.range(0, time.length)
                .filter(row -> Double.isFinite(time[row] + values[row]))
                .toArray();
        this.name = name;
        this.time = IntStream.of(rows).mapToDouble(row -> time[row]).toArray();
        this.values = IntStream.of(rows).mapToDouble(row -> values[row]).toArray();
        this.scale = scale;
    }

    int rows() {
        return time.length;
    }

    double start() {
        return time[0];
    }

    double end() {
        return time[time.length - 1];
    }

    Signal between(double from, double to) {
        double[] inside = Arrays.stream(time)
                .map(t -> t >= from && t <= to ? t : Double.NaN)
                .toArray();
        return new Signal(name, inside, values, scale);
    }

    Signal since(double from) {
        return between(from, Double.POSITIVE_INFINITY);
    }

    /** From the least value to the greatest. */
    double range() {
        var all = Arrays.stream(values).summaryStatistics();
        return rows() == 0 ? 0 : all.getMax() - all.getMin();
    }

    /** The range over the scale. */
    double variation() {
        return scale > 0 ? range() / scale : 0;
    }

    /** The values over the scale, at evenly spaced times from one time to another. */
    double[] resampled(double from, double to, int count) {
        double[] even = new double[count];
        int row = 0;
        for (int i = 0; i < count; i++) {
            double t = from + (to - from) * i / (count - 1);
            while (row + 2 < rows() && time[row + 1] < t) {
                row++;
            }
            double share = Math.max(0, Math.min(1, (t - time[row]) / (time[row + 1] - time[row])));
            even[i] = (values[row] + share * (values[row + 1] - values[row]) - values[0]) / scale;
        }
        return even;
    }

    /**
     * The heights from each turning point to the next. A turn counts once the signal has come back by a share of its
     * range.
     */
    double[] swings(double share) {
        double least = share * range();
        List<Double> turns = new ArrayList<>();
        double high = values[0];
        double low = values[0];
        int direction = 0;
        for (double value : values) {
            high = Math.max(high, value);
            low = Math.min(low, value);
            boolean falls = direction >= 0 && high - value > least;
            if (falls || (direction <= 0 && value - low > least)) {
                if (direction != 0) {
                    turns.add(falls ? high : low);
                }
                direction = falls ? -1 : 1;
                high = value;
                low = value;
            }
        }
        return IntStream.range(1, turns.size())
                .mapToDouble(i -> Math.abs(turns.get(i) - turns.get(i - 1)))
                .toArray();
    }
}
