package subscale.core.geometry;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a user should know of the gaps between patches: those that were closed, and narrow ones that were not. */
public final class Gaps {
    /** A gap below this share of its coordinates is round-off. */
    private static final double ROUND_OFF = 1e-14;

    private Gaps() {}

    /** A sentence for each kind that a mesh has. The numbers are those that the user gives the patches. */
    public static List<String> of(Mesh mesh, List<Integer> numbers) {
        if (mesh.isBox()) {
            return List.of();
        }
        List<Draft> patches = IntStream.range(0, numbers.size())
                .mapToObj(p ->
                        new Draft(mesh.patch(p).shape().orElseThrow(), p, numbers.get(p), Double.POSITIVE_INFINITY))
                .toList();
        Function<Face, Rim> rim = face -> new Rim(patches.get(face.patch()), face.side());
        List<Joint> closed = mesh.joints().stream()
                .filter(joint -> joint.gap() > 0
                        && joint.gap() > ROUND_OFF * reach(rim.apply(joint.first()), rim.apply(joint.second())))
                .toList();
        List<Rim> free = mesh.boundaries().values().stream()
                .flatMap(List::stream)
                .filter(face -> face.side().direction() < patches.get(0).shape.dimension())
                .map(rim)
                .toList();
        return Stream.concat(
                        sentence(closed, "closed", rim).stream(),
                        sentence(narrow(free), "left open as boundaries", rim).stream()
                                .map(text -> text + "; a larger mesh.gap would close them"))
                .toList();
    }

    private static double reach(Rim a, Rim b) {
        return Stream.of(a.hull, b.hull)
                .mapToDouble(hull -> Triples.largest(hull.lower()) + hull.diagonal())
                .sum();
    }

    /** The free sides that would be joined but for a narrow gap. */
    private static List<Joint> narrow(List<Rim> free) {
        return Rim.near(free, rim -> rim.patch.narrow).stream()
                .flatMap(pair -> pair
                        .get(0)
                        .joint(pair.get(1), new double[3], Math.min(pair.get(0).patch.narrow, pair.get(1).patch.narrow))
                        .stream())
                .toList();
    }

    private static Optional<String> sentence(List<Joint> joints, String what, Function<Face, Rim> rim) {
        return joints.stream()
                .max(Comparator.comparingDouble(Joint::gap))
                .map(widest -> String.format(
                        Locale.ROOT,
                        "%d %s, up to %.2g wide, between %s and %s, near %s",
                        joints.size(),
                        what,
                        widest.gap(),
                        rim.apply(widest.first()),
                        rim.apply(widest.second()),
                        rim.apply(widest.first())
                                .widestGap(rim.apply(widest.second()), widest)
                                .place()));
    }
}
