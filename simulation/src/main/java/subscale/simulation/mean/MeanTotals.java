package subscale.simulation.mean;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import subscale.core.analysis.Batches;
import subscale.core.geometry.Bounds;
import subscale.core.geometry.Triples;
import subscale.core.kernel.Integrals;
import subscale.core.physics.BoundaryFlux;
import subscale.core.physics.Homogeneity;
import subscale.core.physics.RigidMotions;
import subscale.core.physics.flow.IncompressibleFlow;
import subscale.core.space.Index;
import subscale.io.casefile.sections.ScalesSection;
import subscale.io.output.RunFolder;
import subscale.parallel.comm.Communicator;
import subscale.parallel.operator.Domain;
import subscale.parallel.partition.Partition;
import subscale.simulation.observe.RunContext;
import subscale.simulation.observe.TimeLevel;
import subscale.simulation.observe.Walls;
import subscale.simulation.setup.Setup;
import subscale.simulation.statistics.LeadAveraging;
import subscale.simulation.statistics.Sampler;
import subscale.simulation.statistics.Sums;
import subscale.simulation.statistics.Window;

/**
 * The means of the history's columns: energy, dissipation, and the force, torque and fluxes of each wall. Every step
 * counts, so that a fast oscillation is not aliased. They lead the statistics of any flow that has none of its own.
 */
public final class MeanTotals implements LeadAveraging {
    private static final String NAME = "statistics.totals";
    private static final String PENDING = NAME + ".pending";

    private final Setup setup;
    private final Homogeneity homogeneity;
    private final ScalesSection scales;
    private final MainStream stream;
    private final Optional<IncompressibleFlow> modelled;
    private final int dimension;
    private final TotalsLayout layout;

