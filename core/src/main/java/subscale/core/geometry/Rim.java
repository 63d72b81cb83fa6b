package subscale.core.geometry;

import static subscale.core.geometry.Shape.WEIGHT;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import subscale.core.spline.Basis;
import subscale.core.spline.Rule;

/** One side of a draft, and how it lies to others. */
final class Rim {
    /** Parts of a side's parameter range. They avoid round numbers, where curves that only graze tend to meet. */
    private static final List<Double> PROBES = List.of(0.013, 0.11, 0.29, 0.47, 0.68, 0.88, 0.987);

    /** The sine of the largest angle between sides that lie on each other. */
    private static final double PARALLEL = 2e-3;

    final Draft patch;
    final Side side;
    final Bounds hull = new Bounds();

    /** The two other directions. */
    private final int[] along;

    private final List<Cell> cells;

    Rim(Draft patch, Side side) {
        this.patch = patch;
        this.side = side;
        along = IntStream.range(0, 3).filter(d -> d != side.direction()).toArray();
        cells = Cell.on(patch.shape, side);
        points().forEach(hull::add);
    }

    Face face() {
        return new Face(patch.index, side);
    }

    private Basis axis(int direction) {
        return patch.shape.axis(direction);
    }

    /** The draft's own arrays, so that changing them moves the points. */
    List<double[]> points() {
        return points(List.of(0, 1, 2), List.of(false, false, false), along);
    }

    /** The control points of the second side of a joint, in the order of those of the first. */
    List<double[]> pointsFacing(Rim first, Joint joint) {
        return points(joint.directions(), joint.reversed(), first.along);
    }

    private List<double[]> points(List<Integer> directions, List<Boolean> reversed, int[] order) {
        int normal = side.direction();
        int layer = side.isUpper() ? (axis(normal).functions() - 1) * patch.stride(normal) : 0;
        int fast = directions.get(order[0]);
        int slow = directions.get(order[1]);
        int m = axis(fast).functions();
        int n = axis(slow).functions();
        List<double[]> points = new ArrayList<>();
        for (int b = 0; b < n; b++) {
            for (int a = 0; a < m; a++) {
                int i = reversed.get(order[0]) ? m - 1 - a : a;
                int j = reversed.get(order[1]) ? n - 1 - b : b;
                points.add(patch.points[layer + i * patch.stride(fast) + j * patch.stride(slow)]);
            }
        }
        return points;
    }

    /** Whether the side is only a point or, in three dimensions, a line. */
    boolean isCollapsed() {
        double size = Measure.of(cells, side, Rule.gauss(3));
        return hull.diagonal() <= patch.negligible
                || (patch.shape.dimension() == 3 && size <= patch.negligible * hull.diagonal() / 2);
    }

    double tolerance(Rim other) {
        return Math.min(patch.tolerance, other.patch.tolerance);
    }

    /** The pairs of sides, in the order of the list, that a gap of at most a reach may part. */
    static List<List<Rim>> near(List<Rim> rims, ToDoubleFunction<Rim> reach) {
        double[] order = rims.stream()
                .mapToDouble(rim -> Triples.slanted(rim.hull.lower()))
                .toArray();
        int[] sorted = IntStream.range(0, rims.size())
                .boxed()
                .sorted(Comparator.comparingDouble(i -> order[i]))
                .mapToInt(i -> i)
                .toArray();
        List<int[]> pairs = new ArrayList<>();
        for (int a = 0; a < sorted.length; a++) {
            Rim rim = rims.get(sorted[a]);
            double margin = 2 * reach.applyAsDouble(rim);
            for (int b = a + 1; b < sorted.length && order[sorted[b]] - order[sorted[a]] <= margin; b++) {
                if (rim.hull.meets(rims.get(sorted[b]).hull, margin)) {
                    pairs.add(new int[] {Math.min(sorted[a], sorted[b]), Math.max(sorted[a], sorted[b])});
                }
            }
        }
        return pairs.stream()
                .sorted(Arrays::compare)
                .map(pair -> List.of(rims.get(pair[0]), rims.get(pair[1])))
                .toList();
    }

