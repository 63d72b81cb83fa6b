package subscale.core.geometry;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.spline.Basis;

/** Whether the Piola map of a patch, J/det J, is continuous and bounded. */
public final class Regularity {
    /** Geometry files with five digits give directions only to about this. */
    private static final double ANGLE = 1e-4;

    /** A tangent that is shorter than this share of the longest in its direction has vanished. */
    private static final double VANISHED = 1e-8;

    private Regularity() {}

    /** Whether the Jacobian jumps at an inner knot. */
    public static boolean hasKink(Shape shape) {
        return IntStream.range(0, shape.dimension()).anyMatch(d -> {
            Basis axis = shape.axis(d);
            return IntStream.range(1, axis.elements())
                    .filter(e -> axis.first(e) - axis.first(e - 1) >= axis.degree())
                    .boxed()
                    .flatMap(e -> plane(shape, d, axis.breakAt(e)))
                    .anyMatch(at -> jumps(shape, d, at));
        });
    }

    private static boolean jumps(Shape shape, int direction, double[] at) {
        double[] before = at.clone();
        before[direction] = Math.nextDown(at[direction]);
        double[] tangent = shape.tangent(direction, at);
        return Triples.distance(tangent, shape.tangent(direction, before)) > ANGLE * Triples.norm(tangent);
    }

    /** Whether the Jacobian is singular somewhere on a side, as on a collapsed one or at the corners of a disc. */
    public static boolean hasSingularSide(Shape shape) {
        List<double[][]> jacobians = IntStream.range(0, shape.dimension())
                .boxed()
                .flatMap(d -> IntStream.of(0, shape.axis(d).elements())
                        .boxed()
                        .flatMap(end -> plane(shape, d, shape.axis(d).breakAt(end))))
                .map(new Patch(shape)::tangents)
                .toList();
        return jacobians.stream().anyMatch(Regularity::isFlattened)
                || IntStream.range(0, shape.dimension())
                        .mapToObj(d -> jacobians.stream()
                                .mapToDouble(tangents -> Triples.norm(tangents[d]))
                                .summaryStatistics())
                        .anyMatch(lengths -> lengths.getMin() <= VANISHED * lengths.getMax());
    }

    private static boolean isFlattened(double[][] tangents) {
        return Math.abs(Triples.determinant(tangents))
                <= ANGLE * Triples.norm(tangents[0]) * Triples.norm(tangents[1]) * Triples.norm(tangents[2]);
    }

    /** The parameters of the knots and midpoints of a plane on which one parameter is constant. */
    private static Stream<double[]> plane(Shape shape, int direction, double value) {
        double[][] along = IntStream.range(0, 3)
                .mapToObj(d -> d == direction ? new double[] {value} : knotsAndMidpoints(shape.axis(d)))
                .toArray(double[][]::new);
        return Arrays.stream(along[0]).boxed().flatMap(x -> Arrays.stream(along[1])
                .boxed()
                .flatMap(y -> Arrays.stream(along[2]).mapToObj(z -> new double[] {x, y, z})));
    }

    private static double[] knotsAndMidpoints(Basis axis) {
        return IntStream.rangeClosed(0, 2 * axis.elements())
                .mapToDouble(i -> i % 2 == 0 ? axis.breakAt(i / 2) : axis.position(i / 2, 0))
                .toArray();
    }
}
