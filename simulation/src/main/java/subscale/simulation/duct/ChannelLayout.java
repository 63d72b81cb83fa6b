package subscale.simulation.duct;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.geometry.Patch;
import subscale.core.kernel.AxisTable;
import subscale.core.kernel.Integrals;
import subscale.core.kernel.Region;
import subscale.core.physics.finescale.FineScales;
import subscale.core.physics.flow.BalanceTerm;
import subscale.core.physics.flow.IncompressibleFlow;
import subscale.core.physics.flow.PlaneMean;
import subscale.core.spline.Basis;
import subscale.core.spline.Rule;
import subscale.io.casefile.sections.StatisticsSection;
import subscale.parallel.operator.Domain;
import subscale.simulation.observe.TimeLevel;
import subscale.simulation.setup.Setup;

/**
 * What one sample of a channel holds, in order: the wall shear, the bulk velocity, the {@link KnotMoment} at both ends
 * of each element, the {@link BalanceTerm} at each Gauss plane, the {@link PlaneSpectra}, and with a scalar
 * the {@link ScalarMoment} at both ends of each element.
 */
final class ChannelLayout implements DuctLayout {

    private static final int KNOTS = 2;
    private static final int PER_KNOT = KnotMoment.values().length;
    private static final int PER_POINT = BalanceTerm.values().length;

    private final Setup setup;
    private final StatisticsSection settings;
    private final List<Expr> remainder;
    private final AxisTable gauss;
    private final PlaneSpectra spectra;

    /** The weight of the lower half in a profile. */
    private final double lowerShare;

    ChannelLayout(Setup setup, StatisticsSection settings) {
        this(setup, settings, 0.5);
    }

    private ChannelLayout(Setup setup, StatisticsSection settings, double lowerShare) {
        this.settings = settings;
        this.lowerShare = lowerShare;
        remainder = Stream.concat(
                        setup.flow().fine().streamwiseRemainder().stream(), setup.flow().forceTerms().stream())
                .toList();
        this.setup = setup;
        // The mean momentum is balanced against the functions of the streamwise velocity.
        Basis y = setup.mesh().patch(0).basis(0, 1);
        gauss = new AxisTable(y, Rule.gauss(setup.mesh().quadraturePoints(y)), 0, y.elements());
        spectra = new PlaneSpectra(setup.mesh().patch(0), settings.spectraHeights());
    }

