package subscale.core.geometry.build;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.geometry.Assembly;
import subscale.core.geometry.Extreme;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Nets;
import subscale.core.geometry.Patch;
import subscale.core.geometry.Shape;
import subscale.core.geometry.Side;
import subscale.core.spline.Basis;

/**
 * A coarse geometry and the way to divide it.
 *
 * @param spacings for each patch, one per direction; of directions that joints link, the first patch's counts
 * @param fit how far each boundary that is not exact is from what it was fitted to, by the name it had then
 */
public record CoarseMesh(Mesh coarse, List<List<Spacing>> spacings, Map<String, Extreme> fit) {
    public CoarseMesh(Mesh coarse, List<List<Spacing>> spacings) {
        this(coarse, spacings, Map.of());
    }

    /** Notes the largest of a boundary's errors. */
    CoarseMesh fitted(String boundary, Stream<Extreme> errors) {
        Map<String, Extreme> all = new LinkedHashMap<>(fit);
        Extreme.largest(Stream.concat(Stream.ofNullable(fit.get(boundary)), errors))
                .ifPresent(error -> all.put(boundary, error));
        return new CoarseMesh(coarse, spacings, all);
    }

    /** Gives each chain of linked directions the most elements that any of its patches asks for, by direction. */
    public CoarseMesh atLeast(List<List<Integer>> counts) {
        List<List<Spacing>> raised =
                spacings.stream().<List<Spacing>>map(ArrayList::new).toList();
        for (Chain chain : Chain.all(coarse)) {
            int most = chain.links().stream()
                    .mapToInt(link -> counts.get(link.patch()).get(link.direction()))
                    .max()
                    .orElseThrow();
            chain.links().forEach(link -> {
                Spacing own = spacings.get(link.patch()).get(link.direction());
                raised.get(link.patch()).set(link.direction(), new Spacing(Math.max(most, own.elements()), own.map()));
            });
        }
        return new CoarseMesh(coarse, raised, fit);
    }

    /** Gives the patches shapes for at least two or three parameters, of which the new ones are coordinates. */
    CoarseMesh shaped(int parameters) {
        List<Patch> patches = coarse.patches().stream()
                .map(patch -> {
                    int mapped = patch.shape().map(Shape::dimension).orElse(0);
                    if (mapped >= parameters) {
                        return patch;
                    }
                    List<Basis> axes = IntStream.range(0, parameters)
                            .mapToObj(d -> d < mapped
                                    ? patch.shape().orElseThrow().axis(d)
                                    : patch.axis(d).clamped())
                            .toList();
                    return new Patch(patch.axes(), Optional.of(Nets.interpolate(axes, at -> {
                        double[] x =
                                patch.shape().map(shape -> shape.weighted(at)).orElse(new double[] {0, 0, 0, 1});
                        IntStream.range(mapped, parameters).forEach(d -> x[d] = x[Shape.WEIGHT] * at[d]);
                        return x;
                    })));
                })
                .toList();
        return with(new Mesh(patches, coarse.joints(), coarse.boundaries()));
    }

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
        return new CoarseMesh(other, spacings, fit);
    }

    /**
     * Joins two boundaries of the shapes, of which one is a translate or a rotation of the other. An extrusion stays.
     */
    public CoarseMesh paired(String first, String second) {
        return paired(first, second, 0);
    }

    /** The same, closing gaps up to a width. */
    public CoarseMesh paired(String first, String second, double gap) {
        Mesh joined = Assembly.periodic(coarse, first, second, gap);
        List<Patch> patches = IntStream.range(0, spacings.size())
                .mapToObj(p -> {
                    Patch welded = joined.patch(p);
                    List<Basis> old = coarse.patch(p).axes();
                    return new Patch(
                            IntStream.range(0, 3)
                                    .mapToObj(d -> d >= welded.dimension()
                                                    || old.get(d).isPeriodic()
                                            ? old.get(d)
                                            : welded.axis(d))
                                    .toList(),
                            welded.shape());
                })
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
                        .toList(),
                fit);
    }
}
