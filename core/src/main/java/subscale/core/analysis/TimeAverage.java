package subscale.core.analysis;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import subscale.core.solve.Vectors;

/** The weighted mean of a series of equally long arrays. */
public final class TimeAverage {
    private final double[] sums;
    private double weight;
    private long samples;

    public TimeAverage(int length) {
        sums = new double[length];
    }

    public void add(double[] sample, double sampleWeight) {
        Vectors.add(sums, sampleWeight, sample);
        weight += sampleWeight;
        samples++;
    }

    /** Everything that {@link #restore} needs. */
    public double[] saved() {
        return DoubleStream.concat(DoubleStream.of((double) samples, weight), Arrays.stream(sums))
                .toArray();
    }

    public void restore(double[] saved) {
        samples = (long) saved[0];
        weight = saved[1];
        System.arraycopy(saved, 2, sums, 0, sums.length);
    }

    public long samples() {
        return samples;
    }

    public double[] mean() {
        return Arrays.stream(sums).map(sum -> sum / weight).toArray();
    }
}
