package subscale.report.picture;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import subscale.report.picture.Picture.Extent;

/**
 * Evenly spaced streamlines, after Jobard and Lefer (1997): a line starts a full spacing from all others, and ends at
 * half of it. Unlike contours of a stream function, they show a weak eddy as well as the main stream.
 */
final class Streamlines {
    private static final double LINES_ACROSS = 30;
    private static final int STEPS_PER_SPACING = 6;
    private static final int MOST_STEPS = 4000;

    private final Raster u;
    private final Raster v;
    private final Extent across;
    private final Extent up;
    private final double slowest;
    private final double spacing;

    /** The points of the finished lines, in squares of one spacing. */
    private final Map<Long, List<double[]>> taken = new HashMap<>();

    /** Lines end where the speed falls below {@code slowest}. */
    Streamlines(Raster u, Raster v, Extent across, Extent up, double slowest) {
        this.u = u;
        this.v = v;
        this.across = across;
        this.up = up;
        this.slowest = slowest;
        spacing = Math.sqrt(across.length() * up.length()) / LINES_ACROSS;
    }

    /** Each runs with the flow. */
    List<Polyline> trace() {
        List<Polyline> lines = new ArrayList<>();
        double gap = spacing / 4;
        for (int i = 0; i < across.length() / gap; i++) {
            for (int j = 0; j < up.length() / gap; j++) {
                double[] seed = {across.from() + (i + 0.5) * gap, up.from() + (j + 0.5) * gap};
                List<double[]> line = isFree(seed, spacing) ? through(seed) : List.of();
                if (line.size() > 1.5 * STEPS_PER_SPACING) {
                    lines.add(Polyline.of(line));
                    line.forEach(point -> taken.computeIfAbsent(square(point, 0, 0), key -> new ArrayList<>())
                            .add(point));
                }
            }
        }
        return lines;
    }

    private List<double[]> through(double[] seed) {
        List<double[]> line = new ArrayList<>(List.of(seed));
        if (!extend(line, spacing / STEPS_PER_SPACING)) {
            Collections.reverse(line);
            extend(line, -spacing / STEPS_PER_SPACING);
            Collections.reverse(line);
        }
        return line;
    }

    /** Goes on from the last point by the midpoint rule, and returns whether the line has closed. */
    private boolean extend(List<double[]> line, double step) {
        while (line.size() < MOST_STEPS) {
            double[] last = line.get(line.size() - 1);
            double[] next = moved(last, moved(last, last, step / 2), step);
            // At a sink or a saddle the direction flips, and the line would go to and fro.
            boolean turnsBack = line.size() > 1 && distance(next, line.get(line.size() - 2)) < Math.abs(step);
            if (Double.isNaN(u.at(next[0], next[1])) || turnsBack || !isFree(next, spacing / 2)) {
                return false;
            }
            for (int i = 0; i < line.size() - STEPS_PER_SPACING; i++) {
                if (distance(next, line.get(i)) < spacing / 3) {
                    line.add(next);
                    return i == 0 && line.add(line.get(0));
                }
            }
            line.add(next);
        }
        return false;
    }

    /** A point moved in the direction of the flow at another; NaN if there is no flow. */
    private double[] moved(double[] point, double[] at, double length) {
        double along = u.at(at[0], at[1]);
        double upward = v.at(at[0], at[1]);
        double speed = Math.hypot(along, upward);
        double time = speed > slowest ? length / speed : Double.NaN;
        return new double[] {point[0] + time * along, point[1] + time * upward};
    }

    private boolean isFree(double[] point, double radius) {
        for (int n = 0; n < 9; n++) {
            for (double[] other : taken.getOrDefault(square(point, n % 3 - 1, n / 3 - 1), List.of())) {
                if (distance(point, other) < radius) {
                    return false;
                }
            }
        }
        return true;
    }

    private long square(double[] point, int right, int above) {
        long column = (long) ((point[0] - across.from()) / spacing) + right;
        return 100_003 * column + (long) ((point[1] - up.from()) / spacing) + above;
    }

    private static double distance(double[] a, double[] b) {
        return Math.sqrt((a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]));
    }
}
