package subscale.core.geometry;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The smallest box, along the axes, around the points added so far. */
public final class Bounds {
    private final double[] lower = new double[3];
    private final double[] upper = new double[3];

    public Bounds() {
        Arrays.fill(lower, Double.POSITIVE_INFINITY);
        Arrays.fill(upper, Double.NEGATIVE_INFINITY);
    }

    /** Adds a side: the extremes of a lattice on it, each moved on to the true extreme nearby. */
    public void add(Patch patch, Side side) {
        Sheet sheet = new Sheet(patch, side);
        List<double[]> starts = sheet.fractions();
        List<double[]> positions =
                starts.stream().map(at -> sheet.position(at[0], at[1])).toList();
        for (int extreme = 0; extreme < 6; extreme++) {
            int c = extreme / 2;
            int sign = extreme % 2 * 2 - 1;
            int best = IntStream.range(0, starts.size())
                    .boxed()
                    .max(Comparator.comparingDouble(i -> sign * positions.get(i)[c]))
                    .orElseThrow();
            double[] top = climb(starts.get(best), at -> sign * sheet.position(at[0], at[1])[c]);
            add(sheet.position(top[0], top[1]));
        }
    }

    /** A compass search on the unit square. */
    private static double[] climb(double[] start, ToDoubleFunction<double[]> height) {
        double[] best = start;
        double highest = height.applyAsDouble(best);
        for (double step = 0.1; step > 1e-7; step /= 1.5) {
            for (int way = 0; way < 4; way++) {
                double[] next = best.clone();
                next[way / 2] = Math.max(0, Math.min(1, next[way / 2] + (way % 2 == 0 ? step : -step)));
                double there = height.applyAsDouble(next);
                if (there > highest) {
                    highest = there;
                    best = next;
                }
            }
        }
        return best;
    }

    public void add(double... point) {
        for (int c = 0; c < 3; c++) {
            lower[c] = Math.min(lower[c], point[c]);
            upper[c] = Math.max(upper[c], point[c]);
        }
    }

    public double[] lower() {
        return lower.clone();
    }

    public double[] upper() {
        return upper.clone();
    }

    public double diagonal() {
        return Triples.distance(upper, lower);
    }

    public boolean holds(double[] point, double margin) {
        return meets(point, point, margin);
    }

    boolean meets(Bounds other, double margin) {
        return meets(other.lower, other.upper, margin);
    }

    private boolean meets(double[] from, double[] to, double margin) {
        for (int c = 0; c < 3; c++) {
            if (!(from[c] <= upper[c] + margin && to[c] >= lower[c] - margin)) {
                return false;
            }
        }
        return true;
    }
}
