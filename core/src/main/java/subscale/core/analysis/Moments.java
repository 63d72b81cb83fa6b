package subscale.core.analysis;

import java.util.List;
import java.util.stream.IntStream;

/**
 * What is averaged at each site: the means of some quantities, and then covariances about those means. Central moments
 * keep a small fluctuation about a large mean, which the mean of a square would lose.
 */
public final class Moments {
    /** Numbers that are averaged as they are. */
    public static final Moments PLAIN = new Moments(1, List.of());

    /** The covariance of two quantities. */
    public record Pair(int a, int b) {}

    private final int quantities;
    private final int[] a;
    private final int[] b;

    public Moments(int quantities, List<Pair> pairs) {
        this.quantities = quantities;
        a = pairs.stream().mapToInt(Pair::a).toArray();
        b = pairs.stream().mapToInt(Pair::b).toArray();
    }

    /** The variances of some consecutive quantities, and their covariances. */
    public static List<Pair> among(int first, int count) {
        return IntStream.range(first, first + count)
                .boxed()
                .flatMap(i -> IntStream.range(i, first + count).mapToObj(j -> new Pair(i, j)))
                .toList();
    }

    public int quantities() {
        return quantities;
    }

    /** The numbers at each site. */
    public int members() {
        return quantities + a.length;
    }

    /** The covariance of two quantities at a site of a sample. */
    public double covariance(double[] sample, int site, int first, int second) {
        for (int k = 0; k < a.length; k++) {
            if ((a[k] == first && b[k] == second) || (a[k] == second && b[k] == first)) {
                return sample[site * members() + quantities + k];
            }
        }
        throw new IllegalArgumentException("the covariance of " + first + " and " + second + " is not kept");
    }

    /** The component along a direction of the mean of a vector, whose components are quantities from {@code first}. */
    public double meanAlong(double[] sample, int site, int first, double[] direction) {
        double sum = 0;
        for (int i = 0; i < direction.length; i++) {
            sum += direction[i] * sample[site * members() + first + i];
        }
        return sum;
    }

    /** The covariance of that vector's components along two directions. */
    public double covarianceAlong(double[] sample, int site, int first, double[] one, double[] other) {
        double sum = 0;
        for (int i = 0; i < one.length; i++) {
            for (int j = 0; j < other.length; j++) {
                sum += one[i] * other[j] * covariance(sample, site, first + i, first + j);
            }
        }
        return sum;
    }

    /** The root of a variance, which round-off can leave just below zero. */
    public static double rms(double variance) {
        return Math.sqrt(Math.max(0, variance));
    }

    /** Adds the weighted products of some deviations to the covariances of the site that starts at {@code at}. */
    public void addProducts(double[] sums, int at, double weight, double[] deviations) {
        for (int k = 0; k < a.length; k++) {
            sums[at + quantities + k] += weight * deviations[a[k]] * deviations[b[k]];
        }
    }

    /**
     * The same for the points from {@code from} to {@code to} of values given as [quantity][point], about the means in
     * the sums.
     */
    public void addProducts(double[] sums, int at, double[] weights, double[][] values, int from, int to) {
        for (int k = 0; k < a.length; k++) {
            double[] first = values[a[k]];
            double[] second = values[b[k]];
            double one = sums[at + a[k]];
            double other = sums[at + b[k]];
            double sum = 0;
            for (int i = from; i < to; i++) {
                sum += weights[i] * (first[i] - one) * (second[i] - other);
            }
            sums[at + quantities + k] += sum;
        }
    }

    /**
     * Adds to sums of the weight {@code held} others of the weight {@code added}, which are {@code scale} times the
     * numbers given. The covariances gain the spread between the two means (Chan, Golub and LeVeque 1979). A negative
     * weight takes the others out again.
     */
    void pool(double[] sums, int at, double held, double[] other, int from, double scale, double added) {
        double[] deviations = new double[quantities];
        double spread = held * added / (held + added);
        for (int i = at, j = from; i < sums.length; i += members(), j += members()) {
            if (a.length > 0 && held != 0) {
                for (int q = 0; q < quantities; q++) {
                    deviations[q] = sums[i + q] / held - other[j + q] * (scale / added);
                }
                addProducts(sums, i, spread, deviations);
            }
            for (int m = 0; m < members(); m++) {
                sums[i + m] += scale * other[j + m];
            }
        }
    }
}
