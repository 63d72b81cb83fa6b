package subscale.core.geometry;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A turn about an axis, with any move along it. It takes one side of a sector to the other.
 *
 * @param axis a unit vector, whose largest component is positive
 * @param centre the point of the axis that is nearest to the origin
 * @param angle in radians, anticlockwise about the axis
 * @param advance along the axis, as between the ends of a twisted duct
 */
public record Rotation(List<Double> axis, List<Double> centre, double angle, double advance) {
    /** Sides at a smaller angle are taken for a translated pair with an error in it. */
    private static final double LEAST_ANGLE = 1e-3;

    /**
     * The rotation that takes the farthest of some points to their partners. The caller must check the others. An axis
     * that is within the tolerance of x, y or z becomes that.
     */
    public static Optional<Rotation> fit(List<double[]> from, List<double[]> to, int dimension, double tolerance) {
        int first = farthest(from, x -> Triples.distance(x, from.get(0)));
        int second = farthest(from, x -> Triples.distance(x, from.get(first)));
        double[] chord = Triples.minus(from.get(second), from.get(first));
        int third = farthest(from, x -> Triples.norm(Triples.cross(chord, Triples.minus(x, from.get(first)))));
        Function<List<double[]>, double[][]> frame = points -> {
            double[] along = Triples.unit(Triples.minus(points.get(second), points.get(first)));
            double[] normal = dimension == 2
                    ? new double[] {0, 0, 1}
                    : Triples.unit(Triples.cross(along, Triples.minus(points.get(third), points.get(first))));
            return new double[][] {along, Triples.cross(normal, along), normal};
        };
        double[] quaternion = quaternion(frame.apply(from), frame.apply(to));
        double slack = tolerance / Triples.norm(chord) / 2;
        double[] half = Arrays.stream(quaternion, 0, 3)
                .map(part -> Math.abs(part) <= slack ? 0 : part)
                .toArray();
        if (Arrays.stream(half).filter(part -> part != 0).count() > 1) {
            half = Arrays.copyOf(quaternion, 3);
        }
        double angle = 2 * Math.atan2(Triples.norm(half), quaternion[3]);
        if (!(Math.sin(angle / 2) > LEAST_ANGLE / 2)) {
            return Optional.empty();
        }
        double largest = Triples.largest(half);
        int sign = Arrays.stream(half).anyMatch(part -> part == largest) ? 1 : -1;
        double[] axis = Arrays.stream(half).map(part -> 0.0 + sign * part).toArray();
        double length = Triples.norm(axis);
        Arrays.setAll(axis, c -> axis[c] / length);
        return Optional.of(taking(mean(from), mean(to), axis, sign * angle, tolerance));
    }

    private static Rotation taking(double[] from, double[] to, double[] axis, double angle, double tolerance) {
        double[] step = Triples.minus(to, from);
        double advance = Triples.dot(step, axis);
        double[] middle = Triples.plus(from, 0.5, step);
        double[] centre = Triples.plus(middle, 0.5 / Math.tan(angle / 2), Triples.cross(axis, step));
        return new Rotation(
                list(axis),
                list(Triples.plus(centre, -Triples.dot(centre, axis), axis)),
                angle,
                Math.abs(advance) <= tolerance ? 0 : advance);
    }

