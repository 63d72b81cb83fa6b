package subscale.simulation.mean;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.geometry.Triples;
import subscale.core.physics.Homogeneity;
import subscale.core.space.Numbering;
import subscale.core.space.WallFunction;
import subscale.simulation.statistics.Sites;

/**
 * The points that are left of a wall once the homogeneous directions are averaged away. Curves are kept whole; the
 * sites
 * of a surface are worked out when asked for.
 */
final class WallSites {

    /**
     * A site as one face sees it.
     *
     * @param tangents the unit tangents of the face; in 2D the second is along z
     * @param sizes the element's extent along each
     * @param height that of the element on the wall
     * @param streamwise the unit tangent along which the skin friction counts as positive
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Site(double[] position, double[][] tangents, double[] sizes, double height, double[] streamwise) {}

    private final Mesh mesh;
    private final Numbering numbering;
    private final Homogeneity homogeneity;

    private final MainStream stream;
    private final WallNumbering numbers;
    private final List<WallPath> paths;

    /**
     * By site, for those on curves: the row in the wall's file, and the tangent if the curve gives the stream's way.
     */
    private final Map<Integer, Integer> rows = new HashMap<>();

    private final Map<Integer, double[]> tangents = new HashMap<>();

    WallSites(Mesh mesh, List<Face> faces, Homogeneity homogeneity, MainStream stream) {
        this.mesh = mesh;
        this.homogeneity = homogeneity;
        this.stream = stream;
        numbering = new Numbering(mesh);
        numbers = new WallNumbering(mesh, numbering, faces, homogeneity);
        boolean curve = faces.stream().allMatch(face -> numbers.left(face).length == 1);
        boolean across = stream.kind() == MainStream.Kind.AROUND
                || homogeneity.directions().stream().anyMatch(d -> Math.abs(stream.direction()[d]) > 0.999);
        List<WallPath> all = homogeneity.azimuth().isPresent()
                ? generators()
                : curve ? WallPath.joining(faces.stream().map(this::nodes).toList(), stream) : List.of();
        if (homogeneity.azimuth().isEmpty() && !across) {
            all.forEach(path -> path.forEachNode(node -> {
// A sector's seam is seen twice, with two tangents.
if (mesh.sector().isEmpty() || isAtItsSite(node)) { tangents.put(node.site(), node.tangent()); }
}));
        }
        paths = across ? List.of() : all;
        all.stream().flatMapToInt(WallPath::rows).forEach(site -> rows.putIfAbsent(site, rows.size()));
    }

    private boolean isAtItsSite(WallPath.Node node) {
Site site = site(node.site());
return Triples.distance(node.position(), site.position) < 1e-3 * site.sizes[0];
}

/** Those of a function's site, which lies at the lower end of each homogeneous direction. */
    private double[] parameters(WallFunction function) {
        double[] parameters = function.parameters(mesh, numbering);
        homogeneity.directions().stream()
                .filter(d -> d != function.face().side().direction())
                .forEach(d -> parameters[d] =
                        mesh.patch(function.face().patch()).axis(d).breakAt(0));
        return parameters;
    }

    /** The sites of a face that is left as a curve, in the order of its parameter. */
    private List<WallPath.Node> nodes(Face face) {
        Patch patch = mesh.patch(face.patch());
        int along = numbers.left(face)[0];
        List<double[]> places = new ArrayList<>();
        List<WallPath.Node> nodes = new ArrayList<>();
        numbers.extent(face).forEach(at -> {
            WallFunction function = numbers.function(face, at);
            double[] parameters = parameters(function);
            places.add(parameters);
            nodes.add(new WallPath.Node(
                    siteOf(function), patch.position(parameters), Triples.unit(patch.tangents(parameters)[along])));
        });
        if (patch.axis(along).isPeriodic()) {
            // The functions of a periodic basis start before the seam. The curve closes one period on.
            Collections.rotate(
                    nodes,
                    -IntStream.range(0, nodes.size())
                            .boxed()
                            .min(Comparator.comparingDouble(i -> places.get(i)[along]))
                            .orElseThrow());
            double[] start = places.get(0).clone();
            start[along] = patch.axis(along).breakAt(0);
            double[] end = start.clone();
            end[along] += patch.axis(along).length();
            double[] back = Triples.minus(patch.position(start), patch.position(end));
            WallPath.Node first = nodes.get(0);
            nodes.add(new WallPath.Node(first.site(), Triples.minus(first.position(), back), first.tangent()));
        }
        return nodes;
    }

