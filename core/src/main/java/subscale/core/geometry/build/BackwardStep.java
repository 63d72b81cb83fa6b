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
 */
public record BackwardStep(
        double height,
        double inletHeight,
        double upstream,
        double downstream,
        int before,
        int after,
        int below,
        int above)
        implements Builder {
    @Override
    public CoarseMesh layout() {
        double top = height + inletHeight;
        double first = height / below;
        Spacing behind = Spacing.startingWith(after, first / downstream);
        Blocks blocks = new Blocks("inlet", "outlet", "bottom", "top", "step")
                .rectangle(1, 0, downstream, 0, height, behind, Spacing.uniform(below))
                .name(Side.XMIN, "step")
                .name(Side.XMAX, "outlet")
                .name(Side.YMIN, "bottom")
                .rectangle(1, 0, downstream, height, top, behind, Spacing.uniform(above))
                .nameIf(upstream == 0, Side.XMIN, "inlet")
                .name(Side.XMAX, "outlet")
                .name(Side.YMAX, "top");
        if (upstream > 0) {
            Spacing ahead = Spacing.startingWith(before, first / upstream).reversed();
            blocks.rectangle(1, -upstream, 0, height, top, ahead, Spacing.uniform(above))
                    .name(Side.XMIN, "inlet")
                    .name(Side.YMIN, "step")
                    .name(Side.YMAX, "top");
        }
        return blocks.layout();
    }
}
