package subscale.core.geometry.build;

import java.util.Optional;
import subscale.core.geometry.Side;

/**
 * The ring between two circles about the origin, in four patches, or a periodic sector of it. They share {@code around}
 * equally.
 */
public record Annulus(double innerRadius, double outerRadius, int around, int radial, Optional<Wedge> sector)
        implements Builder {
    public Annulus(double innerRadius, double outerRadius, int around, int radial) {
        this(innerRadius, outerRadius, around, radial, Optional.empty());
    }

    @Override
    public CoarseMesh layout() {
        if (sector.isPresent()) {
            return sector.get().ring(innerRadius, outerRadius, around, radial).paired(Wedge.FIRST, Wedge.LAST);
        }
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
