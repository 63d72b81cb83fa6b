package subscale.report.results;

/**
 * Richardson's estimate from three meshes: the order p and the limit for which f = limit + C hᵖ fits all three.
 * Both are NaN if the values do not approach a limit from one side.
 */
public record Convergence(double order, double limit) {
    static final double LEAST_ORDER = 0.05;
    private static final double MOST_ORDER = 30;

    /** The sizes fall from the first to the last, in any ratios. */
    public static Convergence of(double[] sizes, double[] values) {
        double ratio = (values[0] - values[1]) / (values[1] - values[2]);
        double low = LEAST_ORDER;
        double high = MOST_ORDER;
        if (!(ratio > ratioAt(sizes, low) && ratio < ratioAt(sizes, high))) {
            return new Convergence(Double.NaN, Double.NaN);
        }
        while (high - low > 1e-12) {
            double middle = (low + high) / 2;
            if (ratioAt(sizes, middle) < ratio) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return new Convergence(low, values[2] + (values[2] - values[1]) / (Math.pow(sizes[1] / sizes[2], low) - 1));
    }

    /** The first change over the second, which rises with the order. */
    private static double ratioAt(double[] sizes, double order) {
        return (Math.pow(sizes[0] / sizes[1], order) - 1) / (1 - Math.pow(sizes[2] / sizes[1], order));
    }
}
