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
import subscale.core.space.Index;
import subscale.core.space.Numbering;
import subscale.core.space.WallFunction;

/** The points that are left of a wall once the homogeneous directions are averaged away. */
final class WallSites {
    /** What functions share if they are averaged together. On a round wall, the radius and the place along z. */
    private record Key(long first, long second) {}

    /**
     * A site as one face sees it.
     *
     * @param tangents the unit tangents of the face; in 2D the second is along z
     * @param sizes the element's extent along each
     * @param height that of the element on the wall
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Site(double[] position, double[][] tangents, double[] sizes, double height) {}

    private final Mesh mesh;
    private final Numbering numbering;
    private final Homogeneity homogeneity;

    /** Those of the rings on a flat wall across an axis. */
    private final double[] radii;

    private final Map<Key, Integer> found = new HashMap<>();
    private final List<Site> sites = new ArrayList<>();
    private final List<WallPath> paths;
    private final int[] order;

    private final double[][] streamwise;

    WallSites(Mesh mesh, List<Face> faces, Homogeneity homogeneity, MainStream stream) {
        this.mesh = mesh;
        this.homogeneity = homogeneity;
        numbering = new Numbering(mesh);
        radii = homogeneity
                .azimuth()
                .filter(section -> faces.stream().anyMatch(face -> face.side().direction() == 2))
                .map(section -> new Rings(mesh, section).radii(2))
                .orElse(new double[0]);
        List<List<WallPath.Node>> pieces = faces.stream().map(this::add).toList();
        boolean curve = faces.stream().allMatch(face -> left(face).length == 1);
        boolean across = stream.kind() == MainStream.Kind.AROUND
                || homogeneity.directions().stream().anyMatch(d -> Math.abs(stream.direction()[d]) > 0.999);
        streamwise =
                sites.stream().map(site -> projected(stream.direction(), site)).toArray(double[][]::new);
        List<WallPath> all = homogeneity.azimuth().isPresent()
                ? generators(stream)
                : curve ? WallPath.joining(pieces, stream) : List.of();
        if (homogeneity.azimuth().isEmpty() && !across) {
            all.forEach(path -> path.forEachNode(node -> {
                // A sector's seam is seen twice, with two tangents.
                Site site = sites.get(node.site());
                if (mesh.sector().isEmpty()
                        || Triples.distance(node.position(), site.position) < 1e-3 * site.sizes[0]) {
                    streamwise[node.site()] = node.tangent();
                }
            }));
        }
        paths = across ? List.of() : all;
        IntStream alongPaths = all.stream().flatMapToInt(WallPath::rows);
        IntStream alongStream = IntStream.range(0, sites.size())
                .boxed()
                .sorted(Comparator.comparingDouble(site -> Triples.dot(sites.get(site).position, stream.direction())))
                .mapToInt(site -> site);
        order = IntStream.concat(alongPaths, alongStream).distinct().toArray();
    }

    /** The directions along a face that are not averaged away. */
    private int[] left(Face face) {
        return IntStream.range(0, mesh.dimension())
                .filter(d -> d != face.side().direction() && !homogeneity.has(d))
                .toArray();
    }

    /** Adds a face's sites, and returns them in the order of its parameters. */
    private List<WallPath.Node> add(Face face) {
        Patch patch = mesh.patch(face.patch());
        int[] left = left(face);
        Index extent = Index.of(
                d -> Arrays.binarySearch(left, d) >= 0 ? patch.axis(d).lower().functions() : 1);
        List<double[]> places = new ArrayList<>();
        List<WallPath.Node> nodes = new ArrayList<>();
        extent.forEach(at -> {
            WallFunction function =
                    new WallFunction(face, Index.of(d -> patch.placeOf(patch.dimension(), d, at.get(d))));
            double[] parameters = function.parameters(mesh, numbering);
            homogeneity.directions().stream()
                    .filter(d -> d != face.side().direction())
                    .forEach(d -> parameters[d] = patch.axis(d).breakAt(0));
            int site = found.computeIfAbsent(key(function), key -> {
                sites.add(site(patch, face.side().direction(), parameters));
                return sites.size() - 1;
            });
            // The stress on a sector's seam is that of its first side, if the wall has that.
            if (mesh.sector().isPresent() && homogeneity.azimuth().isEmpty() && !function.isImage(numbering)) {
                sites.set(site, site(patch, face.side().direction(), parameters));
            }
            if (left.length == 1) {
                places.add(parameters);
                nodes.add(new WallPath.Node(
                        site, patch.position(parameters), Triples.unit(patch.tangents(parameters)[left[0]])));
            }
        });
        if (left.length == 1 && patch.axis(left[0]).isPeriodic()) {
            // The functions of a periodic basis start before the seam. The curve closes one period on.
            Collections.rotate(
                    nodes,
                    -IntStream.range(0, nodes.size())
                            .boxed()
                            .min(Comparator.comparingDouble(i -> places.get(i)[left[0]]))
                            .orElseThrow());
            double[] start = places.get(0).clone();
            start[left[0]] = patch.axis(left[0]).breakAt(0);
            double[] end = start.clone();
            end[left[0]] += patch.axis(left[0]).length();
            double[] back = Triples.minus(patch.position(start), patch.position(end));
            WallPath.Node first = nodes.get(0);
            nodes.add(new WallPath.Node(first.site(), Triples.minus(first.position(), back), first.tangent()));
        }
        return nodes;
    }

