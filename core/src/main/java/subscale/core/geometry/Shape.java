package subscale.core.geometry;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import subscale.core.spline.Basis;

/** A NURBS map from two or three parameters to as many coordinates. Its bases are open. */
public final class Shape {
    /** Each control point is stored as w·x, w·y, w·z, w; in two dimensions z is 0. */
    public static final int WIDTH = 4;

    public static final int WEIGHT = 3;

    private final List<Basis> axes;
    private final double[] net;
    private final boolean rational;

    /** The control points are in homogeneous form, with the first parameter running fastest. */
    public Shape(List<Basis> axes, double[] net) {
        this.axes = axes.size() == 2 ? List.of(axes.get(0), axes.get(1), Basis.FLAT) : List.copyOf(axes);
        this.net = net.clone();
        long points = this.axes.stream().mapToLong(Basis::functions).reduce(1, Math::multiplyExact);
        if (net.length != WIDTH * points) {
            throw new IllegalArgumentException(
                    "the bases need " + points + " control points, not " + net.length / WIDTH);
        }
        rational = IntStream.range(0, net.length / WIDTH).anyMatch(i -> net[WIDTH * i + WEIGHT] != net[WEIGHT]);
    }

    /** Three bases; in two dimensions the third is {@link Basis#FLAT}. */
    public List<Basis> axes() {
        return axes;
    }

    public Basis axis(int direction) {
        return axes.get(direction);
    }

    public int dimension() {
        return axis(2).degree() == 0 ? 2 : 3;
    }

    /** A copy of all control points. */
    public double[] net() {
        return net.clone();
    }

    /** One of the {@link #WIDTH} numbers of a control point. */
    public double net(int i, int j, int k, int entry) {
        return net[WIDTH * (i + axis(0).functions() * (j + axis(1).functions() * k)) + entry];
    }

    /** Whether the weights differ, so that the basis is not polynomial. */
    public boolean isRational() {
        return rational;
    }

    /** The coordinate that all control points of a side share, to round-off, if there is one. */
    OptionalInt axisNormalTo(Side side) {
        int d = side.direction();
        int stride = axes.stream().limit(d).mapToInt(Basis::functions).reduce(1, Math::multiplyExact);
        int n = axis(d).functions();
        double[] spread = IntStream.range(0, dimension())
                .mapToDouble(c -> {
                    var range = IntStream.range(0, net.length / WIDTH)
                            .filter(i -> i / stride % n == (side.isUpper() ? n - 1 : 0))
                            .mapToDouble(i -> net[WIDTH * i + c] / net[WIDTH * i + WEIGHT])
                            .summaryStatistics();
                    // Far from the origin, dividing by the weights leaves more than the share below.
                    return Math.max(0, range.getMax() - range.getMin() - 8 * Math.ulp(range.getMax()));
                })
                .toArray();
        return IntStream.range(0, dimension())
                .filter(c -> spread[c] <= 1e-11 * Arrays.stream(spread).sum())
                .findFirst();
    }

    /** The three coordinates at three parameters. */
    public double[] position(double... parameters) {
        double[] weighted = homogeneous(parameters, -1);
        return new double[] {
            weighted[0] / weighted[WEIGHT], weighted[1] / weighted[WEIGHT], weighted[2] / weighted[WEIGHT]
        };
    }

    /** The position in homogeneous form, as the control points are. */
    public double[] weighted(double... parameters) {
        return homogeneous(parameters, -1);
    }

    /** The derivative of the position along one parameter. */
    public double[] tangent(int direction, double... parameters) {
        double[] value = homogeneous(parameters, -1);
        double[] slope = homogeneous(parameters, direction);
        double w = value[WEIGHT];
        return IntStream.range(0, 3)
                .mapToDouble(c -> (slope[c] - value[c] / w * slope[WEIGHT]) / w)
                .toArray();
    }

    /** The spline of the homogeneous points, or its derivative along a direction if that is not negative. */
    private double[] homogeneous(double[] parameters, int derived) {
        int[] first = new int[3];
        double[][] functions = new double[3][];
        for (int d = 0; d < 3; d++) {
            double at = d < dimension() ? parameters[d] : 0;
            int element = axis(d).elementAt(at);
            first[d] = axis(d).first(element);
            functions[d] = axis(d).evaluate(element, at, d == derived ? 1 : 0);
        }
        double[] sum = new double[WIDTH];
        for (int c = 0; c < functions[2].length; c++) {
            for (int b = 0; b < functions[1].length; b++) {
                for (int a = 0; a < functions[0].length; a++) {
                    double product = functions[0][a] * functions[1][b] * functions[2][c];
                    for (int entry = 0; entry < WIDTH; entry++) {
                        sum[entry] += product * net(first[0] + a, first[1] + b, first[2] + c, entry);
                    }
                }
            }
        }
        return sum;
    }
}
