package subscale.core.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.spline.Basis;

/** Where a plane meets a mesh, as the points at which it crosses the lines of a coarse lattice in each patch. */
public final class PlaneCut {
    /** The intervals of that lattice along a direction of a shape. */
    private static final int FEWEST = 24;

    private static final int MOST_IN_A_PLANE = 128;
    private static final int MOST_IN_A_VOLUME = 48;
    private static final int ALONG_A_COORDINATE = 8;

    /** A slender domain gets this many points across, though they are then closer than along it. */
    private static final int FEWEST_POINTS = 32;

    /** A point of a patch that is on the plane, to within the lattice's error. */
    @SuppressWarnings("ArrayRecordComponent") // They are never compared.
    record Crossing(double[] parameters, double[] position) {}

    private final Mesh mesh;
    private final double[] origin;
    private final double[] normal;
    private final List<List<Crossing>> crossings = new ArrayList<>();

    /** The plane through a point with a normal of any length. Both have three coordinates. */
    public PlaneCut(Mesh mesh, double[] point, double[] normal) {
        this.mesh = mesh;
        origin = point.clone();
        this.normal = Triples.unit(
                Arrays.stream(normal).map(c -> c / Triples.largest(normal)).toArray());
        mesh.patches().forEach(patch -> crossings.add(cut(patch)));
    }

    Mesh mesh() {
        return mesh;
    }

    List<Crossing> crossings(int patch) {
        return crossings.get(patch);
    }

    /** The distance within which a point counts as on a patch of these bounds. */
    static double tolerance(Bounds bounds) {
        return 1e-10 * bounds.diagonal()
                + 16 * Math.ulp(Math.max(Triples.norm(bounds.lower()), Triples.norm(bounds.upper())));
    }

    private List<Crossing> cut(Patch patch) {
        double[][] lines = IntStream.range(0, 3).mapToObj(d -> lines(patch, d)).toArray(double[][]::new);
        int[] strides = {1, lines[0].length, lines[0].length * lines[1].length};
        IntFunction<double[]> parameters = n ->
                new double[] {lines[0][n % strides[1]], lines[1][n % strides[2] / strides[1]], lines[2][n / strides[2]]
                };
        double[][] positions = IntStream.range(0, strides[2] * lines[2].length)
                .mapToObj(n -> patch.position(parameters.apply(n)))
                .toArray(double[][]::new);
        Bounds bounds = new Bounds();
        Arrays.stream(positions).forEach(bounds::add);
        double tolerance = tolerance(bounds);
        double[] heights = Arrays.stream(positions)
                .mapToDouble(x -> Triples.dot(Triples.minus(x, origin), normal))
                .map(height -> Math.abs(height) <= tolerance ? 0 : height)
                .toArray();
        List<Crossing> found = new ArrayList<>();
        for (int n = 0; n < heights.length; n++) {
            if (heights[n] == 0) {
                found.add(new Crossing(parameters.apply(n), positions[n]));
            }
            for (int d = 0; d < 3; d++) {
                int next = n + strides[d];
                if (n / strides[d] % lines[d].length + 1 < lines[d].length
                        && Math.signum(heights[n]) * Math.signum(heights[next]) < 0) {
                    double share = heights[n] / (heights[n] - heights[next]);
                    found.add(new Crossing(
                            between(parameters.apply(n), parameters.apply(next), share),
                            between(positions[n], positions[next], share)));
                }
            }
        }
        return found;
    }

    private static double[] between(double[] from, double[] to, double share) {
        return Triples.plus(from, share, Triples.minus(to, from));
    }

    /** They include the shape's knots, where it may have corners, unless there are too many. */
    private static double[] lines(Patch patch, int direction) {
        Optional<Shape> shape = patch.shape().filter(map -> direction < map.dimension());
        Basis axis = shape.map(map -> map.axis(direction)).orElse(patch.axis(direction));
        if (shape.isEmpty()) {
            return direction >= patch.dimension()
                    ? new double[1]
                    : IntStream.rangeClosed(0, ALONG_A_COORDINATE)
                            .mapToDouble(i -> axis.breakAt(0) + axis.length() * i / ALONG_A_COORDINATE)
                            .toArray();
        }
        int spans = axis.elements();
        int count = Math.min(
                (FEWEST + spans - 1) / spans * spans,
                shape.get().dimension() == 2 ? MOST_IN_A_PLANE : MOST_IN_A_VOLUME);
        return IntStream.rangeClosed(0, count)
                .mapToDouble(i -> (double) i * spans / count)
                .map(at -> at == spans ? axis.breakAt(spans) : axis.position((int) at, 2 * (at - Math.floor(at)) - 1))
                .toArray();
    }

    /**
     * A grid over the cut, or over the part of it that a box covers when seen along the normal; empty if that has no
     * area.
     *
     * @param points along its longer side
     */
    public Optional<PlaneGrid> grid(Optional<Bounds> box, int points) {
        double[][] axes = axes();
        double[] corner = origin;
        double[][] sides = new double[2][];
        for (int a = 0; a < 2; a++) {
            double[] axis = axes[a];
            ToDoubleFunction<double[]> along = x -> Triples.dot(Triples.minus(x, origin), axis);
            DoubleSummaryStatistics cut = crossings.stream()
                    .flatMap(List::stream)
                    .map(Crossing::position)
                    .mapToDouble(along)
                    .summaryStatistics();
            DoubleSummaryStatistics wanted = box.map(
                            some -> corners(some).mapToDouble(along).summaryStatistics())
                    .orElse(cut);
            double from = Math.max(cut.getMin(), wanted.getMin());
            double to = Math.min(cut.getMax(), wanted.getMax());
            if (!(to - from > 1e-12 * (Math.abs(from) + Math.abs(to)))) {
                return Optional.empty();
            }
            corner = Triples.plus(corner, from, axis);
            sides[a] = Triples.times(to - from, axis);
        }
        double longer = Math.max(Triples.norm(sides[0]), Triples.norm(sides[1]));
        ToIntFunction<double[]> count = side -> Math.max(
                Math.min(points, FEWEST_POINTS), 1 + (int) Math.round((points - 1) * Triples.norm(side) / longer));
        return Optional.of(
                new PlaneGrid(corner, sides[0], sides[1], count.applyAsInt(sides[0]), count.applyAsInt(sides[1])));
    }

    private static Stream<double[]> corners(Bounds box) {
        return IntStream.range(0, 8).mapToObj(corner -> IntStream.range(0, 3)
                .mapToDouble(d -> (((corner >> d) & 1) == 0 ? box.lower() : box.upper())[d])
                .toArray());
    }

    /** The directions of the rows and across them: two of the coordinates if they will do, and else with y upwards. */
    private double[][] axes() {
        double[][] units = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
        double[][] inPlane = Arrays.stream(units)
                .filter(unit -> Triples.dot(unit, normal) == 0)
                .toArray(double[][]::new);
        if (inPlane.length == 2) {
            return inPlane;
        }
        double[] along = Triples.unit(Triples.cross(units[1], normal));
        return new double[][] {along, Triples.cross(normal, along)};
    }
}
