package subscale.core.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import subscale.core.solve.linear.Vectors;

/**
 * Weighted sums of a series of samples, in batches of consecutive ones. When there are too many, neighbours are merged
 * and later batches are twice as long, so the memory is bounded while any window can still be averaged afterwards.
 */
public final class Batches {
    /** The suffix that names the standard error of a quantity. */
    public static final String ERROR = "_error";

    private static final int MOST = 128;
    // A batch is a row: the times of its first and last sample, their count and weight, then the sums.
    private static final int START = 0;
    private static final int END = 1;
    private static final int SAMPLES = 2;
    private static final int WEIGHT = 3;
    private static final int SUMS = 4;

    private final int length;
    private final List<double[]> rows = new ArrayList<>();

    /** For samples of the given length. */
    public Batches(int length) {
        this.length = length;
    }

    /** Adds a sample, and returns whether it completes a batch. */
    public boolean add(double time, double weight, double[] sample) {
        if (isLastComplete() && rows.size() == MOST) {
            for (int i = 0; i < MOST / 2; i++) {
                double[] second = rows.remove(i + 1);
                double[] first = rows.get(i);
                first[END] = second[END];
                for (int k = SAMPLES; k < first.length; k++) {
                    first[k] += second[k];
                }
            }
        }
        if (isLastComplete()) {
            rows.add(new double[SUMS + length]);
            last()[START] = time;
        }
        double[] row = last();
        row[END] = time;
        row[SAMPLES]++;
        row[WEIGHT] += weight;
        for (int k = 0; k < length; k++) {
            row[SUMS + k] += weight * sample[k];
        }
        return isLastComplete();
    }

    private double[] last() {
        return rows.get(rows.size() - 1);
    }

    private boolean isLastComplete() {
        return rows.isEmpty() || last()[SAMPLES] >= rows.get(0)[SAMPLES];
    }

    public int count() {
        return rows.size();
    }

    public long samples() {
        return (long) rows.stream().mapToDouble(row -> row[SAMPLES]).sum();
    }

    /** The time of a batch's first sample. */
    public double start(int batch) {
        return rows.get(batch)[START];
    }

    /** The time of the last sample. */
    public double end() {
        return last()[END];
    }

    /** The batches that lie wholly between two times, up to round-off. They are shared, not copied. */
    public Batches window(double from, double to) {
        Batches window = new Batches(length);
        rows.stream()
                .filter(row -> row[START] >= from - 1e-9 * Math.abs(from) && row[END] <= to + 1e-9 * Math.abs(to))
                .forEach(window.rows::add);
        return window;
    }

    /** A quantity's value in each batch but an incomplete last one. */
    public double[] series(ToDoubleFunction<double[]> quantity) {
        return rows.stream()
                .limit(rows.size() - (isLastComplete() ? 0L : 1L))
                .mapToDouble(row -> quantity.applyAsDouble(mean(row)))
                .toArray();
    }

    /**
     * Any named functions of the mean sample, each followed by its standard error under its name plus {@link #ERROR}.
     * Leaving out one batch at a time (the jackknife) turns each result into a series that {@link Series} can judge.
     */
    public Map<String, double[]> estimate(Function<double[], Map<String, double[]>> quantities) {
        double[] total = total();
        int n = rows.size();
        List<Map<String, double[]>> without = new ArrayList<>();
        for (double[] row : n > 1 ? rows : List.<double[]>of()) {
            double[] rest = total.clone();
            Vectors.add(rest, -1, row);
            without.add(quantities.apply(mean(rest)));
        }
        Map<String, double[]> estimates = new LinkedHashMap<>();
        quantities.apply(mean(total)).forEach((name, values) -> {
            List<double[]> others = without.stream()
                    .map(all -> Objects.requireNonNull(all.get(name)))
                    .toList();
            double[] errors = new double[values.length];
            double[] influence = new double[others.size()];
            for (int k = 0; k < values.length; k++) {
                for (int i = 0; i < influence.length; i++) {
                    influence[i] = (values[k] - others.get(i)[k]) * n * (1 - rows.get(i)[WEIGHT] / total[WEIGHT]);
                }
                errors[k] = Series.standardError(influence);
            }
            estimates.put(name, values);
            estimates.put(name + ERROR, errors);
        });
        return estimates;
    }

    /** The mean sample. */
    public double[] mean() {
        return mean(total());
    }

    private double[] total() {
        double[] total = new double[SUMS + length];
        rows.forEach(row -> Vectors.add(total, 1, row));
        return total;
    }

    private double[] mean(double[] row) {
        double[] mean = Arrays.copyOfRange(row, SUMS, row.length);
        Vectors.scale(mean, 1 / row[WEIGHT]);
        return mean;
    }

    /** Everything that {@link #restore} needs: the batches one after another. */
    public double[] saved() {
        return rows.stream().flatMapToDouble(Arrays::stream).toArray();
    }

    public void restore(double[] saved) {
        if (saved.length % (SUMS + length) != 0) {
            throw new IllegalArgumentException("these are not batches of samples of length " + length);
        }
        rows.clear();
        for (int at = 0; at < saved.length; at += SUMS + length) {
            rows.add(Arrays.copyOfRange(saved, at, at + SUMS + length));
        }
    }
}