    /** The joint, in whichever orientation fits, with a side that is this one moved by a shift. */
    Optional<Joint> joint(Rim other, double[] shift) {
        return joint(other, shift, tolerance(other));
    }

    Optional<Joint> joint(Rim other, double[] shift, double tolerance) {
        if (Triples.distance(Triples.minus(other.hull.lower(), hull.lower()), shift) > 2 * tolerance) {
            return Optional.empty();
        }
        return nearestOf(
                orientations(other, Triples.norm(shift) > 0),
                other,
                tolerance,
                (own, partner) -> Triples.distance(Triples.minus(partner, own), shift));
    }

    /** The same with a side that is this one rotated, and has the domain on its other hand. */
    Optional<Joint> joint(Rim other, Rotation rotation, double tolerance) {
        return nearestOf(
                        orientations(other, true),
                        other,
                        tolerance,
                        (own, partner) -> Triples.distance(rotation.moved(own), partner))
                .filter(joint -> other.opposes(rotation.turned(inward())))
                .map(joint -> joint.turnedBy(rotation));
    }

    private Optional<Joint> nearestOf(
            List<Joint> joints, Rim other, double tolerance, ToDoubleBiFunction<double[], double[]> miss) {
        Optional<Joint> best = Optional.empty();
        double least = tolerance;
        for (Joint joint : joints) {
            double gap = gap(other.pointsFacing(this, joint), miss);
            if (gap <= least) {
                least = gap;
                best = Optional.of(joint.withGap(gap));
            }
        }
        return best;
    }

    /** The ways to lay this side on another in which their knots agree. */
    List<Joint> orientations(Rim other, boolean periodic) {
        List<Joint> joints = new ArrayList<>();
        for (int turn = 0; turn < (patch.shape.dimension() == 2 ? 2 : 8); turn++) {
            Integer[] directions = new Integer[3];
            Boolean[] reversed = {false, false, false};
            directions[side.direction()] = other.side.direction();
            for (int t = 0; t < 2; t++) {
                directions[along[t]] = other.along[turn < 4 ? t : 1 - t];
                reversed[along[t]] = (turn >> t & 1) == 1;
            }
            if (Arrays.stream(along).allMatch(d -> sameKnots(axis(d), other.axis(directions[d]), reversed[d]))) {
                joints.add(new Joint(face(), other.face(), List.of(directions), List.of(reversed), periodic));
            }
        }
        return joints;
    }

    private double[] centre() {
        return IntStream.range(0, 3)
                .mapToDouble(d ->
                        axis(d).breakAt(0) + axis(d).length() * (d != side.direction() ? 0.5 : side.isUpper() ? 1 : 0))
                .toArray();
    }

    double[] middle() {
        return patch.shape.position(centre());
    }

    /** The unit normal at the middle that points into the patch. */
    double[] inward() {
        return new Patch(patch.shape).inwardNormal(side, centre());
    }

    /** Whether a direction leads out of the patch at the middle of this side. */
    boolean opposes(double[] direction) {
        return !(Triples.dot(direction, inward()) > 0);
    }

    /** The largest distance between partners; infinite unless their weights agree up to one factor. */
    private double gap(List<double[]> partners, ToDoubleBiFunction<double[], double[]> miss) {
        List<double[]> own = points();
        DoubleSummaryStatistics factors = new DoubleSummaryStatistics();
        double gap = 0;
        for (int i = 0; i < own.size(); i++) {
            gap = Math.max(gap, miss.applyAsDouble(own.get(i), partners.get(i)));
            factors.accept(partners.get(i)[WEIGHT] - own.get(i)[WEIGHT]);
        }
        return factors.getMax() - factors.getMin() <= 2 * Draft.ROUNDING ? gap : Double.POSITIVE_INFINITY;
    }

    private static boolean sameKnots(Basis a, Basis b, boolean reversed) {
        if (a.degree() != b.degree() || a.functions() != b.functions() || a.elements() != b.elements()) {
            return false;
        }
        double[] s = Welding.unitKnots(a, false);
        double[] t = Welding.unitKnots(b, reversed);
        return IntStream.range(1, s.length)
                .allMatch(i -> Math.abs(s[i] - t[i]) <= Draft.ROUNDING && (s[i] == s[i - 1]) == (t[i] == t[i - 1]));
    }

