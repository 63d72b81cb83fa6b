package subscale.simulation.mean;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.physics.Homogeneity;
import subscale.core.space.Index;
import subscale.core.space.Numbering;
import subscale.core.space.WallFunction;

/**
 * Numbers the sites of a wall, face by face, in the order in which its functions first meet them. Faces share functions
 * only on their rims, so the inside of each row is kept as one run, and the memory goes with the rims.
 */
final class WallNumbering {
    /** What functions share if they are averaged together. On a round wall, the radius and the place along z. */
    record Key(long first, long second) {}

    /** A function of a face, by its indices among those that are left there. It and those after it are a run. */
    private record Start(Face face, Index at) {}

    private final Mesh mesh;
    private final Numbering numbering;
    private final Homogeneity homogeneity;

    /** Those of the rings on a flat wall across an axis. */
    private final double[] radii;

    private final Map<Key, Integer> found = new HashMap<>();
    private final NavigableMap<Integer, Start> runs = new TreeMap<>();
    private int size;

    WallNumbering(Mesh mesh, Numbering numbering, List<Face> faces, Homogeneity homogeneity) {
        this.mesh = mesh;
        this.numbering = numbering;
        this.homogeneity = homogeneity;
        radii = homogeneity
                .azimuth()
                .filter(section -> faces.stream().anyMatch(face -> face.side().direction() == 2))
                .map(section -> new Rings(mesh, section).radii(2))
                .orElse(new double[0]);
        faces.forEach(this::add);
    }

    /** The directions along a face that are not averaged away. */
    int[] left(Face face) {
        return IntStream.range(0, mesh.dimension())
                .filter(d -> d != face.side().direction() && !homogeneity.has(d))
                .toArray();
    }

    /** The number of a face's functions in each of those directions, and 1 in the others. */
    Index extent(Face face) {
        int[] left = left(face);
        return Index.of(d -> Arrays.binarySearch(left, d) >= 0
                ? mesh.patch(face.patch()).axis(d).lower().functions()
                : 1);
    }

    WallFunction function(Face face, Index at) {
        Patch patch = mesh.patch(face.patch());
        return new WallFunction(face, Index.of(d -> patch.placeOf(patch.dimension(), d, at.get(d))));
    }

    private static int alongRows(Face face) {
        return face.side().direction() == 0 ? 1 : 0;
    }

    private void add(Face face) {
        Index extent = extent(face);
        int along = alongRows(face);
        // A row of a round wall is a single site.
        int length = homogeneity.azimuth().isPresent() && face.side().direction() < 2 ? 1 : extent.get(along);
        extent.with(along, 1).forEach(row -> {
            for (int i = 0; i < length; ) {
                Index at = row.with(along, i);
                int count = isInside(face, extent, at) ? length - 2 : 1;
                WallFunction function = function(face, at);
Integer earlier = found.putIfAbsent(key(function), size);
if (earlier == null) { runs.put(size, new Start(face, at)); size = Math.addExact(size, count); }
else if (mesh.sector().isPresent() && homogeneity.azimuth().isEmpty() && !function.isImage(numbering)) {
// The stress on a sector's seam is that of its first side, if the wall has that.
runs.put(earlier, new Start(face, at));
}
                i += count;
            }
        });
    }

    /** Whether a function is off the rim of a face that is left as a surface, and so has a site to itself. */
    private boolean isInside(Face face, Index extent, Index at) {
        return homogeneity.azimuth().isEmpty()
                && IntStream.range(0, 3)
                        .allMatch(
                                d -> d == face.side().direction() || (at.get(d) > 0 && at.get(d) < extent.get(d) - 1));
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

    int size() {
        return size;
    }

    /** The first function that meets a site. */
    WallFunction firstOf(int site) {
        Map.Entry<Integer, Start> run = Objects.requireNonNull(runs.floorEntry(site));
        Start start = run.getValue();
        int along = alongRows(start.face);
        return function(start.face, start.at.with(along, start.at.get(along) + site - run.getKey()));
    }

    int siteOf(WallFunction function) {
        Face face = function.face();
        Patch patch = mesh.patch(face.patch());
        Index at = Index.of(
                d -> patch.functionAt(patch.dimension(), d, function.index().get(d)));
        int along = alongRows(face);
        return isInside(face, extent(face), at)
                ? Objects.requireNonNull(found.get(key(function(face, at.with(along, 1))))) + at.get(along) - 1
                : Objects.requireNonNull(found.get(key(function)));
    }

    /** About an axis, visits every site with a number for the line that it lies on: a round wall, or a flat one. */
    void forEachOnGenerators(BiConsumer<Long, Integer> visitor) {
        found.forEach((key, site) -> visitor.accept(key.first < 0 ? key.first : -key.second, site));
    }
}
