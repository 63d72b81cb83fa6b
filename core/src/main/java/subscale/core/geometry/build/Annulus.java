package subscale.core.geometry.build;

import subscale.core.geometry.Side;

/** The ring between two circles about the origin, in four patches; {@code around} is a multiple of 4. */
public record Annulus(double innerRadius, double outerRadius, int around, int radial) implements Builder {
    @Override
    public CoarseMesh layout() {
        Blocks blocks = new Blocks("inner", "outer");
        for (int q = 0; q < 4; q++) {
            blocks.add(
                            Spacing.uniform(around / 4),
                            Spacing.uniform(radial),
                            Blocks.arc(q, 0, 0, innerRadius),
                            Blocks.arc(q, 0, 0, outerRadius))
                    .name(Side.YMIN, "inner")
                    .name(Side.YMAX, "outer");
        }
        return blocks.layout();
    }
}
