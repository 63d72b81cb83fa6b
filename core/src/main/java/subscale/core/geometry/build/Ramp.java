package subscale.core.geometry.build;

import subscale.core.geometry.Side;

/**
 * A plate on y = 0 from the origin to a corner, and a ramp from there to the outlet, under a flat top.
 *
 * @param upstream the distance from the inlet to the plate, which may be 0
 * @param corner the x of the corner
 * @param end the x of the outlet
 * @param angle in degrees; a negative one turns away from the top
 */
public record Ramp(
        double upstream,
        double corner,
        double end,
        double height,
        double angle,
        int ahead,
        int plate,
        int slope,
        int across)
        implements Builder {
    /** The y of the ramp at the outlet. */
    public double rise() {
        return (end - corner) * Math.tan(Math.toRadians(angle));
    }

    @Override
    public CoarseMesh layout() {
        Spacing up = Spacing.uniform(across);
        Blocks blocks = new Blocks("inlet", "outlet", "top", "symmetry", "plate", "ramp");
        if (upstream > 0) {
            blocks.rectangle(1, -upstream, 0, 0, height, Spacing.uniform(ahead), up)
                    .name(Side.XMIN, "inlet")
                    .name(Side.YMIN, "symmetry")
                    .name(Side.YMAX, "top");
        }
        return blocks.rectangle(1, 0, corner, 0, height, Spacing.uniform(plate), up)
                .nameIf(upstream == 0, Side.XMIN, "inlet")
                .name(Side.YMIN, "plate")
                .name(Side.YMAX, "top")
                .add(
                        Spacing.uniform(slope),
                        up,
                        Blocks.line(1, corner, 0, end, rise()),
                        Blocks.line(1, corner, height, end, height))
                .name(Side.XMAX, "outlet")
                .name(Side.YMIN, "ramp")
                .name(Side.YMAX, "top")
                .layout();
    }
}
