package subscale.core.physics.flow;

import java.util.Arrays;

/**
 * Three independent random fields of unit variance. Each is a sum of eddies on a lattice, with the shape of a cubic
 * B-spline and a random sign. The signs are a hash of the place, so any rank can evaluate the field at any time.
 * Eddies come in sizes an octave apart, and a length in between mixes the two nearest.
 */
public final class EddyField {
    /** The integral length of such a field, in spacings of its lattice. */
    private static final double LENGTH = 1.043;

    /** The first field is this much longer along the stream, as streaks are. Round eddies would decay sooner. */
    private static final double STREAKS = 3;

    private final double base;
    private final double[] periods;
    private final long seed;
    private final double[][] weights = new double[3][4];
    private final long[][] nodes = new long[3][4];

    /**
     * @param length a typical integral length
     * @param periods of each coordinate, or zero; the first coordinate is along the stream
     */
    public EddyField(double length, double[] periods, long seed) {
        base = length;
        this.periods = periods.clone();
        this.seed = seed;
    }

    /** The correlation of two points at a distance, across the stream. */
    public static double correlation(double distance, double length) {
        return Math.exp(-0.75 * Math.pow(LENGTH * distance / length, 2));
    }

    /** Sets the three values at a point, for eddies of an integral length. */
    public void evaluate(double[] x, double length, double[] values) {
        double octaves = Math.log(length / base) / Math.log(2);
        int lower = (int) Math.floor(octaves + 1e-9);
        double share = Math.max(0, octaves - lower);
        Arrays.fill(values, 0);
        add(x, lower, Math.sqrt(1 - share), values);
        if (share > 1e-9) {
            add(x, lower + 1, Math.sqrt(share), values);
        }
    }

    private void add(double[] x, int octave, double amplitude, double[] values) {
        double spacing = Math.scalb(base, octave) / LENGTH;
        place(1, x[1], spacing);
        place(2, x[2], spacing);
        for (int field = 0; field < 2; field++) {
            place(0, x[0], spacing * (field == 0 ? STREAKS : 1));
            for (int i = 0; i < 4; i++) {
                for (int j = 0; j < 4; j++) {
                    long row = mix(mix(mix(mix(seed) + 2L * octave + field) + nodes[0][i]) + nodes[1][j]);
                    for (int k = 0; k < 4; k++) {
                        long signs = mix(row + nodes[2][k]);
                        double weight = amplitude * weights[0][i] * weights[1][j] * weights[2][k];
                        values[field] += weight * (1 - (signs & 2));
                        values[2] += field * weight * (1 - (signs >>> 8 & 2));
                    }
                }
            }
        }
    }

    /** Finds the four eddies that reach a coordinate, with weights whose squares add up to 1. */
    private void place(int d, double x, double spacing) {
        long count = periods[d] > 0 ? Math.max(1, Math.round(periods[d] / spacing)) : 0;
        double cells = count > 0 ? x * (double) count / periods[d] : x / spacing;
        long cell = (long) Math.floor(cells);
        double s = cells - (double) cell;
        double r = 1 - s;
        double[] w = weights[d];
        w[0] = r * r * r;
        w[1] = 4 - 3 * s * s * (1 + r);
        w[2] = 4 - 3 * r * r * (1 + s);
        w[3] = s * s * s;
        double squares = 0;
        for (int i = 3; i >= 0; i--) {
            nodes[d][i] = count > 0 ? Math.floorMod(cell + i, count) : cell + i;
            // In a short period an eddy meets its own image.
            if (count > 0 && i >= count) {
                w[i - (int) count] += w[i];
                w[i] = 0;
            }
            squares += w[i] * w[i];
        }
        for (int i = 0; i < 4; i++) {
            w[i] /= Math.sqrt(squares);
        }
    }

    /** SplitMix64. */
    private static long mix(long bits) {
        long z = bits + 0x9e3779b97f4a7c15L;
        z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
        z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
        return z ^ (z >>> 31);
    }
}
