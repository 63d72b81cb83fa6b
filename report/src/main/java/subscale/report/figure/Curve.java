package subscale.report.figure;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Points to plot, each with the half-width of a band around it, or NaN for none. */
public final class Curve {
    private static final int MOST_BINS = 400;

    final Label label;
    final Style style;
    final double[] x;
    final double[] y;
    final double[] band;

    private Curve(Label label, Style style, double[] x, double[] y, double[] band) {
        if (x.length != y.length || x.length != band.length) {
            throw new IllegalArgumentException("The columns of the curve " + label.text() + " differ in length");
        }
        this.label = label;
        this.style = style;
        this.x = x;
        this.y = y;
        this.band = band;
    }

    /** A curve whose label is empty stays out of the legend. One without points is only in the legend. */
    public static Curve of(Label label, Style style, double[] x, double[] y) {
        double[] none = new double[x.length];
        Arrays.fill(none, Double.NaN);
        return new Curve(label, style, x.clone(), y.clone(), none);
    }

    public Curve withBand(double[] halfWidth) {
        return new Curve(label, style, x, y, halfWidth.clone());
    }

    Curve select(IntStream rows) {
        int[] kept = rows.toArray();
        return new Curve(label, style, pick(x, kept), pick(y, kept), pick(band, kept));
    }

    /** Keeps the ends of a long curve and the extremes of each stretch, so that no spike is lost. */
    Curve thinned() {
        int n = x.length;
        if (n <= 2 * MOST_BINS) {
            return this;
        }
        IntStream.Builder rows = IntStream.builder().add(0).add(n - 1);
        for (long bin = 0; bin < MOST_BINS; bin++) {
            int least = (int) (bin * n / MOST_BINS);
            int most = least;
            for (int i = least; i < (bin + 1) * n / MOST_BINS; i++) {
                least = y[i] < y[least] ? i : least;
                most = y[i] > y[most] ? i : most;
            }
            rows.add(least).add(most);
        }
        return select(rows.build().sorted().distinct());
    }

    private static double[] pick(double[] values, int[] rows) {
        return Arrays.stream(rows).mapToDouble(row -> values[row]).toArray();
    }
}
