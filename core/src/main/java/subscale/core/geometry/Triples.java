package subscale.core.geometry;

/** Arithmetic on vectors of three coordinates. */
public final class Triples {
    private Triples() {}

    /** Where a point lies along a line that no grid is likely to follow. Sorting by it brings near points together. */
    public static double slanted(double[] x) {
        return 0.5377 * x[0] + 0.6113 * x[1] + 0.5801 * x[2];
    }

    public static double dot(double[] a, double[] b) {
        return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    }

    public static double norm(double[] a) {
        return Math.sqrt(dot(a, a));
    }

    public static double largest(double[] a) {
        return Math.max(Math.max(Math.abs(a[0]), Math.abs(a[1])), Math.abs(a[2]));
    }

    public static double[] minus(double[] a, double[] b) {
        return new double[] {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
    }

    public static double[] times(double factor, double[] a) {
        return new double[] {factor * a[0], factor * a[1], factor * a[2]};
    }

    public static double[] unit(double[] a) {
        return times(1 / norm(a), a);
    }

    /** A vector turned about z. */
    public static double[] turned(double[] a, double angle) {
        return new double[] {
            Math.cos(angle) * a[0] - Math.sin(angle) * a[1], Math.sin(angle) * a[0] + Math.cos(angle) * a[1], a[2]
        };
    }

    /** a + factor·b. */
    public static double[] plus(double[] a, double factor, double[] b) {
        return new double[] {a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]};
    }

    /** In radians, from 0 to π; 0 if a vector vanishes. */
    public static double angle(double[] a, double[] b) {
        return Math.atan2(norm(cross(a, b)), dot(a, b) + 0.0);
    }

    public static double distance(double[] a, double[] b) {
        return norm(minus(a, b));
    }

    public static double[] cross(double[] a, double[] b) {
        return new double[] {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
    }

    public static double determinant(double[][] rows) {
        return dot(rows[0], cofactor(rows, 0));
    }

    /** The cross product of the two other rows. Of tangents, it is the normal of a side times its element of area. */
    public static double[] cofactor(double[][] rows, int row) {
        return cross(rows[(row + 1) % 3], rows[(row + 2) % 3]);
    }
}
