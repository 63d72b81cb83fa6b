package subscale.core.geometry.build;

import java.util.List;
import subscale.core.geometry.Side;

/**
 * A circle or a sphere about the origin, inside a far one whose upstream half, x < 0, is the inlet.
 *
 * @param far the outer radius
 * @param around the elements around the circle, or around the x axis; a multiple of 4
 * @param meridian the elements from the front of a sphere to its back, an even number; 0 for a circle
 */
public record FarField(double radius, double far, int around, int meridian, int radial) implements Builder {
    /** Growth in proportion to the radius would keep the elements' shape. Those at the wall are thinner by this. */
    private static final double THINNER = 4;

    @Override
    public int dimension() {
        return meridian > 0 ? 3 : 2;
    }

    @Override
    public CoarseMesh layout() {
        return layout(2);
    }

    @Override
    public CoarseMesh layout(int degree) {
        boolean sphere = meridian > 0;
        String body = sphere ? "sphere" : "cylinder";
        Blocks blocks = new Blocks("inlet", "outlet", body);
        for (int q = 0; q < (sphere ? 2 : 4); q++) {
            blocks.add(
                            Spacing.uniform(sphere ? meridian / 2 : around / 4),
                            Spacing.growing(radial, THINNER * far / radius),
                            quadrant(q, radius),
                            quadrant(q, far))
                    .name(Side.YMIN, body)
                    .name(Side.YMAX, q == 1 || q == 2 ? "inlet" : "outlet")
                    .nameIf(sphere, Side.of(0, q == 1), "axis");
        }
        CoarseMesh flat = blocks.computed(List.of());
        return sphere ? Revolution.of(flat, 0, around, degree) : flat;
    }

    private static double[] quadrant(int q, double r) {
        double c = r * (q % 2 == 0 ? 1 - q : 0);
        double s = r * (q % 2 == 1 ? 2 - q : 0);
        return Blocks.curve(
                Blocks.point(c, s, 1), Blocks.point(c - s, s + c, Blocks.ARC_WEIGHT), Blocks.point(-s, c, 1));
    }
}
