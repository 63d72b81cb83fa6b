package subscale.io.casefile.sections;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import subscale.core.geometry.Assembly;
import subscale.core.geometry.GeometryException;
import subscale.core.geometry.Shape;
import subscale.core.geometry.build.CoarseMesh;
import subscale.core.spline.Basis;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Parsed;
import subscale.io.casefile.schema.Section;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;

/** The {@code [[mesh.patches]]} tables. */
final class TypedPatches {
    private static final Key<List<List<Double>>> POINTS = Key.required(
            "points",
            Type.REAL.list().list().described("a list of points [x, y] or [x, y, z]"),
            "The control points, not multiplied by their weights, with the first parameter running fastest.");
    private static final Key<List<Integer>> DEGREE = Key.optional(
                    "degree",
                    Type.whole(1, MeshSection.MAX_DEGREE).list().described("a list of one whole number per parameter"),
                    "The degrees.")
            .documenting("1");
    private static final Key<List<List<Double>>> KNOTS = Key.optional(
                    "knots",
                    Type.REAL.list().list().described("a list of one list of numbers per parameter"),
                    "The knot vectors, each with its ends repeated degree + 1 times.")
            .documenting("one element");
    private static final Key<List<Double>> WEIGHTS = Key.optional(
                    "weights", Type.POSITIVE.list().described("a list of numbers above 0"), "One for each point.")
            .documenting("1");

    private static final Key<List<Integer>> ELEMENTS = Key.optional(
                    "elements",
                    Type.whole(1, MeshSection.MAX_ELEMENTS)
                            .list()
                            .described("a list of one whole number per parameter"),
                    "The elements before `refine`. Joined patches take the larger number along their interface.")
            .documenting("those of the knots");

    private record TypedPatch(Shape shape, List<Integer> elements) {}

    static final Section SECTION = Section.of(
            "[mesh.patches]",
            "One NURBS patch; repeat the table for more. Its free sides are named like `patch1_umin`.",
            POINTS,
            DEGREE,
            KNOTS,
            WEIGHTS,
            ELEMENTS);

    static final Type<CoarseMesh> TYPE = new Type<>("a list of tables", input -> {
        Parsed<List<TypedPatch>> entries = Parsed.list(input.each(Type.table(SECTION, TypedPatches::entry)::read));
        double gap = MeshSources.gap(input.reading().values(MeshSection.SECTION));
        try {
            return entries.map(all -> CoarseMesh.of(Assembly.of(
                            all.stream().map(TypedPatch::shape).toList(),
                            Map.of(),
                            IntStream.rangeClosed(1, all.size()).boxed().toList(),
                            List.of(),
                            gap))
                    .atLeast(all.stream().map(TypedPatch::elements).toList()));
        } catch (GeometryException e) {
            throw input.refuse(String.valueOf(e.getMessage()));
        }
    });

    private TypedPatches() {}

    private static TypedPatch entry(Values values) {
        Shape shape = shape(values);
        List<Integer> elements = values.find(ELEMENTS).orElse(Collections.nCopies(shape.dimension(), 1));
        if (elements.size() != shape.dimension()) {
            throw values.refuse(ELEMENTS, "expected " + shape.dimension() + " numbers, one for each parameter");
        }
        return new TypedPatch(shape, elements);
    }

    private static Shape shape(Values values) {
        List<List<Double>> points = values.get(POINTS);
        int dimension = points.isEmpty() ? 0 : points.get(0).size();
        if (dimension < 2 || dimension > 3 || points.stream().anyMatch(point -> point.size() != dimension)) {
            throw values.refuse(POINTS, "the points must all be [x, y] or all be [x, y, z]");
        }
        List<Integer> degree = values.find(DEGREE).orElse(Collections.nCopies(dimension, 1));
        if (degree.size() != dimension) {
            throw values.refuse(DEGREE, "points with " + dimension + " coordinates need " + dimension + " degrees");
        }
        if (values.find(KNOTS).filter(knots -> knots.size() != dimension).isPresent()) {
            throw values.refuse(KNOTS, "expected " + dimension + " knot vectors");
        }
        List<Basis> axes = IntStream.range(0, dimension)
                .mapToObj(d -> values.find(KNOTS)
                        .map(knots -> basis(degree.get(d), knots.get(d), values))
                        .orElseGet(() -> Basis.of(new double[] {0, 1}, degree.get(d), 0, false)))
                .toList();
        long count = axes.stream().mapToLong(Basis::functions).reduce(1, (a, b) -> a * b);
        if (points.size() != count) {
            throw values.refuse(POINTS, "the degrees and knots need " + count + " points, not " + points.size());
        }
        List<Double> weights = values.find(WEIGHTS).orElse(Collections.nCopies(points.size(), 1.0));
        if (weights.size() != count) {
            throw values.refuse(WEIGHTS, "expected " + count + " weights, one for each point, not " + weights.size());
        }
        double[] net = new double[Shape.WIDTH * points.size()];
        for (int i = 0; i < points.size(); i++) {
            for (int d = 0; d < dimension; d++) {
                net[Shape.WIDTH * i + d] = weights.get(i) * points.get(i).get(d);
            }
            net[Shape.WIDTH * i + Shape.WEIGHT] = weights.get(i);
        }
        return new Shape(axes, net);
    }

    private static Basis basis(int degree, List<Double> typed, Values values) {
        double[] knots = typed.stream().mapToDouble(knot -> knot).toArray();
        int last = knots.length - 1;
        if (IntStream.range(0, last).anyMatch(i -> knots[i] > knots[i + 1])) {
            throw values.refuse(KNOTS, "the knots must not fall");
        }
        if (last <= 2 * degree
                || knots[0] != knots[degree]
                || knots[last] != knots[last - degree]
                || IntStream.range(1, last - degree).anyMatch(i -> knots[i] == knots[i + degree])) {
            throw values.refuse(
                    KNOTS,
                    "with degree " + degree + " the first and last knots must each come " + (degree + 1)
                            + " times, and the others at most " + degree);
        }
        return Basis.open(degree, knots);
    }
}
