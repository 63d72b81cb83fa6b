package subscale.core.geometry.build;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.geometry.Assembly;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.geometry.Side;
import subscale.core.spline.Basis;

/**
 * A coarse geometry and the way to divide it.
 *
 * @param spacings for each patch, one per direction; of directions that joints link, the first patch's counts
 */
public record CoarseMesh(Mesh coarse, List<List<Spacing>> spacings) {
    /** A geometry whose own knots are its elements. */
    public static CoarseMesh of(Mesh coarse) {
        return new CoarseMesh(
                coarse,
                coarse.patches().stream()
                        .map(patch -> patch.axes().stream()
                                .limit(coarse.dimension())
                                .map(Spacing::of)
                                .toList())
                        .toList());
    }

    /** One linear element, to be refined. */
    public static Basis interval(double from, double to, boolean periodic) {
        return Basis.of(new double[] {from, to}, 1, 0, periodic);
    }

    /** The same patches under other joints or names. */
    public CoarseMesh with(Mesh other) {
        return new CoarseMesh(other, spacings);
    }

    /** Joins two boundaries of the shapes, of which one is a translate of the other. An extrusion stays. */
    public CoarseMesh paired(String first, String second) {
        Mesh joined = Assembly.periodic(coarse, first, second);
        Basis third = coarse.patch(0).axis(2);
        List<Patch> patches = joined.patches().stream()
                .map(patch -> patch.dimension() == 2 ? extruded(patch, third) : patch)
                .toList();
        return with(new Mesh(patches, joined.joints(), joined.boundaries()));
    }

    private static Patch extruded(Patch flat, Basis z) {
        return new Patch(List.of(flat.axis(0), flat.axis(1), z), flat.shape());
    }

    /** A flat mesh drawn out along z. Unless the basis is periodic, its ends get the two names. */
    public CoarseMesh extruded(Basis z, int elements, String lower, String upper) {
        if (coarse.dimension() != 2) {
            throw new IllegalArgumentException("only a 2D geometry can be extruded");
        }
        List<Patch> patches =
                coarse.patches().stream().map(patch -> extruded(patch, z)).toList();
        Map<String, List<Face>> names = new LinkedHashMap<>(coarse.boundaries());
        for (Side end : z.isPeriodic() ? List.<Side>of() : List.of(Side.ZMIN, Side.ZMAX)) {
            String name = end.isUpper() ? upper : lower;
            List<Face> faces = new ArrayList<>(names.getOrDefault(name, List.of()));
            IntStream.range(0, patches.size()).forEach(p -> faces.add(new Face(p, end)));
            names.put(name, List.copyOf(faces));
        }
        return new CoarseMesh(
                new Mesh(patches, coarse.joints(), names),
                spacings.stream()
                        .map(flat -> Stream.concat(flat.stream(), Stream.of(Spacing.uniform(elements)))
                                .toList())
                        .toList());
    }
}
