package subscale.launcher.duct;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.algebra.Vec;
import subscale.core.form.Inputs;
import subscale.core.geometry.Patch;
import subscale.core.kernel.AxisTable;
import subscale.core.kernel.Integrals;
import subscale.core.kernel.Region;
import subscale.core.physics.Formulation;
import subscale.core.spline.Basis;
import subscale.core.spline.Rule;
import subscale.io.casefile.StatisticsSection;
import subscale.launcher.observe.Moment;
import subscale.launcher.setup.Setup;
import subscale.parallel.operator.Domain;

/**
 * What one sample of a channel holds, in order: the wall shear, the bulk velocity, the {@link AtKnots} at both ends of
 * each element, the {@link AtGaussPoints} at each Gauss plane, the {@link PlaneSpectra}, and with a scalar
 * the {@link OfScalar} at both ends of each element.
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
        // The mean momentum is balanced against the functions of the streamwise velocity.
        Basis y = setup.mesh().patch(0).basis(0, 1);
        gauss = new AxisTable(y, Rule.gauss(setup.mesh().quadraturePoints()), 0, y.elements());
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

    private int scalarAt() {
        return spectraAt() + spectra.length();
    }

    private int glsddAt() {
        return scalarAt() + (setup.model().scalar().isPresent() ? knotPlanes() * OfScalar.COUNT : 0);
    }

    boolean isGlsdd() {
        return setup.flow().formulation() == Formulation.GLSDD;
    }

    @Override
    public int length() {
        return glsddAt() + (isGlsdd() ? gaussPlanes() * OfGlsdd.values().length : 0);
    }

    private int gaussAt() {
        return KNOTS + knotPlanes() * PER_KNOT;
    }

    @Override
    public BiFunction<Moment, double[], double[]> sampler(Domain domain) {
        Rule inPlane = setup.input().statistics().orElseThrow().planes() == StatisticsSection.Planes.KNOTS
                ? Rule.at(-1)
                : Rule.gauss(setup.mesh().patch(0).highestDegree() + 1);
        List<Region> knots = Region.sampled(domain.space(), d -> d == 1 ? Rule.at(-1, 1) : inPlane);
        Integrals atKnots = integrals(domain, knots, AtKnots.values());
        Integrals atGaussPoints = integrals(domain, domain.kernels().volume(), AtGaussPoints.values());
        Optional<Integrals> ofGlsdd = isGlsdd()
                ? Optional.of(integrals(domain, domain.kernels().volume(), OfGlsdd.values()))
                : Optional.empty();
        Vec u = setup.flow().velocity().value();
        Optional<Integrals> ofScalar = setup.model()
                .scalar()
                .map(scalar -> new Integrals(
                        domain.kernels(),
                        knots,
                        Stream.of(OfScalar.values())
                                .map(moment -> moment.of(
                                        u.get(0), u.get(1), scalar.field().scalar()))
                                .toList()));
        double perArea = y().length() / domain.volume();
        Function<double[], DoubleStream> means =
                integrals -> Arrays.stream(integrals).map(total -> total * perArea);
        return (moment, values) -> {
            Inputs inputs = Inputs.of(values, moment.state().time());
            return Stream.of(
                            Arrays.stream(new double[KNOTS]),
                            means.apply(atKnots.planes(inputs, 1, knotPlanes())),
                            means.apply(atGaussPoints.planes(moment.stage(), 1, gaussPlanes())),
                            Arrays.stream(spectra.sample(domain, values)),
                            ofScalar.map(some -> means.apply(some.planes(inputs, 1, knotPlanes())))
                                    .orElseGet(DoubleStream::empty),
                            ofGlsdd.stream()
                                    .flatMapToDouble(
                                            some -> means.apply(some.planes(moment.stage(), 1, gaussPlanes()))))
                    .flatMapToDouble(Function.identity())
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

    @Override
    public Map<String, List<String>> walls() {
        return new TreeMap<>(Map.of("lower", List.of("ymin"), "upper", List.of("ymax")));
    }

    @Override
    public double fromWall(double[] sample, int wall, OfScalar moment, int row) {
        IntToDoubleFunction end = plane -> wall == 0
                ? sample[moment.at(scalarAt(), plane)]
                : moment.parity() * sample[moment.at(scalarAt(), knotPlanes() - 1 - plane)];
        return (end.applyAsDouble(Math.max(0, 2 * row - 1)) + end.applyAsDouble(2 * row)) / 2;
    }

    /** A term at the Gauss planes from wall to wall, made symmetric. */
    double[] profile(double[] sample, AtGaussPoints term) {
        return folded(sample, gaussAt(), gaussPlanes(), PER_POINT, term);
    }

    double[] profile(double[] sample, OfGlsdd term) {
        return folded(sample, glsddAt(), gaussPlanes(), OfGlsdd.values().length, term);
    }

    private static double[] folded(double[] sample, int from, int planes, int stride, PlaneMean quantity) {
        int at = from + quantity.ordinal();
        return IntStream.range(0, planes)
                .mapToDouble(
                        j -> (sample[at + j * stride] + quantity.parity() * sample[at + (planes - 1 - j) * stride]) / 2)
                .toArray();
    }
}
