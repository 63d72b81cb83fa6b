package subscale.core.geometry;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the rotation that takes some sides to as many others. */
final class RotatedPair {
    /**
     * A rotation that was fitted to one side may miss the others by this many tolerances, until it is fitted to all.
     */
    private static final double LOOSE = 10;

    private final List<Rim> from;
    private final List<Rim> to;
    private final Rim largest;
    private final double tolerance;

    private RotatedPair(List<Rim> from, List<Rim> to) {
        this.from = from;
        this.to = to;
        largest = Collections.max(from, Comparator.comparingDouble(rim -> rim.hull.diagonal()));
        tolerance = to.stream().mapToDouble(largest::tolerance).max().orElseThrow();
    }

    /**
     * The joints of all sides, or none. The rotation of one of the mesh's other joints goes first, so that all have it
     * to
     * the last bit. A symmetric side fits in several ways: one that does not advance wins, and then the least angle.
     */
    static List<Joint> joints(List<Rim> from, List<Rim> to, List<Joint> others) {
        if (from.size() != to.size()) {
            return List.of();
        }
        RotatedPair pair = new RotatedPair(from, to);
        Stream<Rotation> known = others.stream()
                .flatMap(joint -> joint.rotation().stream())
                .limit(1)
                .flatMap(rotation -> Stream.of(rotation, rotation.inverse()));
        return Stream.concat(known, pair.candidates())
                .map(rotation -> pair.matched(rotation, 1))
                .filter(joints -> !joints.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    private Stream<Rotation> candidates() {
        return to.stream()
                .flatMap(other -> largest.orientations(other, true).stream())
                .flatMap(joint -> fitted(List.of(joint)).stream())
                .map(rough -> matched(rough, LOOSE))
                .filter(joints -> !joints.isEmpty())
                .flatMap(joints -> fitted(joints).stream())
                .sorted(Comparator.<Rotation, Boolean>comparing(rotation -> rotation.advance() != 0)
                        .thenComparingDouble(rotation -> -Math.cos(rotation.angle())));
    }

    private Optional<Rotation> fitted(List<Joint> joints) {
        List<double[]> own = new ArrayList<>();
        List<double[]> partners = new ArrayList<>();
        for (Joint joint : joints) {
            Rim first = rim(from, joint.first());
            own.addAll(first.points());
            partners.addAll(rim(to, joint.second()).pointsFacing(first, joint));
        }
        return Rotation.fit(own, partners, largest.patch.shape.dimension(), tolerance)
                .map(rotation -> rotation.through(largest.middle(), largest.inward()));
    }

    private static Rim rim(List<Rim> rims, Face face) {
        return rims.stream().filter(rim -> rim.face().equals(face)).findAny().orElseThrow();
    }

    private List<Joint> matched(Rotation rotation, double tolerances) {
        List<Joint> joints = new ArrayList<>();
        for (Rim rim : from) {
            Optional<Joint> joint = to.stream()
                    .flatMap(other -> rim.joint(other, rotation, tolerances * rim.tolerance(other)).stream())
                    .findFirst();
            if (joint.isEmpty()) {
                return List.of();
            }
            joints.add(joint.get());
        }
        return joints;
    }
}
