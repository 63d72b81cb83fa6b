package subscale.launcher.channel;

import java.util.stream.IntStream;
import subscale.core.kernel.AxisTable;
import subscale.core.spline.Basis;
import subscale.core.spline.Rule;
import subscale.launcher.setup.Setup;

/**
 * What one sample of a channel holds, in order: the wall shear, the bulk velocity, the {@link AtKnots} at both ends of
 * each element, the {@link AtGaussPoints} at each Gauss plane, and the {@link PlaneSpectra}.
 */
final class SampleLayout {
    static final int SHEAR = 0;
    static final int BULK = 1;

    private static final int KNOTS = 2;
    private static final int PER_KNOT = AtKnots.values().length;
    private static final int PER_POINT = AtGaussPoints.values().length;

    private final Setup setup;
    private final AxisTable gauss;
    private final PlaneSpectra spectra;

    SampleLayout(Setup setup) {
        this.setup = setup;
        Basis y = setup.mesh().patch(0).axis(1);
        gauss = new AxisTable(y, Rule.gauss(setup.mesh().highestDegree() + 1), 0, y.elements());
        spectra = new PlaneSpectra(
                setup.mesh().patch(0), setup.input().statistics().orElseThrow().spectraHeights());
    }

    Setup setup() {
        return setup;
    }

    Basis y() {
        return gauss.basis();
    }

    AxisTable gauss() {
        return gauss;
    }

    PlaneSpectra spectra() {
        return spectra;
    }

    int knotPlanes() {
        return 2 * y().elements();
    }

    int gaussPlanes() {
        return gauss.points() * y().elements();
    }

    int spectraAt() {
        return gaussAt() + gaussPlanes() * PER_POINT;
    }

    int length() {
        return spectraAt() + spectra.length();
    }

    private int gaussAt() {
        return KNOTS + knotPlanes() * PER_KNOT;
    }

    /** A moment at the knots from the wall to the centre, as the mean of both halves. */
    double[] profile(double[] sample, AtKnots moment) {
        double[] ends = folded(sample, KNOTS, knotPlanes(), PER_KNOT, moment);
        return IntStream.rangeClosed(0, y().elements() / 2)
                .mapToDouble(j -> j == 0 ? ends[0] : (ends[2 * j - 1] + ends[2 * j]) / 2)
                .toArray();
    }

    /** A term at the Gauss planes from wall to wall, made symmetric. */
    double[] profile(double[] sample, AtGaussPoints term) {
        return folded(sample, gaussAt(), gaussPlanes(), PER_POINT, term);
    }

    private static double[] folded(double[] sample, int from, int planes, int stride, PlaneMean quantity) {
        int at = from + quantity.ordinal();
        return IntStream.range(0, planes)
                .mapToDouble(
                        j -> (sample[at + j * stride] + quantity.parity() * sample[at + (planes - 1 - j) * stride]) / 2)
                .toArray();
    }
}