    /** {@code leads} is false where other statistics give the modelled share. */
    public MeanTotals(Setup setup, Homogeneity homogeneity, ScalesSection scales, MainStream stream, boolean leads) {
        this.setup = setup;
        this.homogeneity = homogeneity;
        this.scales = scales;
        this.stream = stream;
        modelled = setup.lesFlow().filter(flow -> leads);
        dimension = setup.mesh().dimension();
        layout = new TotalsLayout(setup);
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public boolean storesBatches() {
        return false;
    }

    @Override
    public Sums sums(Partition partition, int rank) {
        return Sums.whole(NAME, new Batches(1, layout.moments, Batches.MOST));
    }

    @Override
    public Sampler sampler(RunContext run) {
        Domain domain = run.domain();
        Optional<Integrals> viscous = modelled.map(
                flow -> new Integrals(domain.kernels(), domain.kernels().volume(), List.of(flow.viscousDissipation())));
        Batches pending = new Batches(1, layout.moments, 1);
        return new Sampler() {
            @Override
            public void follow(TimeLevel level, double dt) {
                Map<String, Double> onWalls = run.walls().map(Walls::latest).orElse(Map.of());
                pending.add(
                        level.state().time(),
                        dt,
                        Columns.of(
                                layout.moments.members(),
                                k -> k >= layout.columns.size()
                                        ? 0
                                        : onWalls.getOrDefault(
                                                layout.columns.get(k),
                                                level.measured()
                                                        .columns()
                                                        .getOrDefault(layout.columns.get(k), Double.NaN))));
            }

            @Override
            public double weight(double interval) {
                return pending.weight(0);
            }

            @Override
            public double[] take(TimeLevel level) {
                double[] sample = pending.mean();
                pending.reset(0);
                sample[TotalsLayout.SAMPLED_VISCOUS] = viscous.map(
                                some -> domain.ranks().sum(some.totals(level.stage())[0]) / domain.volume())
                        .orElse(Double.NaN);
                sample[TotalsLayout.SAMPLED_DISSIPATION] =
                        level.measured().columns().getOrDefault("dissipation", Double.NaN);
                return sample;
            }

            @Override
            public void save(Map<String, double[]> parts) {
                if (pending.count() > 0) {
                    parts.put(PENDING, pending.saved());
                }
            }

            @Override
            public void restore(Map<String, double[]> parts) {
                pending.restore(parts.getOrDefault(PENDING, new double[0]));
            }
        };
    }

    /** The sizes of the drag, or the torque about the axis, summed over the walls. */
    private double resistance(double[] mean) {
        return layout.forces.values().stream()
                .mapToDouble(at -> Math.abs(
                        stream.kind() == MainStream.Kind.AROUND
                                ? mean[at + RigidMotions.count(dimension) - 1]
                                : layout.moments.meanAlong(mean, 0, at, Arrays.copyOf(stream.direction(), dimension))))
                .sum();
    }

    private boolean resists() {
        return !stream.isNone() && !layout.forces.isEmpty();
    }

    @Override
    public List<ToDoubleFunction<double[]>> settling() {
        return Stream.concat(
                        magnitudes().stream(),
                        layout.followed.stream().<ToDoubleFunction<double[]>>map(at -> mean -> mean[at]))
                .toList();
    }

    /** The main results that have no sign, and so have a relative error. */
    private List<ToDoubleFunction<double[]>> magnitudes() {
        List<ToDoubleFunction<double[]>> settling =
                new ArrayList<>(List.of(mean -> mean[TotalsLayout.ENERGY], mean -> mean[TotalsLayout.DISSIPATION]));
        if (resists()) {
            settling.add(this::resistance);
        }
        layout.fluxes.keySet().stream()
                .map(BoundaryFlux::field)
                .distinct()
                .forEach(field -> settling.add(mean -> layout.fluxes.entrySet().stream()
                        .filter(flux -> flux.getKey().field().equals(field))
                        .mapToDouble(flux -> Math.abs(mean[flux.getValue()]))
                        .sum()));
        return settling;
    }

    @Override
    public double precision(Window window) {
        List<ToDoubleFunction<double[]>> judged = Stream.concat(
                        magnitudes().stream()
                                .filter(quantity ->
                                        quantity.applyAsDouble(window.batches().mean()) != 0),
                        levels(window))
                .toList();
        return judged.isEmpty()
                ? Double.POSITIVE_INFINITY
                : window.precision(
                        mean -> judged.stream()
                                .mapToDouble(quantity -> quantity.applyAsDouble(mean))
                                .toArray(),
                        drifting(window),
                        turnoverRate());
    }

    /** A scalar's mean has an arbitrary zero, so its changes are measured against its spread, about the value 1. */
    private Stream<ToDoubleFunction<double[]>> levels(Window window) {
        double[] whole = window.batches().mean();
        return layout.followed.stream().flatMap(at -> {
            double spread =
                    Math.sqrt(whole[at + 1] + layout.moments.covariance(whole, 0, at, at)) + 1e-9 * Math.abs(whole[at]);
            return spread > 0
                    ? Stream.<ToDoubleFunction<double[]>>of(mean -> 1 + (mean[at] - whole[at]) / spread)
                    : Stream.empty();
        });
    }

    /** The drag or else the energy, unless a scalar's mean drifts more beyond doubt. */
    private ToDoubleFunction<double[]> drifting(Window window) {
        ToDoubleFunction<double[]> ofFlow = resists() ? this::resistance : mean -> mean[TotalsLayout.ENERGY];
        return Stream.concat(Stream.of(ofFlow), levels(window))
                .max(Comparator.comparingDouble(quantity -> Math.max(0, window.clearDrift(quantity))))
                .orElseThrow();
    }

    /**
     * A flow's rms speed over the domain's largest extent; otherwise the rate at which the scalars' variance is
     * dissipated.
     */
    private ToDoubleFunction<double[]> turnoverRate() {
        double extent = extent();
        return mean -> setup.model().flow().isPresent()
                ? Math.sqrt(2 * mean[TotalsLayout.ENERGY]) / extent
                : 2
                        * Math.abs(mean[TotalsLayout.DISSIPATION])
                        / layout.followed.stream()
                                .mapToDouble(at -> mean[at + 1])
                                .sum();
    }

    private double extent() {
        Bounds bounds = new Bounds();
        setup.mesh().patches().forEach(patch -> new Index(3, 3, 3)
                .forEach(at -> bounds.add(patch.position(Columns.of(
                        3, d -> patch.axis(d).breakAt(0) + patch.axis(d).length() * at.get(d) / 2)))));
        return Triples.largest(Triples.minus(bounds.upper(), bounds.lower()));
    }

    @Override
    public Map<String, Object> write(Window window, Sums sums, RunFolder folder, Communicator ranks) {
        Map<String, Object> entries = new LinkedHashMap<>();
        entries.put("homogeneous", homogeneity.names());
        homogeneity.azimuth().ifPresent(section -> entries.put("axis", List.of(section.x(), section.y())));
        entries.put("stream", stream.direction());
        TotalsSummary summary = new TotalsSummary(setup, layout, scales, stream);
        entries.putAll(summary.ofVolume(window));
        entries.putAll(window.description(drifting(window), turnoverRate()));
        entries.put("walls", summary.ofWalls(window));
        return entries;
    }
}
