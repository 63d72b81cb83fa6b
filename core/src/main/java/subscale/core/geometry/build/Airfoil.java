package subscale.core.geometry.build;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import subscale.core.geometry.Extreme;
import subscale.core.geometry.Nets;
import subscale.core.geometry.Patch;
import subscale.core.geometry.Shape;
import subscale.core.geometry.Sheet;
import subscale.core.geometry.Side;
import subscale.core.geometry.Triples;
import subscale.core.spline.Basis;

/**
 * An airfoil with its nose at the origin, in a stream along x. The first parameter runs around it, and is fitted on the
 * elements. The second runs outwards on parabolas, which need no knots, so it may be graded freely.
 *
 * @param angle of attack, in degrees
 * @param far the distance to the inlet, in chords
 * @param wake the length of a C mesh's wake, in chords; 0 for an O mesh
 * @param elements around (a multiple of 4), outwards, and along the wake
 */
public record Airfoil(WingSection section, double chord, double angle, double far, double wake, List<Integer> elements)
        implements Builder {
    /** The outermost step of the second parameter over the first. */
    private static final double GROWTH = 200;

    /** The distance, in chords, over which the wake's centre line turns from the trailing edge into the stream. */
    private static final double TURNING = 0.3;

    /** The directions of an O mesh's rays are tabulated at this many points. */
    private static final int RAYS = 512;

    @Override
    public CoarseMesh layout() {
        return layout(2);
    }

    @Override
    public CoarseMesh layout(int degree) {
        AirfoilOutline outline = new AirfoilOutline(section);
        Basis around = Spacing.uniform(elements.get(0)).basis(Math.max(2, degree));
        Blocks blocks = new Blocks("airfoil", "inlet", "outlet");
        Shape wrapped = wake > 0 ? cMesh(outline, around, blocks) : oMesh(outline, around, blocks);
        return blocks.computed(List.of())
                .fitted(
                        "airfoil",
                        new Sheet(new Patch(wrapped), Side.YMIN)
                                .betweenKnots().stream().map(at -> {
                                    double[] x = wrapped.position(at);
                                    return Extreme.of(
                                            chord * outline.distance(turned(x, angle, 1 / chord), at[0]), x, 2);
                                }));
    }

    private static double[] turned(double[] x, double degrees, double factor) {
        double[] turn = polar(factor, Math.toRadians(degrees));
        return times(x, turn);
    }

    private static double[] polar(double length, double radians) {
        return new double[] {length * Math.cos(radians), length * Math.sin(radians), 0};
    }

    /** The product of complex numbers. */
    private static double[] times(double[] a, double[] b) {
        return new double[] {a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0], 0};
    }

    /** The patch of a function in the section's own coordinates. */
    private Shape patch(Basis along, int degreeAcross, UnaryOperator<double[]> function) {
        return Nets.interpolate(
                List.of(along, Blocks.bezier(degreeAcross)),
                at -> Nets.unweighted(turned(function.apply(at), -angle, chord)));
    }

    private Spacing outwards() {
        return Spacing.growing(elements.get(1), GROWTH);
    }

    private Spacing acrossBase() {
        return Spacing.uniform(Math.max(2, elements.get(1) / 8));
    }

    /**
     * Sheared parabolic coordinates: the square root about the nose's focus unwraps the airfoil and its wake into a low
     * bump, over which upright lines cannot cross. Squaring them again gives parabolas, nearly normal to the wall.
     */
    private Shape cMesh(AirfoilOutline outline, Basis around, Blocks blocks) {
        double[] focus = outline.focus();
        double[] axis = Triples.unit(Triples.minus(outline.tail(), focus));
        Parabolas lines = (foot, upper, v) -> {
            double[] z = times(Triples.minus(foot, focus), new double[] {axis[0], -axis[1], 0});
            double argument = Math.atan2(z[1], z[0]);
            argument += argument < (upper ? -Math.PI : Math.PI) / 2 ? 2 * Math.PI : 0;
            double[] root = polar(Math.sqrt(Triples.norm(z)), argument / 2);
            root[1] += v * Math.sqrt(far);
            return Triples.plus(focus, 1, times(axis, times(root, root)));
        };
        Shape wrapped = patch(around, 2, at -> lines.at(outline.position(at[0]), at[0] < 0.5, at[1]));
        blocks.add(wrapped, List.of(Spacing.of(around), outwards()))
                .name(Side.YMIN, "airfoil")
                .name(Side.YMAX, "inlet");

        // The root of the distance from the nose grows evenly with the wake's parameter.
        double reach = Math.sqrt(1 + wake) - 1;
        Basis along = Spacing.startingWith(elements.get(2), outline.tailStep(elements.get(0)) / (2 * reach))
                .basis(around.degree());
        double[] stream = polar(1, Math.toRadians(angle));
        double[] leaving = Triples.minus(Triples.unit(Triples.minus(outline.tangent(1), outline.tangent(0))), stream);
        DoubleFunction<double[]> downstream = u -> {
            double distance = u * reach * (2 + u * reach);
            return Triples.plus(
                    Triples.plus(new double[3], distance, stream), -TURNING * Math.expm1(-distance / TURNING), leaving);
        };
        for (boolean upper : List.of(true, false)) {
            double[] edge = outline.position(upper ? 0 : 1);
            blocks.add(
                            patch(
                                    along,
                                    2,
                                    at -> lines.at(Triples.plus(edge, 1, downstream.apply(at[0])), upper, at[1])),
                            List.of(Spacing.of(along), outwards()))
                    .name(Side.XMAX, "outlet")
                    .name(Side.YMAX, "inlet");
        }
        if (!section.isSharp()) {
            blocks.add(
                            patch(
                                    along,
                                    1,
                                    at -> Triples.plus(
                                            Triples.plus(outline.position(1), at[1], section.base()),
                                            1,
                                            downstream.apply(at[0]))),
                            List.of(Spacing.of(along), acrossBase()))
                    .name(Side.XMIN, "airfoil")
                    .name(Side.XMAX, "outlet");
        }
        return wrapped;
    }

    /** The lines of a C mesh, from a foot on the upper or the lower side to the inlet at v = 1. */
    private interface Parabolas {
        double[] at(double[] foot, boolean upper, double v);
    }

    /** Rays leave the wall in directions that only ever turn one way, so that they spread, and bend to a circle. */
    private Shape oMesh(AirfoilOutline outline, Basis around, Blocks blocks) {
        double[] normals = normals(outline);
        double first = normals[0];
        double last = normals[RAYS] - 2 * Math.PI;
        // At a corner the ray halves the angle.
        double behind = section.isSharp() ? 0 : Math.atan2(-section.base()[0], section.base()[1]);
        double upper = (first + (section.isSharp() ? last : behind)) / 2;
        double lower = (last + (section.isSharp() ? first : behind)) / 2;
        double fan = Math.max(0.04, 1.5 / elements.get(0));
        double[] rising = rising(normals);
        Basis table = Spacing.uniform(RAYS).basis(1);
        DoubleUnaryOperator direction = u -> table.spline(rising, u, 0)
                + (upper - rising[0]) * fading(u, fan)
                + (lower + 2 * Math.PI - rising[RAYS]) * fading(1 - u, fan);
        double opening = section.isSharp()
                ? 0
                : Math.PI
                        * acrossBase().elements()
                        / (elements.get(0) + acrossBase().elements());
        Shape wrapped = patch(
                around,
                2,
                at -> ray(
                        outline.position(at[0]),
                        direction.applyAsDouble(at[0]),
                        opening + 2 * (Math.PI - opening) * at[0],
                        at[1]));
        int[] quarters = {0, 1, 3, 4};
        for (int i = 0; i < 3; i++) {
            Basis part = around.between(
                    around.breakAt(quarters[i] * around.elements() / 4),
                    around.breakAt(quarters[i + 1] * around.elements() / 4));
            blocks.add(Nets.carried(wrapped, 0, part), List.of(Spacing.of(part), outwards()))
                    .name(Side.YMIN, "airfoil")
                    .name(Side.YMAX, i == 1 ? "inlet" : "outlet");
        }
        if (!section.isSharp()) {
            blocks.add(
                            patch(
                                    acrossBase().basis(around.degree()),
                                    2,
                                    at -> ray(
                                            Triples.plus(outline.position(1), at[0], section.base()),
                                            lower + at[0] * (upper - lower),
                                            opening * (2 * at[0] - 1),
                                            at[1])),
                            List.of(acrossBase(), outwards()))
                    .name(Side.YMIN, "airfoil")
                    .name(Side.YMAX, "outlet");
        }
        return wrapped;
    }

    /** From 1 at u = 0 to 0 at u = 1, mostly within a width. */
    private static double fading(double u, double width) {
        return (1 - u) * Math.exp(-u / width);
    }

    /** The angle of the outward normal, without jumps. */
    private static double[] normals(AirfoilOutline outline) {
        double[] angles = new double[RAYS + 1];
        for (int i = 0; i <= RAYS; i++) {
            double[] tangent = outline.tangent((double) i / RAYS);
            double before = i == 0 ? Math.PI / 2 : angles[i - 1];
            angles[i] = before + Math.IEEEremainder(Math.atan2(-tangent[0], tangent[1]) - before, 2 * Math.PI);
        }
        return angles;
    }

    /** Values that never fall, near the given ones, and smooth over a few elements. */
    private double[] rising(double[] values) {
        double[] rising = new double[values.length];
        Arrays.setAll(
                rising,
                i -> (Arrays.stream(values, 0, i + 1).max().orElseThrow()
                                + Arrays.stream(values, i, values.length).min().orElseThrow())
                        / 2);
        double width = Math.max(0.02, 1.0 / elements.get(0)) * RAYS;
        for (int pass = 0; pass < 2 * width * width; pass++) {
            double[] old = rising.clone();
            Arrays.setAll(rising, i -> (old[Math.max(0, i - 1)] + 2 * old[i] + old[Math.min(RAYS, i + 1)]) / 4);
        }
        return rising;
    }

    /** From a foot in a direction, to the point of the far circle at an angle to the stream. */
    private double[] ray(double[] foot, double direction, double bearing, double v) {
        double[] end = Triples.plus(new double[] {0.5, 0, 0}, 1, polar(far, bearing + Math.toRadians(angle)));
        return Triples.plus(
                Triples.plus(foot, v * (1 - v), polar(Math.sqrt(far) / 2, direction)), v * v, Triples.minus(end, foot));
    }
}
