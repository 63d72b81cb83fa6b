package subscale.io.geometry;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import subscale.core.geometry.Face;
import subscale.core.geometry.Shape;
import subscale.core.geometry.Side;
import subscale.core.spline.Basis;

/** Reads MFEM NURBS meshes of versions 1.0 and 1.1, with control points per patch or stored once. */
final class Mfem {
    /** The end of each direction at which a corner of an element lies. */
    static final List<List<Integer>> CORNERS = IntStream.range(0, 8)
            .mapToObj(corner -> List.of((corner + 1) / 2 % 2, corner / 2 % 2, corner / 4))
            .toList();

    private static final Set<String> HEADERS = Set.of("MFEM NURBS mesh v1.0", "MFEM NURBS mesh v1.1");

    /** An edge, along which a knot vector runs from one vertex to the other. */
    record Edge(int knots, int from, int to) {}

    private record Element(int attribute, List<Integer> vertices) {}

    private Mfem() {}

    static Contents read(Words words) {
        String header = words.line("the header");
        if (!HEADERS.contains(header)) {
            throw words.unexpected(header, "'MFEM NURBS mesh v1.0' or v1.1 (a conforming NURBS mesh)");
        }
        words.expect("dimension");
        int dimension = Splines.dimension(words, words.count("the dimension", 0));
        Contents contents = new Contents();
        words.expect("elements");
        List<List<Integer>> patches = new ArrayList<>();
        Map<List<Integer>, Face> faces = new HashMap<>();
        for (int count = words.count("the number of elements", 1); patches.size() < count; ) {
            List<Integer> vertices = element(words, dimension).vertices;
            for (Side side : List.of(Side.values()).subList(0, 2 * dimension)) {
                Face face = new Face(patches.size(), side);
                Face other = faces.put(verticesOn(side, vertices), face);
                if (other != null) {
                    contents.join(other, face);
                }
            }
            patches.add(vertices);
        }
        boundaries(words, dimension, faces, contents);
        words.expect("edges");
        List<Edge> edges = new ArrayList<>();
        for (int count = words.count("the number of edges", 0); edges.size() < count; ) {
            edges.add(new Edge(words.count("the knot vector of an edge", 0), vertex(words), vertex(words)));
        }
        words.expect("vertices");
        int vertices = words.count("the number of vertices", 0);
        String variant = words.next("'patches' or 'knotvectors'");
        List<Shape> shapes =
                switch (variant) {
                    case "patches" ->
                        IntStream.range(0, patches.size())
                                .mapToObj(p -> patch(words, dimension, "patch " + p))
                                .toList();
                    case "knotvectors" ->
                        new MfemPoints(words, vertices, edges.isEmpty() ? MfemEdges.of(dimension, patches) : edges)
                                .shapes(dimension, patches);
                    default -> throw words.unexpected(variant, "'patches' or 'knotvectors'");
                };
        if (!words.peek().equals("mfem_mesh_end")) {
            words.end("the last control point");
        }
        IntStream.range(0, shapes.size()).forEach(p -> contents.add(p, shapes.get(p)));
        return contents;
    }

    private static void boundaries(Words words, int dimension, Map<List<Integer>, Face> faces, Contents contents) {
        words.expect("boundary");
        Map<Integer, List<Face>> byAttribute = new TreeMap<>();
        for (int count = words.count("the number of boundary elements", 0); count > 0; count--) {
            Element element = element(words, dimension - 1);
            Face face = faces.get(element.vertices.stream().sorted().toList());
            if (face == null) {
                throw words.error("no element has a side with the vertices " + element.vertices + ".");
            }
            byAttribute
                    .computeIfAbsent(element.attribute, key -> new ArrayList<>())
                    .add(face);
        }
        byAttribute.forEach((attribute, named) -> named.forEach(face -> contents.name("boundary" + attribute, face)));
    }

    private static List<Integer> verticesOn(Side side, List<Integer> vertices) {
        return IntStream.range(0, vertices.size())
                .filter(corner -> CORNERS.get(corner).get(side.direction()) == (side.isUpper() ? 1 : 0))
                .mapToObj(vertices::get)
                .sorted()
                .toList();
    }

    private static Element element(Words words, int dimension) {
        int attribute = words.integer("the attribute of an element", 0, Integer.MAX_VALUE);
        // Segments, quadrilaterals and hexahedra are types 1, 3 and 5.
        words.expect(Integer.toString(2 * dimension - 1));
        return new Element(
                attribute,
                IntStream.range(0, 1 << dimension).mapToObj(i -> vertex(words)).toList());
    }

    private static int vertex(Words words) {
        return words.integer("the number of a vertex", 0, Integer.MAX_VALUE);
    }

    static Basis knots(Words words, String owner) {
        int degree = words.integer("the degree of " + owner, 1, Splines.HIGHEST_DEGREE);
        return Splines.basis(words, degree, words.count("the number of control points of " + owner, 2), owner);
    }

    private static Shape patch(Words words, int dimension, String patch) {
        words.expect("knotvectors");
        words.integer("the number of knot vectors of " + patch, dimension, dimension);
        List<Basis> axes =
                IntStream.range(0, dimension).mapToObj(d -> knots(words, patch)).toList();
        words.expect("dimension");
        int width = words.integer("the number of coordinates of " + patch, dimension, 3);
        String kind = words.next("'controlpoints'");
        boolean weighted =
                switch (kind) {
                    case "controlpoints", "controlpoints_homogeneous" -> true;
                    case "controlpoints_cartesian" -> false;
                    default -> throw words.unexpected(kind, "'controlpoints'");
                };
        return Splines.pointByPoint(words, axes, width, true, weighted, patch);
    }
}
