package subscale.io.geometry;

import static subscale.core.geometry.Shape.WEIGHT;
import static subscale.core.geometry.Shape.WIDTH;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import subscale.core.geometry.Shape;
import subscale.core.spline.Basis;
import subscale.core.spline.Transfer;

/** What all formats share: knot vectors and control nets from their numbers. */
final class Splines {
    static final int HIGHEST_DEGREE = 30;

    /** A number for each coordinate of each control point. */
    interface Coordinates {
        double of(int point, int coordinate);
    }

    private Splines() {}

    /** The number of parameters of a patch. */
    static int dimension(Words words, int dimension) {
        if (dimension != 2 && dimension != 3) {
            throw words.error("a domain needs patches of two or three parameters, not " + dimension + ".");
        }
        return dimension;
    }

    static Basis basis(Words words, int degree, int points, String owner) {
        return basis(words, degree, words.numbers(points + degree + 1L, "a knot of " + owner), owner);
    }

    static Basis basis(Words words, int degree, double[] knots, String owner) {
        if (knots.length < 2 * degree + 2) {
            throw words.error(owner + " has degree " + degree + ", which needs at least " + (2 * degree + 2)
                    + " knots, not " + knots.length + ".");
        }
        for (int i = 1; i < knots.length; i++) {
            if (knots[i] < knots[i - 1]) {
                throw words.error("the knots of " + owner + " fall from " + knots[i - 1] + " to " + knots[i] + ".");
            }
        }
        Basis basis = Basis.open(degree, knots);
        if (basis.elements() == 0) {
            throw words.error("the knots of " + owner + " span no interval.");
        }
        return basis;
    }

    /** The number of control points; it saturates rather than overflow. */
    static int points(List<Basis> axes) {
        return (int) axes.stream().mapToDouble(Basis::functions).reduce(1, (a, b) -> a * b);
    }

    /** A shape from a number of coordinates per point, which are already multiplied by the weight or not. */
    static Shape shape(List<Basis> axes, int width, Coordinates x, IntToDoubleFunction weight, boolean weighted) {
        double[] net = new double[WIDTH * points(axes)];
        for (int point = 0; point < points(axes); point++) {
            double w = weight.applyAsDouble(point);
            net[WIDTH * point + WEIGHT] = w;
            for (int c = 0; c < width; c++) {
                net[WIDTH * point + c] = x.of(point, c) * (weighted ? 1 : w);
            }
        }
        return clamped(new Shape(axes, net));
    }

    /** Reads points one after another, each with its weight last if it has one. */
    static Shape pointByPoint(
            Words words, List<Basis> axes, int width, boolean rational, boolean weighted, String owner) {
        int stride = rational ? width + 1 : width;
        double[] numbers = words.numbers((long) stride * points(axes), "a control point of " + owner);
        return shape(
                axes,
                width,
                (i, c) -> numbers[stride * i + c],
                i -> rational ? numbers[stride * i + width] : 1,
                weighted);
    }

    /** The same map with each end knot repeated degree + 1 times, so that the sides have their own control points. */
    private static Shape clamped(Shape shape) {
        Shape result = shape;
        for (int d = 0; d < shape.dimension(); d++) {
            Basis axis = shape.axis(d);
            double from = axis.breakAt(0);
            double to = axis.breakAt(axis.elements());
            int ends = axis.degree() + 1;
            double[] knots = Stream.of(
                            DoubleStream.generate(() -> from).limit(ends),
                            Arrays.stream(axis.knots()).filter(knot -> knot > from && knot < to),
                            DoubleStream.generate(() -> to).limit(ends))
                    .flatMapToDouble(part -> part)
                    .toArray();
            if (!Arrays.equals(knots, axis.knots())) {
                result = carried(result, d, Basis.open(axis.degree(), knots));
            }
        }
        return result;
    }

    private static Shape carried(Shape shape, int direction, Basis to) {
        List<Basis> axes = new ArrayList<>(shape.axes());
        Transfer transfer = new Transfer(axes.set(direction, to), to);
        int inner = WIDTH * points(axes.subList(0, direction));
        int outer = points(axes.subList(direction + 1, 3));
        double[] old = shape.net();
        double[] net = new double[WIDTH * points(axes)];
        for (int f = 0; f < to.functions(); f++) {
            for (Map.Entry<Integer, Double> share : transfer.weights(f).entrySet()) {
                for (int at = 0; at < inner * outer; at++) {
                    net[at % inner + inner * (f + to.functions() * (at / inner))] += share.getValue()
                            * old[
                                    at % inner
                                            + inner
                                                    * (share.getKey()
                                                            + transfer.from().functions() * (at / inner))];
                }
            }
        }
        return new Shape(axes, net);
    }
}