    /** The product of the outward normals of two sides that coincide, if both patches are right-handed. */
    double facing(Rim other) {
        Cell cell = cells.get(cells.size() / 2);
        double[] product = {0};
        cell.visit(
                d -> d == side.direction() ? Rule.end(side.isUpper()) : Rule.at(0.1),
                (x, tangents, weight) -> other.nearest(x, 2 * tolerance(other))
                        .ifPresent(there -> product[0] =
                                Triples.dot(Triples.cofactor(tangents, side.direction()), there.normal(other.side))));
        return side.isUpper() == other.side.isUpper() ? product[0] : -product[0];
    }

    private Optional<Nearest> nearest(double[] x, double reach) {
        return hull.holds(x, reach) ? Nearest.within(reach, x, cells, Optional.of(side)) : Optional.empty();
    }

    /** A point inside both sides at which they lie on each other. */
    Optional<double[]> contact(Rim other) {
        double reach = tolerance(other);
        for (double s : PROBES) {
            for (double t : patch.shape.dimension() == 2 ? List.of(0.0) : PROBES) {
                double[] at = new double[3];
                at[along[0]] = s;
                at[along[1]] = t;
                at[side.direction()] = side.isUpper() ? 1 : 0;
                Arrays.setAll(at, d -> axis(d).breakAt(0) + at[d] * axis(d).length());
                double[] x = patch.shape.position(at);
                if (other.nearest(x, reach)
                        .filter(there -> other.isInside(there.parameters()) && isNormal(there.normal(other.side), at))
                        .isPresent()) {
                    return Optional.of(x);
                }
            }
        }
        return Optional.empty();
    }

    private boolean isInside(double[] parameters) {
        return Arrays.stream(along).filter(d -> d < patch.shape.dimension()).allMatch(d -> {
            double part = (parameters[d] - axis(d).breakAt(0)) / axis(d).length();
            return Math.min(part, 1 - part) > 10 * Draft.ROUNDING;
        });
    }

    private boolean isNormal(double[] vector, double[] parameters) {
        return Arrays.stream(along)
                .filter(d -> d < patch.shape.dimension())
                .mapToObj(d -> patch.shape.tangent(d, parameters))
                .allMatch(t -> Math.abs(Triples.dot(t, vector)) <= PARALLEL * Triples.norm(t) * Triples.norm(vector));
    }

    /** The largest distance between the partners of a joint, and where it is. */
    Extreme widestGap(Rim other, Joint joint) {
        List<double[]> own = points();
        List<double[]> partners = other.pointsFacing(this, joint);
        return Extreme.largest(IntStream.range(0, own.size())
                        .mapToObj(i -> Extreme.of(
                                Triples.distance(own.get(i), partners.get(i)), own.get(i), patch.shape.dimension())))
                .orElseThrow();
    }

    /** What keeps two sides from sharing their control points, for a message. */
    String difference(Rim other) {
        return joint(other, new double[3], Math.min(patch.widest, other.patch.widest))
                .map(joint -> "there is a gap of " + widestGap(other, joint) + ", which a larger mesh.gap would close")
                .orElseGet(() -> mismatch(other));
    }

    private String mismatch(Rim other) {
        if (!degrees().equals(other.degrees())) {
            return "their degrees differ";
        }
        double tolerance = 2 * tolerance(other);
        List<double[]> theirs = other.points();
        boolean sameEnds = List.of(points().get(0), points().get(points().size() - 1)).stream()
                .allMatch(corner -> theirs.stream().anyMatch(x -> Triples.distance(x, corner) <= tolerance));
        return sameEnds ? "their knots, control points or weights differ" : "their corners differ";
    }

    private List<Integer> degrees() {
        return Arrays.stream(along).mapToObj(d -> axis(d).degree()).sorted().toList();
    }

    @Override
    public String toString() {
        return "side " + Assembly.nameOf(side) + " of patch " + patch.number;
    }
}
