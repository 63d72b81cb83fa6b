package subscale.core.geometry;

import java.util.Arrays;

/** The smallest box, along the axes, around the points added so far. */
public final class Bounds {
    private final double[] lower = new double[3];
    private final double[] upper = new double[3];

    public Bounds() {
        Arrays.fill(lower, Double.POSITIVE_INFINITY);
        Arrays.fill(upper, Double.NEGATIVE_INFINITY);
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
        return Vectors.distance(upper, lower);
    }

    boolean holds(double[] point, double margin) {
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
