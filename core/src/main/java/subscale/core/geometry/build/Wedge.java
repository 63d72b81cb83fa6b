package subscale.core.geometry.build;

import java.util.function.IntFunction;
import java.util.stream.IntStream;
import subscale.core.geometry.Side;

/**
 * The plane sections of a sector about the origin. Its middle lies along +x, and its patches run clockwise, as those of
 * a whole ring do.
 *
 * @param degrees the angle that it spans, which is less than 360
 */
public record Wedge(double degrees) {
    /** The names of its two sides until they are joined. A case cannot type them. */
    static final String FIRST = "\0first";

    static final String LAST = "\0last";

    /** The distance from the axis at which a core patch ends on the sides, over the radius. */
    private static final double CORE = 0.5;

    /** The patches around a ring, each of at most a quarter turn. */
    public int arcs() {
        return (int) Math.ceil(degrees / 90);
    }

    private double angle(double share) {
        return Math.toRadians(degrees) * (0.5 - share);
    }

    /** A part of the ring between two circles, with its sides still apart. */
    CoarseMesh ring(double inner, double outer, int around, int radial) {
        Blocks blocks = new Blocks("inner", "outer");
        for (int k = 0; k < arcs(); k++) {
            double from = angle((double) k / arcs());
            double to = angle((k + 1.0) / arcs());
            blocks.add(
                            Spacing.uniform(around / arcs()),
                            Spacing.uniform(radial),
                            Blocks.arcBetween(from, to, inner),
                            Blocks.arcBetween(from, to, outer))
                    .name(Side.YMIN, "inner")
                    .name(Side.YMAX, "outer")
                    .nameIf(k == 0, Side.XMIN, FIRST)
                    .nameIf(k == arcs() - 1, Side.XMAX, LAST);
        }
        return blocks.layout();
    }

    /**
     * A part of the unit disc in which nothing collapses. Each arc has a core patch, and two between that and the rim.
     */
    CoarseMesh disc(int around, int radial) {
        int halves = 2 * arcs();
        Spacing along = Spacing.uniform(around / halves);
        double half = Math.toRadians(degrees) / halves;
        // The core's outer corner stands out, so that the three patches there meet at like angles.
        IntFunction<double[]> corner =
                i -> Blocks.polar(i % 2 == 0 ? CORE : CORE * (1 + half / Math.PI), angle((double) i / halves), 1);
        double weight = Math.cos(half / 2);
        Blocks blocks = new Blocks("outer");
        for (int k = 0; k < arcs(); k++) {
            double[] near = side(Blocks.point(0, 0, 1), corner.apply(2 * k), weight);
            double[] far = side(corner.apply(2 * k + 2), corner.apply(2 * k + 1), weight);
            blocks.add(along, along, near, between(near, far, weight), far)
                    .nameIf(k == 0, Side.YMIN, FIRST)
                    .nameIf(k == arcs() - 1, Side.XMIN, LAST);
        }
        for (int i = 0; i < halves; i++) {
            blocks.add(
                            along,
                            Spacing.uniform(radial),
                            side(corner.apply(i), corner.apply(i + 1), weight),
                            Blocks.arcBetween(angle((double) i / halves), angle((i + 1.0) / halves), 1))
                    .name(Side.YMAX, "outer")
                    .nameIf(i == 0, Side.XMIN, FIRST)
                    .nameIf(i == halves - 1, Side.XMAX, LAST);
        }
        return blocks.layout();
    }

    /** A straight curve with the weights of an arc. */
    private static double[] side(double[] from, double[] to, double weight) {
        return Blocks.curve(from, between(from, to, weight), to);
    }

    private static double[] between(double[] a, double[] b, double weight) {
        return IntStream.range(0, a.length)
                .mapToDouble(i -> weight * (a[i] + b[i]) / 2)
                .toArray();
    }
}
