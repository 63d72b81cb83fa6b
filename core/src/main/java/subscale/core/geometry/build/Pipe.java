package subscale.core.geometry.build;

import subscale.core.geometry.Side;

/**
 * A round pipe about the z axis from z = 0. Patch 0 is the core, and patches 1 to 4 lie between it and the wall, with
 * their first parameter around the axis and their second outwards.
 *
 * @param core the distance of the core's corners from the axis, over the radius
 * @param around the elements around the wall, a multiple of 4
 * @param radial the elements between the core and the wall
 */
public record Pipe(double radius, double length, double core, int around, int radial, int along, boolean periodic)
        implements Builder {
    /** The usual size of the core. */
    public static final double CORE = 0.6;

    /** Makes the three patches at a corner of the core meet at 120°. */
    private static final double BULGE = 1 + Math.tan(Math.PI / 12);

    /** The same pipe with its ends joined. */
    public Pipe repeating() {
        return new Pipe(radius, length, core, around, radial, along, true);
    }

    @Override
    public int dimension() {
        return 3;
    }

    @Override
    public CoarseMesh layout() {
        return disc(radius, core, around, radial)
                .extruded(CoarseMesh.interval(0, length, periodic), along, "inlet", "outlet");
    }

    /** The cross-section. */
    static CoarseMesh disc(double radius, double core, int around, int radial) {
        Spacing quarter = Spacing.uniform(around / 4);
        double a = core * radius * Math.sqrt(0.5);
        double w = Blocks.ARC_WEIGHT;
        Blocks blocks = new Blocks("wall")
                .add(
                        quarter,
                        quarter,
                        Blocks.curve(Blocks.point(-a, -a, 1), Blocks.point(0, -BULGE * a, w), Blocks.point(a, -a, 1)),
                        Blocks.curve(
                                Blocks.point(-BULGE * a, 0, w),
                                Blocks.point(0, 0, w * w),
                                Blocks.point(BULGE * a, 0, w)),
                        Blocks.quarter(1, 0, 0, core * radius, BULGE));
        for (int q = 0; q < 4; q++) {
            blocks.add(
                            quarter,
                            Spacing.uniform(radial),
                            Blocks.quarter(q, 0, 0, core * radius, BULGE),
                            Blocks.arc(q, 0, 0, radius))
                    .name(Side.YMAX, "wall");
        }
        return blocks.layout();
    }
}
