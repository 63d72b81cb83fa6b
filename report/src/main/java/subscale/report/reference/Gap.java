package subscale.report.reference;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Our curve less the points of a reference. Each point counts for the length around it, so that crowded points count
 * for no more than sparse ones. All three are NaN if no point lies on the curve.
 */
public record Gap(double mean, double rms, double largest) {
    /** Our curve is linear between its points. Where it folds back, its first branch is taken. */
    public static Gap between(double[] x, double[] ours, double[] at, double[] theirs) {
        List<double[]> points = IntStream.range(0, at.length)
                .mapToObj(i -> new double[] {at[i], interpolated(x, ours, at[i]) - theirs[i]})
                .filter(point -> Double.isFinite(point[1]))
                .sorted(Comparator.comparingDouble(point -> point[0]))
                .toList();
        int last = points.size() - 1;
        boolean spread = last > 0 && points.get(last)[0] > points.get(0)[0];
        double length = 0;
        double sum = 0;
        double squares = 0;
        for (int i = 0; i <= last; i++) {
            double weight = spread ? points.get(Math.min(i + 1, last))[0] - points.get(Math.max(i - 1, 0))[0] : 1;
            double difference = points.get(i)[1];
            length += weight;
            sum += weight * difference;
            squares += weight * difference * difference;
        }
        return new Gap(
                sum / length,
                Math.sqrt(squares / length),
                points.stream().mapToDouble(point -> Math.abs(point[1])).max().orElse(Double.NaN));
    }

    /** The value where a curve first passes a position, or NaN. */
    public static double interpolated(double[] x, double[] y, double at) {
        for (int i = 1; i < x.length; i++) {
            if ((x[i - 1] - at) * (x[i] - at) <= 0 && x[i] != x[i - 1]) {
                return y[i - 1] + (y[i] - y[i - 1]) * (at - x[i - 1]) / (x[i] - x[i - 1]);
            }
        }
        return Double.NaN;
    }
}
