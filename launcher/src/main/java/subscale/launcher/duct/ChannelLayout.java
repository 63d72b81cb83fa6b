package subscale.launcher.duct;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.form.Inputs;
import subscale.core.geometry.Patch;
import subscale.core.kernel.AxisTable;
import subscale.core.kernel.Integrals;
import subscale.core.kernel.Region;
import subscale.core.spline.Basis;
import subscale.core.spline.Rule;
import subscale.launcher.observe.Moment;
import subscale.launcher.setup.Setup;
import subscale.parallel.operator.Domain;

/**
 * What one sample of a channel holds, in order: the wall shear, the bulk velocity, the {@link AtKnots} at both ends of
 * each element, the {@link AtGaussPoints} at each Gauss plane, and the {@link PlaneSpectra}.
 */
final class ChannelLayout implements Layout {

    private static final int KNOTS = 2;
    private static final int PER_KNOT = AtKnots.values().length;
    private static final int PER_POINT = AtGaussPoints.values().length;

    private final Setup setup;
    private final AxisTable gauss;
    private final PlaneSpectra spectra;

    ChannelLayout(Setup setup) {
        this.setup = setup;
        Basis y = setup.mesh().patch(0).axis(1);
        gauss = new AxisTable(y, Rule.gauss(setup.mesh().highestDegree() + 1), 0, y.elements());
        spectra = new PlaneSpectra(
                setup.mesh().patch(0), setup.input().statistics().orElseThrow().spectraHeights());
    }

    @Override
    public Setup setup() {
        return setup;
    }

    @Override
    public double halfWidth() {
        return setup.halfHeight();
    }

    Basis y() {
        return gauss.basis();
    }

    AxisTable gauss() {
        return gauss;
    }

    private int knotPlanes() {
        return 2 * y().elements();
    }

    int gaussPlanes() {
        return gauss.points() * y().elements();
    }

    private int spectraAt() {
        return gaussAt() + gaussPlanes() * PER_POINT;
    }

    @Override
    public int length() {
        return spectraAt() + spectra.length();
    }

    private int gaussAt() {
        return KNOTS + knotPlanes() * PER_KNOT;
    }

    @Override
    public BiFunction<Moment, double[], double[]> sampler(Domain domain) {
        Integrals atKnots = integrals(
                domain, Region.sampled(domain.space(), d -> d == 1 ? Rule.at(-1, 1) : Rule.at(-1)), AtKnots.values());
        Integrals atGaussPoints = integrals(domain, domain.kernels().volume(), AtGaussPoints.values());
        double perArea = y().length() / domain.volume();
        return (moment, values) -> {
            DoubleStream means = Stream.of(
                            new double[KNOTS],
                            atKnots.planes(Inputs.of(values, moment.state().time()), 1, knotPlanes()),
                            atGaussPoints.planes(moment.stage(), 1, gaussPlanes()))
                    .flatMapToDouble(Arrays::stream)
                    .map(integral -> integral * perArea);
            return DoubleStream.concat(means, Arrays.stream(spectra.sample(domain, values)))
                    .toArray();
        };
    }

    private Integrals integrals(Domain domain, List<Region> regions, PlaneMean[] quantities) {
        return new Integrals(
                domain.kernels(),
                regions,
                Stream.of(quantities).map(quantity -> quantity.of(setup.flow())).toList());
    }

    @Override
    public void addResults(WallUnits to) {
        Patch box = setup.mesh().patch(0);
        to.length("dx_plus", box.axis(0).length() / box.axis(0).elements());
        to.length("dy_wall_plus", y().width(0));
        to.length("dy_centre_plus", y().width(y().elements() / 2));
        if (box.dimension() == 3) {
            to.length("dz_plus", box.axis(2).length() / box.axis(2).elements());
        }
        Moments moments = new Moments(this, to);
        moments.addTable(j -> y().breakAt(j) - y().breakAt(0));
        double unit = to.uTau * to.uTau / to.nu;
        moments.addRms("omega_x", AtKnots.OMEGA_X, AtKnots.OMEGA_X2, unit);
        moments.addRms("omega_y", AtKnots.OMEGA_Y, AtKnots.OMEGA_Y2, unit);
        moments.addRms("omega_z", AtKnots.OMEGA_Z, AtKnots.OMEGA_Z2, unit);
        spectra.addResults(to, spectraAt());
        Balances balances = new Balances(this, to);
        balances.addStresses();
        balances.addBudget();
    }

    /** The rows are the knots, and each is the mean of both halves. */
    @Override
    public double[] profile(double[] sample, AtKnots moment) {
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
