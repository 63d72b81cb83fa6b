package subscale.core.geometry.build;

import java.util.Arrays;
import subscale.core.geometry.Side;

/**
 * A circle at (x, y) in the channel [0, length] × [0, height]. Four patches fill a frame about the circle, and up to
 * eight rectangles fill the rest. The frame reaches out to any side of the channel that is near.
 *
 * @param around the elements around the circle, a multiple of 4
 * @param radial the elements between the circle and the frame
 * @param wake the elements between the frame and the outlet
 * @param rear how many times finer than the mean the quarter behind the circle is, and how much coarser that before it
 * @param centred whether the whole is moved so that the circle's centre is the origin
 */
public record Cylinder(
        double length,
        double height,
        double x,
        double y,
        double radius,
        int around,
        int radial,
        int wake,
        double rear,
        boolean centred)
        implements Builder {
    /** Half the width of the frame, in radii. */
    private static final double FRAME = 4;
    /** The width of the elements at the frame over that at the circle. */
    private static final double RADIAL_GROWTH = 12;
    /** How much each element outside the frame is wider than the one before, except in the wake. */
    private static final double OUTER_GROWTH = 1.25;

    private static final String[] SIDES = {"outlet", "top", "inlet", "bottom"};

    /** With equal quarters, and the channel's corner at the origin. */
    public Cylinder(double length, double height, double x, double y, double radius, int around, int radial, int wake) {
        this(length, height, x, y, radius, around, radial, wake, 1, false);
    }

    @Override
    public CoarseMesh layout() {
        double x0 = centred ? x : 0;
        double y0 = centred ? y : 0;
        double[] xs = Arrays.stream(cuts(x, length)).map(cut -> cut - x0).toArray();
        double[] ys = Arrays.stream(cuts(y, height)).map(cut -> cut - y0).toArray();
        Spacing behind = quarter(rear);
        Spacing before = quarter(1 / rear);
        Spacing beside = Spacing.growing(around / 4, 1 / (rear * rear));
        Spacing[] clockwise = {behind, beside, before, rear == 1 ? beside : beside.reversed()};
        Blocks blocks = new Blocks("inlet", "outlet", "bottom", "top", "cylinder");
        double[][] corners = {{xs[2], ys[1]}, {xs[2], ys[2]}, {xs[1], ys[2]}, {xs[1], ys[1]}};
        boolean[] outside = {xs[2] == xs[3], ys[2] == ys[3], xs[1] == xs[0], ys[1] == ys[0]};
        for (int q = 0; q < 4; q++) {
            double[] from = corners[(q + 1) % 4];
            blocks.add(
                            clockwise[q],
                            Spacing.growing(radial, RADIAL_GROWTH),
                            Blocks.arc(q, x - x0, y - y0, radius),
                            Blocks.line(2, from[0], from[1], corners[q][0], corners[q][1]))
                    .name(Side.YMIN, "cylinder")
                    .nameIf(outside[q], Side.YMAX, SIDES[q]);
        }
        Spacing[] alongX = {
            away(xs[1] - xs[0]).reversed(), beside, Spacing.startingWith(wake, width() / rear / (xs[3] - xs[2]))
        };
        for (int i = 0; i < 3; i++) {
            Spacing[] alongY = {away(ys[1] - ys[0]).reversed(), i == 0 ? before : behind, away(ys[3] - ys[2])};
            for (int j = 0; j < 3; j++) {
                if ((i != 1 || j != 1) && xs[i] < xs[i + 1] && ys[j] < ys[j + 1]) {
                    blocks.rectangle(2, xs[i], xs[i + 1], ys[j], ys[j + 1], alongX[i], alongY[j])
                            .nameIf(xs[i] == xs[0], Side.XMIN, "inlet")
                            .nameIf(xs[i + 1] == xs[3], Side.XMAX, "outlet")
                            .nameIf(ys[j] == ys[0], Side.YMIN, "bottom")
                            .nameIf(ys[j + 1] == ys[3], Side.YMAX, "top");
                }
            }
        }
        return blocks.layout();
    }

    private Spacing quarter(double fineness) {
        return Spacing.uniform((int) Math.max(1, Math.round(around / 4.0 * fineness)));
    }

    /** The channel's ends with the frame's between them. A strip thinner than the radius goes to the frame. */
    private double[] cuts(double centre, double extent) {
        double lower = centre - FRAME * radius;
        double upper = centre + FRAME * radius;
        return new double[] {0, lower < radius ? 0 : lower, extent - upper < radius ? extent : upper, extent};
    }

    /** The width of an element along the frame. */
    private double width() {
        return 2 * FRAME * radius / (around / 4.0);
    }

    private Spacing away(double gap) {
        double elements = Math.log1p(gap / width() * (OUTER_GROWTH - 1)) / Math.log(OUTER_GROWTH);
        return Spacing.startingWith(Math.max(1, (int) Math.ceil(elements)), width() / gap);
    }
}