    /** That of the turn between two orthonormal frames, with its real part last. */
    private static double[] quaternion(double[][] from, double[][] to) {
        // The matrix 4 q qᵀ is linear in that of the turn. Its largest row is the most accurate, also at a half turn.
        double[][] products = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}};
        for (int k = 0; k < 3; k++) {
            double[] cross = Triples.cross(from[k], to[k]);
            double dot = Triples.dot(from[k], to[k]);
            for (int i = 0; i < 3; i++) {
                for (int j = 0; j < 3; j++) {
                    products[i][j] += from[k][i] * to[k][j] + from[k][j] * to[k][i] - (i == j ? dot : 0);
                }
                products[i][3] += cross[i];
                products[3][i] += cross[i];
            }
            products[3][3] += dot;
        }
        int row = IntStream.range(0, 4)
                .boxed()
                .max(Comparator.comparingDouble(i -> products[i][i]))
                .orElseThrow();
        return Arrays.stream(products[row])
                .map(part -> part / (2 * Math.sqrt(products[row][row])))
                .toArray();
    }

    private static int farthest(List<double[]> points, ToDoubleFunction<double[]> distance) {
        return IntStream.range(0, points.size())
                .boxed()
                .max(Comparator.comparingDouble(i -> distance.applyAsDouble(points.get(i))))
                .orElseThrow();
    }

    private static double[] mean(List<double[]> points) {
        return IntStream.range(0, 3)
                .mapToDouble(
                        c -> points.stream().mapToDouble(x -> x[c]).average().orElseThrow())
                .toArray();
    }

    private static List<Double> list(double[] x) {
        return List.of(x[0], x[1], x[2]);
    }

    private static double[] array(List<Double> x) {
        return new double[] {x.get(0), x.get(1), x.get(2)};
    }

    /**
     * The same motion with the angle that a sector sweeps, given a point of the side that is moved and a direction from
     * there into the sector. With an advance, the angle takes the sign of that.
     */
    public Rotation through(double[] x, double[] inward) {
        double sense = advance != 0 ? advance : Triples.dot(inward, around(x));
        double swept = angle * sense > 0 ? angle : angle - Math.copySign(2 * Math.PI, angle);
        return new Rotation(axis, centre, swept, advance);
    }

    public Rotation inverse() {
        return times(-1);
    }

    /** The motion repeated, or a part of it. */
    public Rotation times(double count) {
        return new Rotation(axis, centre, count * angle, 0.0 + count * advance);
    }

    /** Whether the side that it moves is the one from which the sector runs anticlockwise. */
    public boolean isForward() {
        return angle > 0;
    }

    /** The unit vector along the axis. */
    public double[] direction() {
        return array(axis);
    }

    /** The coordinate that the axis runs along, if there is one. */
    public OptionalInt coordinate() {
        return IntStream.range(0, 3).filter(d -> axis.get(d) == 1).findAny();
    }

    /** Whether a vector lies along the axis, and so is the same on both sides of the sector. */
    public boolean keeps(double[] vector) {
        return Triples.norm(Triples.cross(direction(), vector)) <= Draft.ROUNDING * Triples.norm(vector);
    }

    /** The part of a vector along the axis. */
    public double[] axial(double[] vector) {
        return Triples.times(Triples.dot(direction(), vector), direction());
    }

    /** The velocity of a point that turns about the axis at unit rate. Its size is the distance from the axis. */
    public double[] around(double[] x) {
        return Triples.cross(direction(), Triples.minus(x, array(centre)));
    }

    /** Where a point goes. */
    public double[] moved(double[] x) {
        double[] arm = Triples.minus(x, array(centre));
        return Triples.plus(Triples.plus(x, 1, Triples.minus(turned(arm), arm)), advance, direction());
    }

    /** What a vector becomes, by Rodrigues's formula. */
    public double[] turned(double[] vector) {
        double[] across = Triples.cross(direction(), vector);
        return Triples.plus(
                Triples.plus(vector, Math.sin(angle), across), 1 - Math.cos(angle), Triples.cross(direction(), across));
    }

    @Override
    public String toString() {
        Function<List<Double>, String> place = x -> Extreme.of(0, array(x), 3).place();
        return String.format(Locale.ROOT, "%.6g degrees about the axis along ", Math.toDegrees(Math.abs(angle)))
                + (coordinate().isPresent() ? "" + "xyz".charAt(coordinate().getAsInt()) : place.apply(axis))
                + " through "
                + place.apply(
                        centre.stream().map(c -> Math.abs(c) < 1e-12 ? 0 : c).toList())
                + (advance == 0 ? "" : String.format(Locale.ROOT, ", advancing by %.6g", Math.abs(advance)));
    }
}