    @Override
    public Setup setup() {
        return setup;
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

    private int remainderAt() {
        return scalarAt() + (setup.model().scalar().isPresent() ? knotPlanes() * ScalarMoment.COUNT : 0);
    }

    @Override
    public int length() {
        return remainderAt() + gaussPlanes() * remainder.size();
    }

    private int gaussAt() {
        return KNOTS + knotPlanes() * PER_KNOT;
    }

    @Override
    public BiFunction<TimeLevel, double[], double[]> sampler(Domain domain) {
        Rule inPlane = settings.planes() == StatisticsSection.Planes.KNOTS
                ? Rule.at(-1)
                : Rule.gauss(setup.mesh().patch(0).highestDegree() + 1);
        List<Region> knots = Region.sampled(domain.space(), d -> d == 1 ? Rule.at(-1, 1) : inPlane);
        Integrals atKnots = integrals(domain, knots, KnotMoment.values());
        Integrals atGaussPoints = integrals(domain, domain.kernels().volume(), BalanceTerm.values());
        Optional<Integrals> ofRemainder = remainder.isEmpty()
                ? Optional.empty()
                : Optional.of(new Integrals(domain.kernels(), domain.kernels().volume(), remainder));
        Vec u = setup.flow().velocity().value();
        Optional<Integrals> ofScalar = setup.model()
                .scalar()
                .map(scalar -> new Integrals(
                        domain.kernels(),
                        knots,
                        Stream.of(ScalarMoment.values())
                                .map(moment -> moment.of(
                                        u.get(0), u.get(1), scalar.field().scalar()))
                                .toList()));
        UnaryOperator<double[]> ofSpectra = spectra.sampler(domain);
        double perArea = y().length() / domain.volume();
        Function<double[], DoubleStream> means =
                integrals -> Arrays.stream(integrals).map(total -> total * perArea);
        return (level, values) -> {
            Inputs inputs = Inputs.of(values, level.state().time());
            return Stream.of(
                            Arrays.stream(new double[KNOTS]),
                            means.apply(atKnots.planes(inputs, 1, knotPlanes())),
                            means.apply(atStage(atGaussPoints, level.stage(), domain)),
                            Arrays.stream(ofSpectra.apply(values)),
                            ofScalar.map(some -> means.apply(some.planes(inputs, 1, knotPlanes())))
                                    .orElseGet(DoubleStream::empty),
                            ofRemainder.stream()
                                    .flatMapToDouble(some -> means.apply(some.planes(level.stage(), 1, gaussPlanes()))))
                    .flatMapToDouble(Function.identity())
                    .toArray();
        };
    }

    /** With the pressure at zero mean, since the plane means of v are not exactly zero. */
    private double[] atStage(Integrals integrals, Inputs stage, Domain domain) {
        double[] state = stage.vector(Level.STATE);
        double[] centred = state.clone();
        domain.removeMean(centred, setup.flow().pressure().first());
        double[] planes = integrals.planes(stage.with(Level.STATE, centred), 1, gaussPlanes());
        stage.with(Level.STATE, state);
        return planes;
    }

    private Integrals integrals(Domain domain, List<Region> regions, PlaneMean[] quantities) {
        return new Integrals(
                domain.kernels(),
                regions,
                Stream.of(quantities).map(quantity -> quantity.of(setup.flow())).toList());
    }

    @Override
    public void addResults(WallUnits to) {
        addFolded(to);
        if (!setup.flow().forceTerms().isEmpty()) {
            UnequalHalves.replace(to, half(1, to), half(0, to));
        }
    }

    private WallUnits half(double share, WallUnits both) {
        WallUnits to = new WallUnits(this, both.mean);
        new ChannelLayout(setup, settings, share).addFolded(to);
        return to;
    }

    private void addFolded(WallUnits to) {
        Patch box = setup.mesh().patch(0);
        to.length("dx_plus", box.axis(0).length() / box.axis(0).elements());
        to.length("dy_wall_plus", y().width(0));
        to.length("dy_centre_plus", y().width(y().elements() / 2));
        if (box.dimension() == 3) {
            to.length("dz_plus", box.axis(2).length() / box.axis(2).elements());
        }
        MomentColumns moments = new MomentColumns(this, to);
        moments.addTable(j -> y().breakAt(j) - y().breakAt(0));
        double unit = to.uTau * to.uTau / to.nu;
        moments.addRms("omega_x", KnotMoment.OMEGA_X, KnotMoment.OMEGA_X2, unit);
        moments.addRms("omega_y", KnotMoment.OMEGA_Y, KnotMoment.OMEGA_Y2, unit);
        moments.addRms("omega_z", KnotMoment.OMEGA_Z, KnotMoment.OMEGA_Z2, unit);
        spectra.addResults(to, spectraAt());
        Balances balances = new Balances(this, to);
        balances.addStresses();
        balances.addBudget();
    }

    /** The rows are the knots, and each is the mean of both halves. */
    @Override
    public double[] profile(double[] sample, KnotMoment moment) {
        double[] ends = folded(sample, KNOTS + PlaneMean.place(moment), knotPlanes(), PER_KNOT, moment.parity());
        return IntStream.rangeClosed(0, y().elements() / 2)
                .mapToDouble(j -> j == 0 ? ends[0] : (ends[2 * j - 1] + ends[2 * j]) / 2)
                .toArray();
    }

    @Override
    public Map<String, List<String>> walls() {
        return new TreeMap<>(Map.of("lower", List.of("ymin"), "upper", List.of("ymax")));
    }

    @Override
    public double fromWall(double[] sample, int wall, ScalarMoment moment, int row) {
        IntToDoubleFunction end = plane -> wall == 0
                ? sample[moment.at(scalarAt(), plane)]
                : moment.parity() * sample[moment.at(scalarAt(), knotPlanes() - 1 - plane)];
        return (end.applyAsDouble(Math.max(0, 2 * row - 1)) + end.applyAsDouble(2 * row)) / 2;
    }

    /** A term at the Gauss planes from wall to wall, made symmetric. */
    double[] profile(double[] sample, BalanceTerm term) {
        return folded(sample, gaussAt() + PlaneMean.place(term), gaussPlanes(), PER_POINT, term.parity());
    }

    /** The profiles of {@link FineScales#streamwiseRemainder}. The factor of the slope changes sign in the mirror. */
    List<double[]> remainder(double[] sample) {
        return IntStream.range(0, remainder.size() - setup.flow().forceTerms().size())
                .mapToObj(k -> folded(sample, remainderAt() + k, gaussPlanes(), remainder.size(), k == 1 ? -1 : 1))
                .toList();
    }

    /** The profiles of {@link IncompressibleFlow#forceTerms}. */
    List<double[]> forceTerms(double[] sample) {
        return IntStream.range(remainder.size() - setup.flow().forceTerms().size(), remainder.size())
                .mapToObj(k -> folded(sample, remainderAt() + k, gaussPlanes(), remainder.size(), 1))
                .toList();
    }

    private double[] folded(double[] sample, int at, int planes, int stride, int parity) {
        return IntStream.range(0, planes)
                .mapToDouble(j -> lowerShare * sample[at + j * stride]
                        + (1 - lowerShare) * parity * sample[at + (planes - 1 - j) * stride])
                .toArray();
    }
}