    /** About an axis, the site stands on the ray towards +x. */
    Site site(int number) {
        WallFunction function = numbers.firstOf(number);
        Patch patch = mesh.patch(function.face().patch());
        int across = function.face().side().direction();
        double[] parameters = parameters(function);
        double[] position = patch.position(parameters);
        double angle =
                homogeneity.azimuth().map(section -> section.angle(position)).orElse(0.0);
        int[] along = IntStream.range(0, 3).filter(d -> d != across).toArray();
        double[][] all = patch.tangents(parameters);
        double[][] edges = IntStream.range(0, 3)
                .mapToObj(d -> patch.elementEnds(d, parameters))
                .map(ends -> Triples.minus(ends[1], ends[0]))
                .toArray(double[][]::new);
        double[][] units = Arrays.stream(along)
                .mapToObj(d -> Triples.turned(Triples.unit(all[d]), -angle))
                .toArray(double[][]::new);
        return new Site(
                homogeneity
                        .azimuth()
                        .map(section -> section.point(section.radius(position), 0, position[2]))
                        .orElse(position),
                units,
                Arrays.stream(along).mapToDouble(d -> Triples.norm(edges[d])).toArray(),
                Math.abs(Triples.dot(edges[across], Triples.unit(Triples.cross(all[along[0]], all[along[1]])))),
                tangents.getOrDefault(number, projected(stream.direction(), units)));
    }

    /** The lines along z of the round walls, then the radii of the flat ones. */
    private List<WallPath> generators() {
        Map<Long, List<WallPath.Node>> lines = new TreeMap<>();
        numbers.forEachOnGenerators((line, number) -> {
            Site site = site(number);
            lines.computeIfAbsent(line, none -> new ArrayList<>())
                    .add(new WallPath.Node(number, site.position, site.streamwise));
        });
        Comparator<WallPath.Node> downstream = Comparator.<WallPath.Node>comparingDouble(
                        node -> Math.copySign(1, stream.direction()[2]) * node.position()[2])
                .thenComparingDouble(node -> node.position()[0]);
        return lines.values().stream()
                .map(nodes -> WallPath.open(nodes.stream().sorted(downstream).toList()))
                .toList();
    }

    /**
     * The direction on the wall that is nearest to the stream's; the first tangent where the stream meets it head on.
     */
    private static double[] projected(double[] stream, double[][] units) {
        double[] normal = Triples.unit(Triples.cross(units[0], units[1]));
        double[] rest = Triples.minus(stream, Triples.times(Triples.dot(stream, normal), normal));
        return Triples.norm(rest) > 1e-6 ? Triples.unit(rest) : units[0];
    }

    int size() {
        return numbers.size();
    }

    /** The sites that a rank holds, in their order. */
    List<Site> held(Sites dealt) {
        return IntStream.range(0, dealt.size())
                .mapToObj(i -> site(dealt.firstListed() + i))
                .toList();
    }

    /**
     * The key that sorts a site into the wall's file: along its curve, or else along the stream. That order can change
     * with {@code [scales]}, so the sums do not use it.
     */
    double rowKey(int number, Site site) {
        return rows.isEmpty()
                ? Triples.dot(site.position, stream.direction())
                : Objects.requireNonNull(rows.get(number));
    }

    /** Whether the wall is left as a curve along the stream. */
    boolean hasPaths() {
        return !paths.isEmpty();
    }

    int siteOf(WallFunction function) {
        return numbers.siteOf(function);
    }

    /** How far a function's vectors must be turned about z to reach its site. */
    double turnOf(WallFunction function) {
        return homogeneity
                .azimuth()
                .map(section -> -section.angle(
                        mesh.patch(function.face().patch()).position(function.parameters(mesh, numbering))))
                .orElse(0.0);
    }

    /**
     * The stretches of reversed flow, the longest first; none where the wall is not left as a curve along the stream.
     */
    List<WallPath.Bubble> bubbles(double[] friction, double[] errors, int axis) {
        // Round-off on a wall without shear is no reversal.
        double least = 1e-9 * Arrays.stream(friction).map(Math::abs).max().orElse(0);
        return paths.stream()
                .flatMap(path -> path
                        .bubbles(
                                site -> Math.abs(friction[site]) < least ? 0 : friction[site],
                                site -> errors[site],
                                axis)
                        .stream())
                .sorted(Comparator.comparingDouble(WallPath.Bubble::length).reversed())
                .toList();
    }
}
