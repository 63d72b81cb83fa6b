package subscale.core.geometry.build;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import subscale.core.geometry.Triples;
import subscale.core.spline.Basis;
import subscale.core.spline.Collocation;
import subscale.core.spline.Rule;

/** The cubic spline through some points, with their chords as its parameter and no knot at the second from each end. */
final class SpaceCurve {
    private static final Rule RULE = Rule.gauss(8);

    private final Basis basis;
    private final double[] sites;
    private final double[][] coefficients;

    /** The arc length at each site. */
    private final double[] lengths;

    /** There are at least two points, of three coordinates, and neighbours differ. */
    SpaceCurve(List<double[]> points) {
        int n = points.size();
        sites = new double[n];
        for (int i = 1; i < n; i++) {
            sites[i] = sites[i - 1] + Triples.distance(points.get(i), points.get(i - 1));
        }
        int degree = Math.min(3, n - 1);
        basis = Basis.of(
                IntStream.range(0, n)
                        .filter(i -> n == 2 || (i != 1 && i != n - 2))
                        .mapToDouble(i -> sites[i])
                        .toArray(),
                degree,
                degree - 1,
                false);
        Collocation solver = new Collocation(basis, sites);
        coefficients = IntStream.range(0, 3)
                .mapToObj(
                        c -> solver.solve(points.stream().mapToDouble(x -> x[c]).toArray()))
                .toArray(double[][]::new);
        lengths = new double[n];
        for (int i = 1; i < n; i++) {
            lengths[i] = lengthFrom(i - 1, sites[i]);
        }
    }

    private double lengthFrom(int site, double t) {
        double width = t - sites[site];
        double sum = lengths[site];
        for (int q = 0; q < RULE.size(); q++) {
            sum += RULE.weight(q, width) * Triples.norm(derivative(sites[site] + width * (1 + RULE.point(q)) / 2, 1));
        }
        return sum;
    }

    private double[] derivative(double t, int order) {
        return Arrays.stream(coefficients)
                .mapToDouble(along -> basis.spline(along, t, order))
                .toArray();
    }

    double length() {
        return lengths[lengths.length - 1];
    }

    private double parameter(double s) {
        int found = Arrays.binarySearch(lengths, s);
        if (found >= 0) {
            return sites[found];
        }
        int i = Math.max(0, Math.min(sites.length - 2, -found - 2));
        double t = sites[i] + (sites[i + 1] - sites[i]) * (s - lengths[i]) / (lengths[i + 1] - lengths[i]);
        for (int step = 0; step < 5; step++) {
            t = Math.max(sites[i], Math.min(sites[i + 1], t - (lengthFrom(i, t) - s) / Triples.norm(derivative(t, 1))));
        }
        return t;
    }

    /** At an arc length. */
    double[] position(double s) {
        return derivative(parameter(s), 0);
    }

    /** The unit tangent at an arc length. */
    double[] tangent(double s) {
        return Triples.unit(derivative(parameter(s), 1));
    }

    /** The distance of a point from the part of the curve near an arc length. */
    double distance(double[] x, double near) {
        double s = near;
        for (int step = 0; step < 4; step++) {
            s = Math.max(0, Math.min(length(), s + Triples.dot(Triples.minus(x, position(s)), tangent(s))));
        }
        return Triples.distance(x, position(s));
    }
}
