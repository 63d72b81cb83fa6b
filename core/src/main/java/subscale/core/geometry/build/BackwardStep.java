package subscale.core.geometry.build;

import subscale.core.geometry.Side;

/**
 * A backward-facing step whose face is x = 0 from y = 0 to its height. The elements grow away from the face.
 *
 * @param upstream the length of the inlet channel; with 0 the inlet is right above the step
 * @param before the elements along the inlet channel
 * @param after the elements from the step to the outlet
 * @param below the elements across the step's face
 * @param above the elements across the inlet
 * @param finest the height of the elements on both floors and beside the shear layer; with 0 all are even along y
 *
 */
public record BackwardStep(
        double height,
        double inletHeight,
        double upstream,
        double downstream,
        int before,
        int after,
        int below,
        int above,
        double finest)
        implements Builder {
    @Override
    public CoarseMesh layout() {
        double top = height + inletHeight;
        double first = height / below;
        Spacing behind = Spacing.startingWith(after, first / downstream);
        Spacing lower = finest > 0 ? Spacing.endingWith(below, finest / height) : Spacing.uniform(below);
        Spacing upper = finest > 0 ? Spacing.startingWith(above, finest / inletHeight) : Spacing.uniform(above);
        Blocks blocks = new Blocks("inlet", "outlet", "bottom", "top", "step")
                .rectangle(1, 0, downstream, 0, height, behind, lower)
                .name(Side.XMIN, "step")
                .name(Side.XMAX, "outlet")
                .name(Side.YMIN, "bottom")
                .rectangle(1, 0, downstream, height, top, behind, upper)
                .nameIf(upstream == 0, Side.XMIN, "inlet")
                .name(Side.XMAX, "outlet")
                .name(Side.YMAX, "top");
        if (upstream > 0) {
            Spacing ahead = Spacing.startingWith(before, first / upstream).reversed();
            blocks.rectangle(1, -upstream, 0, height, top, ahead, upper)
                    .name(Side.XMIN, "inlet")
                    .name(Side.YMIN, "step")
                    .name(Side.YMAX, "top");
        }
        return blocks.layout();
    }
}
