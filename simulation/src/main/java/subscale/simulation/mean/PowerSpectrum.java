package subscale.simulation.mean;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;

/** The frequencies in a series of evenly spaced values. Frequencies are in cycles per value. */
final class PowerSpectrum {
    /** A series shorter than this is not cut into segments. */
    private static final int SHORTEST_CUT = 256;

    /** A frequency is clear if this share of the variance lies within {@link #BAND} of it. */
    private static final double CLEAR = 0.4;

    private static final double BAND = 0.15;

    /** A few cycles of slow noise can look like a peak, so they must hold most of the variance. */
    static final double CYCLES_TO_HALVE = 6;

    private static final double CLEAR_AT_ONCE = 0.85;

    /** The main lobe of Hann's window reaches two bins to either side, so fewer cycles would mix with the mean. */
    private static final double FEWEST_CYCLES = 2.5;

    private static final int PADDING = 8;

    private PowerSpectrum() {}

    static int segment(int length) {
        return length < SHORTEST_CUT ? length : length / 4;
    }

    /** The one-sided density by Welch's method, on segments that overlap by half. It integrates to the variance. */
    static double[] density(double[] series) {
        int n = segment(series.length);
        double mean = Arrays.stream(series).average().orElseThrow();
        List<double[]> all = IntStream.iterate(0, from -> from + n <= series.length, from -> from + (n + 1) / 2)
                .mapToObj(from -> periodogram(series, from, n, mean, n))
                .toList();
        return Columns.of(
                n / 2 + 1,
                k -> all.stream().mapToDouble(one -> one[k]).average().orElseThrow());
    }

    /** With Hann's window, at the frequencies k/size. */
    private static double[] periodogram(double[] series, int from, int n, double mean, int size) {
        double[] data = new double[2 * size];
        double squares = 0;
        for (int i = 0; i < n; i++) {
            double window = Math.pow(Math.sin(Math.PI * (i + 0.5) / n), 2);
            data[2 * i] = window * (series[from + i] - mean);
            squares += window * window;
        }
        new DoubleFFT_1D(size).complexForward(data);
        double norm = squares;
        return Columns.of(
                size / 2 + 1,
                k -> (k == 0 || 2 * k == size ? 1 : 2)
                        * (data[2 * k] * data[2 * k] + data[2 * k + 1] * data[2 * k + 1])
                        / norm);
    }

    /**
     * The centre of the power around the highest peak, if that is clear. The peak itself jitters in a turbulent wake.
     */
    static OptionalDouble dominant(double[] series) {
        int n = series.length;
        int size = PADDING * Integer.highestOneBit(2 * n - 1);
        double[] power =
                periodogram(series, 0, n, Arrays.stream(series).average().orElseThrow(), size);
        int peak = IntStream.range(0, power.length)
                .boxed()
                .max(Comparator.comparingDouble(k -> power[k]))
                .orElseThrow();
        double bin = (double) size / n;
        int reach = (int) Math.max(2 * bin, BAND * peak);
        int from = Math.max(0, peak - reach);
        int to = Math.min(power.length, peak + reach + 1);
        double near = Arrays.stream(power, from, to).sum();
        return peak >= FEWEST_CYCLES * bin
                        && near
                                > (peak < CYCLES_TO_HALVE * bin ? CLEAR_AT_ONCE : CLEAR)
                                        * Arrays.stream(power).sum()
                ? OptionalDouble.of(
                        IntStream.range(from, to).mapToDouble(k -> k * power[k]).sum() / near / size)
                : OptionalDouble.empty();
    }

    /**
     * The standard error of {@link #dominant}, from its scatter among four, or else two, parts; NaN if those are too
     * short.
     */
    static double dominantError(double[] series) {
        for (int parts : new int[] {4, 2}) {
            int n = series.length / parts;
            double[] found = IntStream.range(0, n > 1 ? parts : 0)
                    .mapToObj(k -> dominant(Arrays.copyOfRange(series, k * n, (k + 1) * n)))
                    .flatMapToDouble(OptionalDouble::stream)
                    .toArray();
            if (found.length == parts) {
                double mean = Arrays.stream(found).average().orElseThrow();
                return Math.sqrt(
                        Arrays.stream(found).map(f -> (f - mean) * (f - mean)).sum() / (parts * (parts - 1)));
            }
        }
        return Double.NaN;
    }
}
