package subscale.core.geometry.build;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.geometry.Face;
import subscale.core.geometry.Joint;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Nets;
import subscale.core.geometry.Patch;
import subscale.core.geometry.Shape;
import subscale.core.geometry.Side;
import subscale.core.spline.Basis;

/**
 * Cuts patches along planes of one parameter. A cut runs on through the neighbours, so that patches still meet along
 * whole sides. The first piece of a patch keeps its place in the list, and all pieces keep their parameters.
 */
public final class Splitting {
    /** A cut that is nearer than this share of the parameter to a knot or another cut falls on it. */
    private static final double SNAP = 1e-6;

    /** A plane at a share of one parameter of a patch. */
    public record Cut(int patch, int direction, double share) {}

    private final CoarseMesh whole;

    /** The ends and the cuts, as shares, by patch and direction. */
    private final double[][][] planes;

    private final Spacing[][] spacings;
    private final int[] secondPiece;
    private final int total;

    public Splitting(CoarseMesh layout, List<Cut> cuts) {
        whole = layout.shaped(cuts.stream().anyMatch(cut -> cut.direction == 2) ? 3 : 2);
        int patches = whole.spacings().size();
        planes = new double[patches][][];
        Arrays.setAll(planes, p -> new double[][] {{0, 1}, {0, 1}, {0, 1}});
        spacings = new Spacing[patches][whole.coarse().dimension()];
        Chain.all(whole.coarse()).forEach(chain -> divide(chain, cuts));
        secondPiece = new int[patches];
        int next = patches;
        for (int p = 0; p < patches; p++) {
            secondPiece[p] = next;
            next += pieces(p).size() - 1;
        }
        total = next;
    }

    private void divide(Chain chain, List<Cut> cuts) {
        TreeSet<Double> shares = new TreeSet<>(List.of(0.0, 1.0));
        for (Chain.PatchAxis link : chain.links()) {
            cuts.stream()
                    .filter(cut -> cut.patch == link.patch() && cut.direction == link.direction())
                    .flatMap(cut -> chain.mirrored()
                            ? Stream.of(cut.share, 1 - cut.share)
                            : Stream.of(link.reversed() ? 1 - cut.share : cut.share))
                    .forEach(share -> {
                        if (shares.subSet(share - SNAP, share + SNAP).isEmpty()) {
                            shares.add(share);
                        }
                    });
        }
        for (Chain.PatchAxis link : chain.links()) {
            planes[link.patch()][link.direction()] = shares.stream()
                    .mapToDouble(share -> link.reversed() ? 1 - share : share)
                    .sorted()
                    .toArray();
            spacings[link.patch()][link.direction()] = chain.spacing(whole, link);
        }
    }

    private int count(int patch, int direction) {
        return planes[patch][direction].length - 1;
    }

    /** The positions of a patch's pieces in their lattice. */
    private List<int[]> pieces(int patch) {
        int nu = count(patch, 0);
        int nv = count(patch, 1);
        return IntStream.range(0, nu * nv * count(patch, 2))
                .mapToObj(i -> new int[] {i % nu, i / nu % nv, i / nu / nv})
                .toList();
    }

    private int index(int patch, int[] piece) {
        int flat = piece[0] + count(patch, 0) * (piece[1] + count(patch, 1) * piece[2]);
        return flat == 0 ? patch : secondPiece[patch] + flat - 1;
    }

    private int layer(Face face) {
        return face.side().isUpper() ? count(face.patch(), face.side().direction()) - 1 : 0;
    }

    private Stream<int[]> on(Face face) {
        return pieces(face.patch()).stream().filter(piece -> piece[face.side().direction()] == layer(face));
    }

    /** The sides that a side has become. */
    public List<Face> parts(Face face) {
        return on(face).map(piece -> new Face(index(face.patch(), piece), face.side()))
                .toList();
    }

    public CoarseMesh layout() {
        Patch[] patches = new Patch[total];
        List<List<Spacing>> divided = new ArrayList<>(Collections.nCopies(patches.length, List.of()));
        List<Joint> joints = new ArrayList<>();
        whole.coarse().joints().forEach(joint -> on(joint.first()).forEach(piece -> joints.add(part(joint, piece))));
        for (int patch = 0; patch < planes.length; patch++) {
            int p = patch;
            for (int[] piece : pieces(p)) {
                patches[index(p, piece)] = piece(p, piece);
                divided.set(
                        index(p, piece),
                        IntStream.range(0, spacings[p].length)
                                .mapToObj(
                                        d -> spacings[p][d].between(planes[p][d][piece[d]], planes[p][d][piece[d] + 1]))
                                .toList());
                IntStream.range(0, 3).forEach(d -> toNext(p, piece, d).ifPresent(joints::add));
            }
        }
        Map<String, List<Face>> names = new LinkedHashMap<>();
        whole.coarse()
                .boundaries()
                .forEach((name, faces) -> names.put(
                        name,
                        faces.stream().flatMap(face -> parts(face).stream()).toList()));
        return new CoarseMesh(new Mesh(List.of(patches), joints, names), divided, whole.fit());
    }

    private Patch piece(int p, int[] piece) {
        Patch patch = whole.coarse().patch(p);
        Shape shape = patch.shape().orElseThrow();
        List<Basis> axes = new ArrayList<>(patch.axes());
        for (int d = 0; d < 3; d++) {
            if (count(p, d) > 1) {
                Basis axis = shape.axis(d);
                axes.set(
                        d,
                        axis.between(
                                parameter(axis, planes[p][d][piece[d]]), parameter(axis, planes[p][d][piece[d] + 1])));
                shape = Nets.carried(shape, d, axes.get(d));
            }
        }
        return new Patch(axes, Optional.of(shape));
    }

    private static double parameter(Basis axis, double share) {
        double at = axis.breakAt(0) + share * axis.length();
        return IntStream.rangeClosed(0, axis.elements())
                .mapToDouble(axis::breakAt)
                .filter(knot -> Math.abs(knot - at) < SNAP * axis.length())
                .boxed()
                .min(Comparator.comparingDouble(knot -> Math.abs(knot - at)))
                .orElse(at);
    }

    /** A periodic direction that is cut closes with a joint too. */
    private Optional<Joint> toNext(int p, int[] piece, int direction) {
        int[] next = piece.clone();
        next[direction] = (piece[direction] + 1) % count(p, direction);
        boolean seam = next[direction] == 0;
        if (count(p, direction) == 1
                || (seam && !whole.coarse().patch(p).axis(direction).isPeriodic())) {
            return Optional.empty();
        }
        return Optional.of(new Joint(
                new Face(index(p, piece), Side.of(direction, true)),
                new Face(index(p, next), Side.of(direction, false)),
                List.of(0, 1, 2),
                List.of(false, false, false),
                seam));
    }

    private Joint part(Joint joint, int[] piece) {
        int other = joint.second().patch();
        int[] facing = new int[3];
        for (int d = 0; d < 3; d++) {
            int there = joint.directions().get(d);
            facing[there] = d == joint.first().side().direction()
                    ? layer(joint.second())
                    : joint.reversed().get(d) ? count(other, there) - 1 - piece[d] : piece[d];
        }
        return joint.between(
                new Face(index(joint.first().patch(), piece), joint.first().side()),
                new Face(index(other, facing), joint.second().side()));
    }
}
