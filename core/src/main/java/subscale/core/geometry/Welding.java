package subscale.core.geometry;

import static subscale.core.geometry.Shape.WEIGHT;
import static subscale.core.geometry.Shape.WIDTH;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.spline.Basis;

/** Removes the rounding errors between joined sides, so that both are the same spline. */
final class Welding {
    private static final double ROUND_OFF = 1e-15;
    private static final int MOST_SWEEPS = 10_000;

    /**
     * The control points of the two sides of a joint, in the same order, and the translation or the rotation between
     * them.
     */
    private record Seam(List<double[]> first, List<double[]> second, List<Double> shift, Optional<Rotation> rotation) {}

    /** A direction of a patch, read forwards or backwards. */
    private record Strand(int patch, int direction, boolean reversed) {
        Strand flipped() {
            return new Strand(patch, direction, !reversed);
        }
    }

    private Welding() {}

    static void weld(List<Draft> patches, List<Joint> joints, double scale) {
        List<Seam> seams = new ArrayList<>();
        List<double[]> periods = new ArrayList<>();
        for (Joint joint : joints) {
            Rim first =
                    new Rim(patches.get(joint.first().patch()), joint.first().side());
            Rim second =
                    new Rim(patches.get(joint.second().patch()), joint.second().side());
            List<double[]> partners = second.pointsFacing(first, joint);
            joint.rotation().ifPresent(rotation -> Stream.concat(first.points().stream(), partners.stream())
                    .forEach(x -> snapToAxis(x, rotation, first.tolerance(second))));
            double[] shift = joint.periodic() && joint.rotation().isEmpty()
                    ? period(Triples.minus(partners.get(0), first.points().get(0)), periods, first.tolerance(second))
                    : new double[3];
            seams.add(new Seam(
                    first.points(), partners, Arrays.stream(shift).boxed().toList(), joint.rotation()));
        }
        // Closing one seam opens those that share its corners, by less each time.
        boolean moved = true;
        for (int sweep = 0; moved && sweep < MOST_SWEEPS; sweep++) {
            moved = false;
            for (Seam seam : seams) {
                moved |= close(seam, scale);
            }
        }
        shareKnots(patches, joints);
    }

    /** All joints of a periodic pair must have the same translation to the last bit, or their corners cannot agree. */
    private static double[] period(double[] shift, List<double[]> known, double tolerance) {
        for (double[] period : known) {
            if (Triples.distance(period, shift) <= 2 * tolerance) {
                return period;
            }
        }
        known.addAll(List.of(shift, Triples.minus(new double[3], shift)));
        return shift;
    }

    private static boolean close(Seam seam, double scale) {
        int size = seam.first.size();
        double logFactor = IntStream.range(0, size)
                .mapToDouble(i -> seam.second.get(i)[WEIGHT] - seam.first.get(i)[WEIGHT])
                .average()
                .orElseThrow();
        boolean moved = false;
        for (int i = 0; i < size; i++) {
            double[] a = seam.first.get(i);
            double[] b = seam.second.get(i);
            moved |= seam.rotation.isPresent() && close(a, b, seam.rotation.get(), scale);
            for (int c = seam.rotation.isPresent() ? WEIGHT : 0; c < WIDTH; c++) {
                double gap = b[c] - a[c] - (c == WEIGHT ? logFactor : seam.shift.get(c));
                if (Math.abs(gap) > ROUND_OFF * (c == WEIGHT ? 1 + Math.abs(a[c]) + Math.abs(b[c]) : scale)) {
                    a[c] += gap / 2;
                    b[c] -= gap / 2;
                    moved = true;
                }
            }
        }
        return moved;
    }

