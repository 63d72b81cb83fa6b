package subscale.core.geometry;

import static subscale.core.geometry.Shape.WEIGHT;
import static subscale.core.geometry.Shape.WIDTH;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import subscale.core.spline.Basis;
import subscale.core.spline.Rule;

/** A patch while it is being fitted to its neighbours. */
final class Draft {
    /** The relative difference between two numbers that were equal before they were rounded to five digits. */
    static final double ROUNDING = 1e-4;

    /** However large the domain, the tolerance stays below these parts of a patch's size and of its thickness. */
    private static final double OF_SIZE = 1e-3;

    private static final double OF_THICKNESS = 1e-2;

    /** The sine of the angle between tangents below which det J has no sign. */
    private static final double FLAT = 1e-7;

    /** How near the ends of a knot span det J is sampled: as near as 20 Gauss points come. */
    private static final double OUTERMOST = Rule.gauss(20).point(0);

    final Shape shape;
    final int index;
    /** As the user numbers it. */
    final int number;

    /** For each control point x, y, z and log w, in which all conditions for a joint are linear. */
    final double[][] points;

    final List<Basis> axes;
    final double tolerance;

    /** The widest gap that may be closed on request: a wider one is a good part of the patch. */
    final double widest;

    /** A side that is no larger than this has collapsed. */
    final double negligible;

    /** A gap up to this is too narrow to be a feature of the patch for certain. */
    final double narrow;

    /** Rounding errors go with the extent of the domain; where that lies must not matter. */
    Draft(Shape shape, int index, int number, double extent) {
        this(shape, index, number, extent, DoubleUnaryOperator.identity());
    }

    /** The same, with a function of the usual tolerance in its place. */
    Draft(Shape shape, int index, int number, double extent, DoubleUnaryOperator allowed) {
        this.shape = shape;
        this.index = index;
        this.number = number;
        axes = new ArrayList<>(shape.axes());
        points = plain(shape);
        DoubleSummaryStatistics lengths =
                IntStream.range(0, shape.dimension()).mapToDouble(this::length).summaryStatistics();
        narrow = OF_THICKNESS * lengths.getMin();
        widest = lengths.getMin() / 4;
        double usual = Math.min(Math.min(ROUNDING * extent, OF_SIZE * lengths.getMax()), narrow);
        tolerance = Math.min(allowed.applyAsDouble(usual), widest);
        negligible = Math.min(usual, tolerance);
    }

    static double[][] plain(Shape shape) {
        double[] net = shape.net();
        double[][] points = new double[net.length / WIDTH][WIDTH];
        for (int at = 0; at < net.length; at++) {
            double w = net[at - at % WIDTH + WEIGHT];
            points[at / WIDTH][at % WIDTH] = at % WIDTH == WEIGHT ? Math.log(w) : net[at] / w;
        }
        return points;
    }

    int stride(int direction) {
        return direction == 0
                ? 1
                : stride(direction - 1) * axes.get(direction - 1).functions();
    }

    /** The length of the longest line of the control net in a direction. */
    private double length(int direction) {
        int stride = stride(direction);
        double[] lengths = new double[points.length];
        for (int at = 0; at < points.length; at++) {
            if (at / stride % axes.get(direction).functions() > 0) {
                lengths[at] = lengths[at - stride] + Triples.distance(points[at], points[at - stride]);
            }
        }
        return Arrays.stream(lengths).max().orElseThrow();
    }

    /** Refuses numbers that describe no shape. */
    static void checkNumbers(Shape shape, int number) {
        for (int d = 0; d < shape.dimension(); d++) {
            Basis axis = shape.axis(d);
            for (int e = 1; e < axis.elements(); e++) {
                if (axis.first(e) - axis.first(e - 1) > axis.degree()) {
                    throw new GeometryException("patch " + number + " falls apart at the knot " + axis.breakAt(e)
                            + ", which is repeated more often than the degree. Make two patches of it.");
                }
            }
        }
        double[] net = shape.net();
        for (int at = 0; at < net.length; at++) {
            if (!Double.isFinite(net[at]) || (at % WIDTH == WEIGHT && net[at] <= 0)) {
                throw new GeometryException("control point " + (at / WIDTH + 1) + " of patch " + number
                        + " needs finite coordinates and a positive weight.");
            }
        }
    }

