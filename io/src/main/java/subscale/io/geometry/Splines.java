package subscale.io.geometry;

import static subscale.core.geometry.Shape.WEIGHT;
import static subscale.core.geometry.Shape.WIDTH;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import subscale.core.geometry.Nets;
import subscale.core.geometry.Shape;
import subscale.core.spline.Basis;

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
        return Nets.clamped(new Shape(axes, net));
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
}
