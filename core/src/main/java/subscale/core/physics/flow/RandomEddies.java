package subscale.core.physics.flow;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import subscale.core.geometry.Triples;

/** A random velocity without divergence, whose components have an rms of 1: a sum of waves that fit the periods. */
public final class RandomEddies {
    private static final int WAVES = 64;

    /** The range of the wave numbers, times the size. Shorter waves would die before they grow. */
    private static final double LOWEST = 2;

    private static final double HIGHEST = 10;

    /** Enough for periods that are far from orthogonal. */
    private static final int SWEEPS = 100;

    private final double[][] numbers = new double[WAVES][];
    private final double[][] amplitudes = new double[WAVES][];
    private final double[] phases = new double[WAVES];

    /** {@code size} is the half-width of the flow. */
    public RandomEddies(int dimension, double size, List<double[]> periods, long seed) {
        // The specification fixes this generator's sequence, so a seed means the same on every JVM.
        Random random = new Random(seed);
        for (int w = 0; w < WAVES; w++) {
            double length = LOWEST * Math.pow(HIGHEST / LOWEST, random.nextDouble()) / size;
            // Every other wave varies along each period, or a narrow span would leave the flow plane.
            numbers[w] = fitted(scaled(direction(random, dimension), length), periods, w % 2);
            double[] other = dimension == 2 ? new double[] {0, 0, 1} : direction(random, 3);
            amplitudes[w] = scaled(Triples.cross(numbers[w], other), Math.sqrt(2.0 * dimension / WAVES));
            phases[w] = 2 * Math.PI * random.nextDouble();
        }
    }

    private static double[] direction(Random random, int dimension) {
        return new double[] {random.nextGaussian(), random.nextGaussian(), dimension == 2 ? 0 : random.nextGaussian()};
    }

    private static double[] scaled(double[] vector, double length) {
        double norm = Triples.norm(vector);
        return Arrays.stream(vector).map(v -> norm > 0 ? v * length / norm : 0).toArray();
    }

    /** The nearest wave vector with a whole number of waves, and at least the fewest, in each period. */
    private static double[] fitted(double[] wanted, List<double[]> periods, int fewest) {
        double[] angles = periods.stream()
                .mapToDouble(period -> Triples.dot(wanted, period) / (2 * Math.PI))
                .map(waves -> 2 * Math.PI * Math.copySign(Math.max(fewest, Math.rint(Math.abs(waves))), waves))
                .toArray();
        double[] k = wanted.clone();
        for (int i = 0; i < SWEEPS * angles.length; i++) {
            double[] period = periods.get(i % angles.length);
            double excess = (Triples.dot(k, period) - angles[i % angles.length]) / Triples.dot(period, period);
            Arrays.setAll(k, c -> k[c] - excess * period[c]);
        }
        // What is left of a wave that is longer than every period is round-off.
        return Triples.norm(k) > 1e-6 * Triples.norm(wanted) ? k : new double[3];
    }

    public double[] velocity(double[] x) {
        double[] u = new double[3];
        for (int w = 0; w < WAVES; w++) {
            double wave = Math.sin(Triples.dot(numbers[w], x) + phases[w]);
            for (int c = 0; c < 3; c++) {
                u[c] += amplitudes[w][c] * wave;
            }
        }
        return u;
    }
}