    /** Chebyshev points, which crowd towards the ends, where folds tend to be. Many spans need fewer each. */
    private Rule samples(Basis axis) {
        int least = 2 * axis.degree() + 1;
        int points = shape.dimension() == 2
                ? Math.max(least, Math.min(20, 320 / axis.elements()))
                : Math.max(
                        axis.elements() > 16 ? axis.degree() + 1 : least,
                        Math.min(Math.min(12, 6 * axis.degree()), 32 / axis.elements()));
        return Rule.at(IntStream.range(0, points)
                .mapToDouble(i -> OUTERMOST * Math.cos(Math.PI * i / Math.max(1, points - 1)))
                .toArray());
    }

    /** The sign of det J, which must be the same throughout. It may vanish on the boundary. */
    int handedness() {
        List<Rule> rules = shape.axes().stream().map(this::samples).toList();
        double[] volumes = new double[2];
        double[][] witnesses = new double[2][3];
        List<List<Cell>> bySign = List.of(new ArrayList<>(), new ArrayList<>());
        for (Cell cell : Cell.of(shape)) {
            boolean[] filled = new boolean[2];
            cell.visit(rules::get, (position, tangents, weight) -> {
                double determinant = Triples.determinant(tangents);
                double most = Triples.norm(tangents[0]) * Triples.norm(tangents[1]) * Triples.norm(tangents[2]);
                if (Math.abs(determinant) > FLAT * most) {
                    int sign = determinant > 0 ? 1 : 0;
                    filled[sign] = true;
                    volumes[sign] += Math.abs(determinant) * weight;
                    System.arraycopy(position, 0, witnesses[sign], 0, 3);
                }
            });
            IntStream.range(0, 2).filter(sign -> filled[sign]).forEach(sign -> bySign.get(sign)
                    .add(cell));
            if (!filled[0] && !filled[1]) {
                throw new GeometryException(
                        "patch " + number + " has no " + (shape.dimension() == 2 ? "area" : "volume") + " near "
                                + place(shape.position(cell.parameters(0, 0, 0))) + ": its Jacobian vanishes there.");
            }
        }
        int usual = volumes[1] > volumes[0] ? 1 : 0;
        if (volumes[1 - usual] > 0) {
            throw new GeometryException(String.format(
                    Locale.ROOT,
                    "patch %d is folded: its Jacobian changes sign near %s, over %s of about %.2g.",
                    number,
                    place(witnesses[1 - usual]),
                    shape.dimension() == 2 ? "an area" : "a volume",
                    measure(bySign.get(1 - usual), 1 - 2 * usual)));
        }
        return 2 * usual - 1;
    }

    /** The size of the part of some cells in which det J has a sign. */
    private double measure(List<Cell> cells, int sign) {
        Rule rule = Rule.gauss(shape.dimension() == 2 || cells.size() < 100 ? 24 : 4);
        double[] sum = {0};
        cells.forEach(cell -> cell.visit(
                d -> rule,
                (x, tangents, weight) -> sum[0] += weight * Math.max(0, sign * Triples.determinant(tangents))));
        return sum[0];
    }

    /** A point, for a message. */
    String place(double[] x) {
        return Extreme.of(0, x, shape.dimension()).place();
    }

    /** The shape as it is now; points that have not moved keep their bits. */
    Shape fitted() {
        double[] net = shape.net();
        double[][] before = plain(shape);
        for (int at = 0; at < points.length; at++) {
            if (!Arrays.equals(before[at], points[at])) {
                double w = net[WIDTH * at + WEIGHT] * Math.exp(points[at][WEIGHT] - before[at][WEIGHT]);
                for (int entry = 0; entry < WIDTH; entry++) {
                    net[WIDTH * at + entry] = entry == WEIGHT ? w : w * points[at][entry];
                }
            }
        }
        return new Shape(axes, net);
    }
}
