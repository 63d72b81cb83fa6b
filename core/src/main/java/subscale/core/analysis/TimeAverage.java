package subscale.core.analysis;

import java.util.Arrays;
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

    public long samples() {
        return samples;
    }

    public double[] mean() {
        return Arrays.stream(sums).map(sum -> sum / weight).toArray();
    }
}
