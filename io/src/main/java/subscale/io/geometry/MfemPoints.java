package subscale.io.geometry;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.geometry.Shape;
import subscale.core.space.Index;
import subscale.core.spline.Basis;
import subscale.io.geometry.Mfem.Edge;

/**
 * The variant of MFEM's format that stores each control point once: those of the vertices, and then the inner ones of
 * each edge, each face and each patch.
 */
final class MfemPoints {
    /** For each face of a hexahedron, as MFEM goes round it. */
    private static final List<List<Integer>> FACES = List.of(
            List.of(3, 2, 1, 0),
            List.of(0, 1, 5, 4),
            List.of(1, 2, 6, 5),
            List.of(2, 3, 7, 6),
            List.of(3, 0, 4, 7),
            List.of(4, 5, 6, 7));

    /** Where the inner points of an edge, face or patch start, and from which vertex towards which they run. */
    private record Run(long start, int origin, List<Integer> towards) {}

    private final Words words;
    private final int vertices;
    private final List<Basis> knots = new ArrayList<>();
    private final Map<Set<Integer>, Edge> edges = new HashMap<>();
    private final Map<Set<Integer>, Run> runs = new HashMap<>();
    private long points;

    MfemPoints(Words words, int vertices, List<Edge> listed) {
        this.words = words;
        this.vertices = vertices;
        for (int count = words.count("the number of knot vectors", 1); knots.size() < count; ) {
            knots.add(Mfem.knots(words, "knot vector " + knots.size()));
        }
        points = vertices;
        for (Edge edge : listed) {
            if (edge.knots() >= knots.size()
                    || edge.from() == edge.to()
                    || edges.put(Set.of(edge.from(), edge.to()), edge) != null) {
                throw words.error("the edge from vertex " + edge.from() + " to " + edge.to()
                        + " must be listed once, with two vertices and a knot vector that exists.");
            }
            reserve(
                    List.of(edge.from(), edge.to()),
                    Math.min(edge.from(), edge.to()),
                    List.of(Math.max(edge.from(), edge.to())));
        }
    }

    private void reserve(List<Integer> corners, int origin, List<Integer> towards) {
        if (runs.putIfAbsent(Set.copyOf(corners), new Run(points, origin, towards)) == null) {
            double inner = towards.stream()
                    .mapToDouble(to -> along(origin, to).functions() - 2)
                    .reduce(1, (a, b) -> a * b);
            points += (int) inner;
        }
    }

    /** The knots from one vertex to another. */
    private Basis along(int from, int to) {
        Edge edge = edges.get(Set.of(from, to));
        if (edge == null) {
            throw words.error("the edges above lack the one from vertex " + from + " to " + to + ".");
        }
        Basis basis = knots.get(edge.knots());
        double[] t = basis.knots();
        return edge.from() == from
                ? basis
                : Basis.open(
                        basis.degree(),
                        IntStream.range(0, t.length)
                                .mapToDouble(i -> t[0] + t[t.length - 1] - t[t.length - 1 - i])
                                .toArray());
    }

    private static List<Integer> neighbours(List<Integer> corners, int dimension) {
        return Stream.of(1, 3, 4).limit(dimension).map(corners::get).toList();
    }

    List<Shape> shapes(int dimension, List<List<Integer>> patches) {
        for (List<Integer> patch : patches) {
            if (Set.copyOf(patch).size() < patch.size() || patch.stream().anyMatch(vertex -> vertex >= vertices)) {
                throw words.error("the vertices of patch " + patches.indexOf(patch) + " must differ and be below "
                        + vertices + ".");
            }
            for (List<Integer> face : dimension == 3 ? FACES : List.<List<Integer>>of()) {
                List<Integer> corners = face.stream().map(patch::get).toList();
                reserve(corners, corners.get(0), neighbours(corners, 2));
            }
        }
        patches.forEach(patch -> reserve(patch, patch.get(0), neighbours(patch, dimension)));
        double[] weights = weights();
        words.expect("FiniteElementSpace");
        words.expect("FiniteElementCollection:");
        words.line("the name of the collection");
        words.expect("VDim:");
        int width = words.integer("the number of coordinates", dimension, 3);
        words.expect("Ordering:");
        boolean byPoint = words.integer("the ordering", 0, 1) == 1;
        double[] x = words.numbers(width * points, "a coordinate of a control point");
        List<Shape> shapes = new ArrayList<>();
        for (List<Integer> patch : patches) {
            List<Basis> axes = neighbours(patch, dimension).stream()
                    .map(to -> along(patch.get(0), to))
                    .toList();
            Index size = Index.of(d -> d < dimension ? axes.get(d).functions() : 1);
            int[] numbers = IntStream.range(0, Splines.points(axes))
                    .map(i -> number(patch, size, size.unflatten(i)))
                    .toArray();
            shapes.add(Splines.shape(
                    axes,
                    width,
                    (i, c) -> x[byPoint ? width * numbers[i] + c : (int) points * c + numbers[i]],
                    i -> weights.length == 0 ? 1 : weights[numbers[i]],
                    false));
        }
        return shapes;
    }

    /** Empty if all are 1. */
    private double[] weights() {
        while (true) {
            String section = words.next("'weights'");
            switch (section) {
                case "weights" -> {
                    return words.numbers(points, "a weight");
                }
                case "unitweights", "autoweights" -> {
                    return new double[0];
                }
                // Hints for MFEM's own refinement.
                case "spacing", "refinements", "knotvector_refinements" -> {
                    while (words.numberFollows()) {
                        words.next("a number");
                    }
                }
                default -> throw words.unexpected(section, "'weights'");
            }
        }
    }

    /** The place in the file of a control point of a patch. */
    private int number(List<Integer> patch, Index size, Index at) {
        // The corners of the vertex, edge, face or patch that has the point inside it.
        List<Integer> corners = IntStream.range(0, patch.size())
                .filter(corner -> IntStream.range(0, 3)
                        .allMatch(d -> size.get(d) == 1
                                || at.get(d) != (1 - Mfem.CORNERS.get(corner).get(d)) * (size.get(d) - 1)))
                .mapToObj(patch::get)
                .toList();
        if (corners.size() == 1) {
            return corners.get(0);
        }
        Run run = runs.get(Set.copyOf(corners));
        if (run == null || !run.towards.stream().allMatch(to -> fits(patch, size, run.origin, to))) {
            throw words.error("the edges between the vertices " + corners + " do not fit those opposite them.");
        }
        List<Integer> origin = Mfem.CORNERS.get(patch.indexOf(run.origin));
        int offset = 0;
        int stride = 1;
        for (int to : run.towards) {
            int d = direction(patch, run.origin, to);
            offset += stride * (origin.get(d) == 0 ? at.get(d) - 1 : size.get(d) - 2 - at.get(d));
            stride *= size.get(d) - 2;
        }
        return (int) run.start + offset;
    }

    private boolean fits(List<Integer> patch, Index size, int from, int to) {
        return along(from, to).functions() == size.get(direction(patch, from, to));
    }

    private static int direction(List<Integer> patch, int from, int to) {
        List<Integer> a = Mfem.CORNERS.get(patch.indexOf(from));
        List<Integer> b = Mfem.CORNERS.get(patch.indexOf(to));
        return IntStream.range(0, 3)
                .filter(d -> !a.get(d).equals(b.get(d)))
                .findFirst()
                .orElseThrow();
    }
}
