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

    public static final int MOST = 128;
    // A batch is a row: the times of its first and last sample, their count and weight, then the sums.
    private static final int START = 0;
    private static final int END = 1;
    private static final int SAMPLES = 2;
    private static final int WEIGHT = 3;
    public static final int SUMS = 4;

    private final int length;
    private final Moments moments;
    private final int most;
    private final List<double[]> rows = new ArrayList<>();

    /** For samples of the given length, which are averaged as they are. */
    public Batches(int length) {
        this(length, Moments.PLAIN, MOST);
    }

    /** For samples of the moments at some sites, in at most {@code most} batches, which is a power of two. */
    public Batches(int sites, Moments moments, int most) {
        length = Math.multiplyExact(sites, moments.members());
        this.moments = moments;
        this.most = most;
    }

    /** Adds a sample, and returns whether it completes a batch. Numbers beyond its length are ignored. */
    public boolean add(double time, double weight, double[] sample) {
        if (isLastComplete() && rows.size() == most) {
            for (int i = 0; i < most / 2; i++) {
                pool(rows.get(i), 1, rows.remove(i + 1));
            }
        }
        if (isLastComplete() && rows.size() < most) {
            rows.add(new double[SUMS + length]);
            last()[START] = time;
        }
        double[] row = last();
        moments.pool(row, SUMS, row[WEIGHT], sample, 0, weight, weight);
        row[END] = time;
        row[SAMPLES]++;
        row[WEIGHT] += weight;
        return isLastComplete();
    }

    /** Adds a batch to another, or with the sign −1 takes it out. */
    private void pool(double[] into, int sign, double[] row) {
        moments.pool(into, SUMS, into[WEIGHT], row, SUMS, sign, sign * row[WEIGHT]);
        into[END] = row[END];
        into[SAMPLES] += sign * row[SAMPLES];
        into[WEIGHT] += sign * row[WEIGHT];
    }

    private double[] last() {
        return rows.get(rows.size() - 1);
    }

    public boolean isLastComplete() {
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
        Batches window = new Batches(length / moments.members(), moments, most);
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
            pool(rest, -1, row);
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
        rows.forEach(row -> pool(total, 1, row));
        return total;
    }

    private double[] mean(double[] row) {
        double[] mean = Arrays.copyOfRange(row, SUMS, row.length);
        Vectors.scale(mean, 1 / row[WEIGHT]);
        return mean;
    }

    /** The sum of the weights of a batch's samples. */
    public double weight(int batch) {
        return rows.get(batch)[WEIGHT];
    }

    public Moments moments() {
        return moments;
    }

    /** A batch as it is kept: {@link #SUMS} numbers that describe it, and then its sums. Shared, not copied. */
    public double[] row(int batch) {
        return rows.get(batch);
    }

    /** Replaces the batches by empty ones, for their {@link #row}s to be filled in. */
    public void reset(int count) {
        rows.clear();
        for (int i = 0; i < count; i++) {
            rows.add(new double[SUMS + length]);
        }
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
