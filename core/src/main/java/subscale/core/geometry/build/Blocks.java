package subscale.core.geometry.build;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import subscale.core.geometry.Assembly;
import subscale.core.geometry.Face;
import subscale.core.geometry.Shape;
import subscale.core.geometry.Side;
import subscale.core.spline.Basis;

/** Collects the patches of a builder. A curve is a row of homogeneous control points. */
final class Blocks {
    /** The weight of the middle control point of a quarter circle. */
    static final double ARC_WEIGHT = Math.sqrt(0.5);

    private final List<Shape> shapes = new ArrayList<>();
    private final List<List<Spacing>> spacings = new ArrayList<>();
    private final Map<String, List<Face>> names = new LinkedHashMap<>();

    /** The boundaries are listed in this order; one that gets no side is left out. */
    Blocks(String... boundaries) {
        List.of(boundaries).forEach(name -> names.put(name, new ArrayList<>()));
    }

    static double[] point(double x, double y, double weight) {
        return new double[] {weight * x, weight * y, 0, weight};
    }

    static double[] curve(double[]... points) {
        return List.of(points).stream().flatMapToDouble(DoubleStream::of).toArray();
    }

    /** A straight curve of any degree, run through at constant speed. */
    static double[] line(int degree, double x0, double y0, double x1, double y1) {
        double[][] points = new double[degree + 1][];
        for (int i = 0; i <= degree; i++) {
            double t = (double) i / degree;
            points[i] = point((1 - t) * x0 + t * x1, (1 - t) * y0 + t * y1, 1);
        }
        return curve(points);
    }

    /**
     * A conic that runs clockwise between two diagonals through a centre. Quarter 0 faces +x, and quarter 1 faces +y.
     *
     * @param radius the distance of its ends from the centre
     * @param bulge the distance of its middle control point over that of its chord: 1 is straight, 2 a circle
     */
    static double[] quarter(int quarter, double x, double y, double radius, double bulge) {
        double a = radius * Math.sqrt(0.5);
        double c = a * (quarter % 2 == 0 ? 1 - quarter : 0);
        double s = a * (quarter % 2 == 1 ? 2 - quarter : 0);
        return curve(
                point(x + (c - s), y + (s + c), 1),
                point(x + bulge * c, y + bulge * s, ARC_WEIGHT),
                point(x + (c + s), y + (s - c), 1));
    }

    static double[] arc(int quarter, double x, double y, double radius) {
        return quarter(quarter, x, y, radius, 2);
    }

    /** An arc about the origin between two angles in radians, which are less than π apart. */
    static double[] arcBetween(double from, double to, double radius) {
        double weight = Math.cos((to - from) / 2);
        return curve(polar(radius, from, 1), polar(radius / weight, (from + to) / 2, weight), polar(radius, to, 1));
    }

    static double[] polar(double radius, double angle, double weight) {
        return point(radius * Math.cos(angle), radius * Math.sin(angle), weight);
    }

    static Basis bezier(int degree) {
        return Basis.of(new double[] {0, 1}, degree, 0, false);
    }

    /** Adds the patch whose first parameter runs along the curves, and whose second runs across them. */
    Blocks add(Spacing along, Spacing across, double[]... curves) {
        return add(bezier(curves[0].length / Shape.WIDTH - 1), along, across, curves);
    }

    Blocks add(Basis basis, Spacing along, Spacing across, double[]... curves) {
        return add(new Shape(List.of(basis, bezier(curves.length - 1)), curve(curves)), List.of(along, across));
    }

    Blocks add(Shape shape, List<Spacing> byDirection) {
        shapes.add(shape);
        spacings.add(byDirection);
        return this;
    }

    Blocks rectangle(int degree, double x0, double x1, double y0, double y1, Spacing alongX, Spacing alongY) {
        double[][] rows = new double[degree + 1][];
        for (int j = 0; j <= degree; j++) {
            double t = (double) j / degree;
            double y = (1 - t) * y0 + t * y1;
            rows[j] = line(degree, x0, y, x1, y);
        }
        return add(alongX, alongY, rows);
    }

    /** Names a side of the patch that was added last. */
    Blocks name(Side side, String name) {
        names.computeIfAbsent(name, key -> new ArrayList<>()).add(new Face(shapes.size() - 1, side));
        return this;
    }

    Blocks nameIf(boolean outside, Side side, String name) {
        return outside ? name(side, name) : this;
    }

    int size() {
        return shapes.size();
    }

    /** The layout of patches that may have features far smaller than the domain, with some periodic pairs. */
    CoarseMesh computed(List<Assembly.Pair> pairs) {
        return new CoarseMesh(Assembly.ofComputed(shapes, names, pairs), List.copyOf(spacings));
    }

    CoarseMesh layout() {
        names.values().removeIf(List::isEmpty);
        return new CoarseMesh(Assembly.of(shapes, names), List.copyOf(spacings));
    }
}