    /** About an axis, the site stands on the ray towards +x. */
    private Site site(Patch patch, int across, double[] parameters) {
        double[] position = patch.position(parameters);
        double angle =
                homogeneity.azimuth().map(section -> section.angle(position)).orElse(0.0);
        int[] along = IntStream.range(0, 3).filter(d -> d != across).toArray();
        double[][] all = patch.tangents(parameters);
        double[][] edges = IntStream.range(0, 3)
                .mapToObj(d -> patch.elementEnds(d, parameters))
                .map(ends -> Triples.minus(ends[1], ends[0]))
                .toArray(double[][]::new);
        return new Site(
                homogeneity
                        .azimuth()
                        .map(section -> section.point(section.radius(position), 0, position[2]))
                        .orElse(position),
                Arrays.stream(along)
                        .mapToObj(d -> Triples.turned(Triples.unit(all[d]), -angle))
                        .toArray(double[][]::new),
                Arrays.stream(along).mapToDouble(d -> Triples.norm(edges[d])).toArray(),
                Math.abs(Triples.dot(edges[across], Triples.unit(Triples.cross(all[along[0]], all[along[1]])))));
    }

    private Key key(WallFunction function) {
        Face face = function.face();
        Patch patch = mesh.patch(face.patch());
        Index index = Index.of(d -> homogeneity.has(d)
                ? patch.placeOf(patch.dimension(), d, 0)
                : function.index().get(d));
        return homogeneity
                .azimuth()
                .map(section -> {
                    double[] position = patch.position(function.parameters(mesh, numbering));
                    return face.side().direction() < 2
                            ? new Key(section.rimAt(position) == section.outer() ? -1 : -2, index.z())
                            : new Key(
                                    ring(section.radius(position)), face.side().isUpper() ? -1 : -2);
                })
                .orElseGet(() -> new Key(new WallFunction(face, index).key(mesh, numbering), 0));
    }

    /** The nearest ring. The border is off the middle, on which functions are often centred. */
    private int ring(double radius) {
        return (int) IntStream.range(1, radii.length)
                .filter(i -> radius > 0.53 * radii[i - 1] + 0.47 * radii[i])
                .count();
    }

    /** The lines along z of the round walls, then the radii of the flat ones. */
    private List<WallPath> generators(MainStream stream) {
        Map<Long, List<WallPath.Node>> lines = new TreeMap<>();
        found.forEach(
                (key, site) -> lines.computeIfAbsent(key.first < 0 ? key.first : -key.second, line -> new ArrayList<>())
                        .add(new WallPath.Node(site, sites.get(site).position, streamwise[site])));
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
    private static double[] projected(double[] stream, Site site) {
        double[] normal = Triples.unit(Triples.cross(site.tangents[0], site.tangents[1]));
        double[] rest = Triples.minus(stream, Triples.times(Triples.dot(stream, normal), normal));
        return Triples.norm(rest) > 1e-6 ? Triples.unit(rest) : site.tangents[0];
    }

    int size() {
        return order.length;
    }

    /** The site in a row of the wall's file. That order follows the stream, so the sums do not use it. */
    int inRow(int row) {
        return order[row];
    }

    Site site(int site) {
        return sites.get(site);
    }

    /** The unit tangent along which the skin friction counts as positive. */
    double[] streamwise(int site) {
        return streamwise[site];
    }

    int siteOf(WallFunction function) {
        return Objects.requireNonNull(found.get(key(function)));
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
