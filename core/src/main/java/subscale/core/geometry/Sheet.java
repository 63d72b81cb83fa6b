package subscale.core.geometry;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import subscale.core.spline.Basis;

/** A side of a patch as a map from the unit square. In two dimensions its second parameter means nothing. */
public record Sheet(Patch patch, Side side) {
    private static final int PIECES_OF_A_CURVE = 80;
    private static final int PIECES_OF_A_SPAN = 3;

    private int direction(int parameter) {
        return parameter < side.direction() ? parameter : parameter + 1;
    }

    public double[] position(double s, double t) {
        double[] at = new double[3];
        at[direction(0)] = s;
        at[direction(1)] = t;
        at[side.direction()] = side.isUpper() ? 1 : 0;
        return patch.position(IntStream.range(0, 3)
                .mapToDouble(
                        d -> patch.axis(d).breakAt(0) + at[d] * patch.axis(d).length())
                .toArray());
    }

    /** Values of one parameter, from 0 to 1, between which the side is nearly straight. They include every kink. */
    public double[] cuts(int parameter) {
        int d = direction(parameter);
        Basis axis = patch.shape().map(shape -> shape.axis(d)).orElse(Basis.FLAT);
        int pieces = axis.degree() < 2 ? 1 : Math.max(PIECES_OF_A_SPAN, PIECES_OF_A_CURVE / (axis.elements() + 4));
        return IntStream.rangeClosed(0, pieces * axis.elements())
                .mapToDouble(i -> i % pieces == 0
                        ? axis.breakAt(i / pieces)
                        : axis.position(i / pieces, 2.0 * (i % pieces) / pieces - 1))
                .map(at -> (at - axis.breakAt(0)) / axis.length())
                .toArray();
    }

    /** The patch's parameters at two points in each of the shape's knot spans, where a fit is furthest off. */
    public List<double[]> betweenKnots() {
        List<Basis> axes = IntStream.range(0, 3)
                .mapToObj(d -> patch.shape()
                        .filter(shape -> d < shape.dimension())
                        .map(shape -> shape.axis(d))
                        .orElse(patch.axis(d)))
                .toList();
        int mapped = patch.shape().map(Shape::dimension).orElse(0);
        int[] spans = IntStream.range(0, 2)
                .map(i -> direction(i) < mapped ? axes.get(direction(i)).elements() : 1)
                .toArray();
        List<double[]> points = new ArrayList<>();
        for (int span = 0; span < spans[0] * spans[1]; span++) {
            for (double xi : new double[] {-0.6, 0}) {
                double[] at = new double[3];
                Basis across = axes.get(side.direction());
                at[side.direction()] = across.breakAt(side.isUpper() ? across.elements() : 0);
                at[direction(0)] = axes.get(direction(0)).position(span % spans[0], xi);
                at[direction(1)] = direction(1) < patch.dimension()
                        ? axes.get(direction(1)).position(span / spans[0], xi)
                        : 0;
                points.add(at);
            }
        }
        return points;
    }

    /** All pairs of cuts. */
    List<double[]> fractions() {
        List<double[]> pairs = new ArrayList<>();
        for (double t : cuts(1)) {
            for (double s : cuts(0)) {
                pairs.add(new double[] {s, t});
            }
        }
        return pairs;
    }
}
