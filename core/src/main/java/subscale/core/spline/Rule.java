package subscale.core.spline;

import java.util.Arrays;

/** Points on the reference element [−1, 1] with their weights: a quadrature rule, or places to sample. */
public final class Rule {
    private final double[] points;
    private final double[] weights;
    private final boolean scaled;

    private Rule(double[] points, double[] weights, boolean scaled) {
        this.points = points;
        this.weights = weights;
        this.scaled = scaled;
    }

    /** Gauss–Legendre, exact for polynomials of degree 2n − 1. */
    public static Rule gauss(int n) {
        double[] points = new double[n];
        double[] weights = new double[n];
        for (int i = 0; i < n; i++) {
            double x = -Math.cos(Math.PI * (i + 0.75) / (n + 0.5));
            double slope = 1;
            for (int newton = 0; newton < 8; newton++) {
                double legendre = x;
                double previous = 1;
                for (int k = 2; k <= n; k++) {
                    double next = ((2 * k - 1) * x * legendre - (k - 1) * previous) / k;
                    previous = legendre;
                    legendre = next;
                }
                slope = n * (x * legendre - previous) / (x * x - 1);
                x -= legendre / slope;
            }
            points[i] = x;
            weights[i] = 2 / ((1 - x * x) * slope * slope);
        }
        return new Rule(points, weights, true);
    }

    /** The given points, with equal weights. */
    public static Rule at(double... points) {
        double[] weights = new double[points.length];
        Arrays.fill(weights, 2.0 / points.length);
        return new Rule(points.clone(), weights, true);
    }

    /** The ends of n equal intervals. */
    public static Rule lattice(int intervals) {
        double[] points = new double[intervals + 1];
        Arrays.setAll(points, i -> 2.0 * i / intervals - 1);
        return at(points);
    }

    /** One end with weight 1, whatever the element's width: the normal direction of a surface integral. */
    public static Rule end(boolean upper) {
        return new Rule(new double[] {upper ? 1 : -1}, new double[] {1}, false);
    }

    public int size() {
        return points.length;
    }

    public double point(int q) {
        return points[q];
    }

    /** The weight on an element of the given width. */
    public double weight(int q, double width) {
        return scaled ? weights[q] * width / 2 : weights[q];
    }
}
