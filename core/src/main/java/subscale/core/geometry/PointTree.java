package subscale.core.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Finds the nearest of many points in a domain that may be periodic. It is a k-d tree. */
public final class PointTree {
    /** A point as it was given, and how far away its nearest periodic image is. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
    public record Neighbour(double[] point, double distance) {}

    /** In each range, the middle point parts the others along its axis. */
    private final double[][] points;

    private final int[] axes;
    private final List<double[]> shifts;

    /** There must be a point. Each has three coordinates, and may carry data after them. */
    public PointTree(List<double[]> points, List<double[]> periods) {
        this.points = points.toArray(double[][]::new);
        axes = new int[points.size()];
        arrange(0, axes.length);
        shifts = shifts(periods);
    }

    /** The translations to the domain itself and to its nearest periodic images. */
    public static List<double[]> shifts(List<double[]> periods) {
        List<double[]> shifts = new ArrayList<>();
        shifts.add(new double[3]);
        for (double[] period : periods) {
            for (double[] shift : List.copyOf(shifts)) {
                shifts.add(Triples.minus(shift, period));
                shifts.add(Triples.minus(shift, Triples.minus(new double[3], period)));
            }
        }
        return shifts;
    }

    private void arrange(int from, int to) {
        if (to - from > 1) {
            Bounds bounds = new Bounds();
            Arrays.stream(points, from, to).forEach(bounds::add);
            double[] extent = Triples.minus(bounds.upper(), bounds.lower());
            int axis = extent[0] >= Math.max(extent[1], extent[2]) ? 0 : extent[1] >= extent[2] ? 1 : 2;
            Arrays.sort(points, from, to, Comparator.comparingDouble(point -> point[axis]));
            int middle = (from + to) >>> 1;
            axes[middle] = axis;
            arrange(from, middle);
            arrange(middle + 1, to);
        }
    }

    public Neighbour nearest(double[] x) {
        Neighbour best = new Neighbour(points[0], Double.POSITIVE_INFINITY);
        for (double[] shift : shifts) {
            best = search(Triples.minus(x, shift), 0, points.length, best);
        }
        return best;
    }

    /** Ties go by the coordinates, so that the answer does not depend on which farther points the tree has. */
    private static boolean isNearer(double[] point, double distance, Neighbour known) {
        return distance < known.distance || (distance == known.distance && Arrays.compare(point, known.point) < 0);
    }

    private Neighbour search(double[] x, int from, int to, Neighbour known) {
        if (from == to) {
            return known;
        }
        int middle = (from + to) >>> 1;
        double distance = Triples.distance(x, points[middle]);
        Neighbour best = isNearer(points[middle], distance, known) ? new Neighbour(points[middle], distance) : known;
        double beyond = x[axes[middle]] - points[middle][axes[middle]];
        best = beyond < 0 ? search(x, from, middle, best) : search(x, middle + 1, to, best);
        if (Math.abs(beyond) <= best.distance) {
            best = beyond < 0 ? search(x, middle + 1, to, best) : search(x, from, middle, best);
        }
        return best;
    }
}
