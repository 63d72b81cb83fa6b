package subscale.core.geometry.build;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import subscale.core.geometry.Side;
import subscale.core.spline.Basis;

/**
 * The periodic hill of ERCOFTAC case 81, from crest to crest, as one patch that is periodic in x.
 *
 * @param height that of the crests above the floor, y = 0
 * @param length from crest to crest, in heights
 * @param top the y of the upper wall, in heights
 * @param grading how many times wider the elements are midway between the crests than on them
 * @param smooth whether a quadratic spline on the elements takes the place of the exact profile and its kinks
 */
public record Hill(double height, double length, double top, int along, int across, double grading, boolean smooth)
        implements Builder {
    /** The published profile is in millimetres, for a hill of this height. */
    private static final double CREST = 28;

    /** The coefficients of 1, x, x² and x³ on each piece, from the flat crest to the floor. */
    private static final double[][] CUBICS = {
        {CREST, 0, 0, 0},
        {CREST, 0, 6.775070969851e-3, -2.124527775800e-3},
        {2.507355893131e1, 9.754803562315e-1, -1.016116352781e-1, 1.889794677828e-3},
        {2.579601052357e1, 8.206693007457e-1, -9.055370274339e-2, 1.626510569859e-3},
        {4.046435022819e1, -1.379581654948, 1.945884504128e-2, -2.070318932190e-4},
        {1.792461334664e1, 8.743920332081e-1, -5.567361123058e-2, 6.277731764683e-4},
        {5.639011190988e1, -2.010520359035, 1.644919857549e-2, 2.674976141766e-5},
        {0, 0, 0, 0}
    };

    /** Where each piece starts. The profile is cut off at the crest's height, which leaves a slight kink. */
    private static final double[] STARTS = {0, -CUBICS[1][2] / CUBICS[1][3], 9, 14, 20, 30, 40, 54};

    private static final int[] MULTIPLICITIES = {4, 3, 1, 1, 1, 1, 1, 2};

    /** The number of cubic pieces from crest to crest, each of which needs an element. */
    public static final int PIECES = 2 * STARTS.length - 1;

    /** The length in heights at which the two slopes would meet. */
    public static final double SHORTEST = 2 * STARTS[STARTS.length - 1] / CREST;

    /** With equal elements along x. */
    public Hill(double height, double length, double top, int along, int across) {
        this(height, length, top, along, across, 1, false);
    }

    @Override
    public CoarseMesh layout() {
        return smooth ? fitted() : exact();
    }

    /** Each coefficient is that of the parabola through the ends and the middle of its function's middle element. */
    private CoarseMesh fitted() {
        DoubleUnaryOperator map = Spacing.waving(along, grading).map();
        double[] breaks = new double[along + 1];
        Arrays.setAll(breaks, i -> length * CREST * (i == along ? 1 : map.applyAsDouble((double) i / along)));
        Basis basis = Basis.of(breaks, 2, 1, false);
        double[] knots = basis.knots();
        return patch(
                basis,
                Spacing.of(basis),
                i -> 2 * profile(basis.greville(i)) - (profile(knots[i + 1]) + profile(knots[i + 2])) / 2);
    }

    private double profile(double x) {
        double s = Math.min(x, length * CREST - x);
        double[] c = CUBICS[
                (int) Arrays.stream(STARTS, 1, STARTS.length)
                        .filter(start -> start <= s)
                        .count()];
        return c[0] + s * (c[1] + s * (c[2] + s * c[3]));
    }

    private CoarseMesh exact() {
        double period = length * CREST;
        List<Double> half = new ArrayList<>();
        for (int piece = 0; piece < STARTS.length; piece++) {
            half.addAll(Collections.nCopies(MULTIPLICITIES[piece], STARTS[piece]));
        }
        double[] knots = new double[2 * half.size()];
        Arrays.setAll(knots, i -> i < half.size() ? half.get(i) : period - half.get(knots.length - 1 - i));
        Basis basis = Basis.open(3, knots);
        return patch(
                basis,
                Spacing.waving(along, grading),
                i -> controlHeight(basis, knots, Math.min(i, basis.functions() - 1 - i)));
    }

    private CoarseMesh patch(Basis basis, Spacing spacing, IntToDoubleFunction controlHeights) {
        int count = basis.functions();
        double[][] lower = new double[count][];
        double[][] upper = new double[count][];
        for (int i = 0; i < count; i++) {
            double x = basis.greville(i) / CREST * height;
            lower[i] = Blocks.point(x, controlHeights.applyAsDouble(i) / CREST * height, 1);
            upper[i] = Blocks.point(x, top * height, 1);
        }
        CoarseMesh open = new Blocks("bottom", "top")
                .add(basis, spacing, Spacing.uniform(across), Blocks.curve(lower), Blocks.curve(upper))
                .name(Side.YMIN, "bottom")
                .name(Side.YMAX, "top")
                .name(Side.XMIN, "xmin")
                .name(Side.XMAX, "xmax")
                .layout();
        return open.paired("xmin", "xmax");
    }

    /** A B-spline coefficient is the polar form, at the function's inner knots, of any piece under it. */
    private static double controlHeight(Basis basis, double[] knots, int function) {
        double[] c = CUBICS[basis.home(function)];
        double u = knots[function + 1];
        double v = knots[function + 2];
        double w = knots[function + 3];
        return c[0] + c[1] * (u + v + w) / 3 + c[2] * (u * v + v * w + w * u) / 3 + c[3] * u * v * w;
    }
}