    private static boolean close(double[] a, double[] b, Rotation rotation, double scale) {
        double[] gap = Triples.minus(b, rotation.moved(a));
        // A rotation takes more operations than a shift, and its axis may be far away.
        if (Triples.largest(gap) <= 8 * ROUND_OFF * (scale + Triples.norm(rotation.around(a)))) {
            return false;
        }
        double[] back = rotation.inverse().turned(gap);
        for (int c = 0; c < 3; c++) {
            a[c] += back[c] / 2;
            b[c] -= gap[c] / 2;
        }
        return true;
    }

    /** A point on the axis is its own partner, so that moving both halfway need not close its gap. */
    private static void snapToAxis(double[] x, Rotation rotation, double tolerance) {
        double[] inward = Triples.cross(rotation.direction(), rotation.around(x));
        if (Triples.norm(inward) <= tolerance) {
            System.arraycopy(Triples.plus(x, 1, inward), 0, x, 0, 3);
        }
    }

    /** Gives all directions that joints tie together the knots of the first of them, each in its own range. */
    private static void shareKnots(List<Draft> patches, List<Joint> joints) {
        Map<Strand, List<Strand>> ties = new HashMap<>();
        for (Joint joint : joints) {
            for (int d = 0; d < patches.get(0).shape.dimension(); d++) {
                if (d != joint.first().side().direction()) {
                    Strand a = new Strand(joint.first().patch(), d, false);
                    Strand b = new Strand(
                            joint.second().patch(),
                            joint.directions().get(d),
                            joint.reversed().get(d));
                    for (List<Strand> tie : List.of(List.of(a, b), List.of(b, a))) {
                        ties.computeIfAbsent(tie.get(0), key -> new ArrayList<>())
                                .add(tie.get(1));
                        ties.computeIfAbsent(tie.get(0).flipped(), key -> new ArrayList<>())
                                .add(tie.get(1).flipped());
                    }
                }
            }
        }
        Set<Strand> seen = new HashSet<>();
        for (int at = 0; at < 3 * patches.size(); at++) {
            Strand root = new Strand(at / 3, at % 3, false);
            if (seen.contains(root.flipped()) || !seen.add(root)) {
                continue;
            }
            List<Strand> tied = new ArrayList<>(List.of(root));
            for (int i = 0; i < tied.size(); i++) {
                ties.getOrDefault(tied.get(i), List.of()).stream()
                        .filter(seen::add)
                        .forEach(tied::add);
            }
            Basis basis = patches.get(root.patch).axes.get(root.direction);
            // A direction that is tied to its own reverse must have symmetric knots.
            double[] forwards = unitKnots(basis, false);
            double[] other = unitKnots(basis, tied.contains(root.flipped()));
            double[] shared = IntStream.range(0, forwards.length)
                    .mapToDouble(i -> (forwards[i] + other[i]) / 2)
                    .toArray();
            tied.forEach(strand -> impose(shared, patches.get(strand.patch).axes, strand));
        }
    }

    private static void impose(double[] shared, List<Basis> axes, Strand strand) {
        Basis old = axes.get(strand.direction);
        double[] wanted = strand.reversed ? mirrored(shared) : shared;
        double[] present = unitKnots(old, false);
        if (IntStream.range(0, wanted.length).anyMatch(i -> Math.abs(wanted[i] - present[i]) > ROUND_OFF)) {
            double[] knots = Arrays.stream(wanted)
                    .map(t -> (1 - t) * old.breakAt(0) + t * old.breakAt(old.elements()))
                    .toArray();
            axes.set(strand.direction, Basis.open(old.degree(), knots));
        }
    }

    /** The knots of an open basis, scaled to [0, 1]. */
    static double[] unitKnots(Basis basis, boolean reversed) {
        double[] knots = Arrays.stream(basis.knots())
                .map(knot -> (knot - basis.breakAt(0)) / basis.length())
                .toArray();
        return reversed ? mirrored(knots) : knots;
    }

    private static double[] mirrored(double[] unit) {
        return IntStream.range(0, unit.length)
                .mapToDouble(i -> 1 - unit[unit.length - 1 - i])
                .toArray();
    }
}
