package subscale.simulation.mean;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.algebra.Expr;
import subscale.core.analysis.Batches;
import subscale.core.analysis.Moments;
import subscale.core.form.Field;
import subscale.core.geometry.Bounds;
import subscale.core.geometry.Measure;
import subscale.core.geometry.Triples;
import subscale.core.kernel.Integrals;
import subscale.core.physics.BoundaryFlux;
import subscale.core.physics.Homogeneity;
import subscale.core.physics.Model;
import subscale.core.physics.RigidMotions;
import subscale.core.physics.flow.IncompressibleFlow;
import subscale.core.space.Index;
import subscale.io.casefile.sections.ScalesSection;
import subscale.io.output.RunFolder;
import subscale.parallel.comm.Communicator;
import subscale.parallel.operator.Domain;
import subscale.parallel.partition.Partition;
import subscale.simulation.observe.BoundaryFluxes;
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
    private static final String BUOYANCY_FLUX = "buoyancy_flux";
private static final String PENDING = NAME + ".pending";

    // The viscous dissipation is measured only at samples, so the whole is taken there once more.
    private static final int ENERGY = 0;
    private static final int DISSIPATION = 1;
    private static final int SAMPLED_VISCOUS = 2;
    private static final int SAMPLED_DISSIPATION = 3;
    private static final int FURTHER = 4;

    private final Setup setup;
    private final Homogeneity homogeneity;
    private final ScalesSection scales;
    private final MainStream stream;
    private final Optional<IncompressibleFlow> modelled;
    private final int dimension;
    private final List<String> columns = new ArrayList<>(List.of("kinetic_energy", "dissipation", "", ""));
    private final int further;

    /** Where the volume mean of each scalar stands; its variance follows. */
    private final List<Integer> followed = new ArrayList<>();

    /** Where each wall's force starts; its torque follows. */
    private final Map<String, Integer> forces = new LinkedHashMap<>();

    private final Map<BoundaryFlux, Integer> fluxes = new LinkedHashMap<>();
    private final Map<String, Double> areas = new HashMap<>();
private final Moments moments;

    /** {@code leads} is false where other statistics give the modelled share. */
    public MeanTotals(Setup setup, Homogeneity homogeneity, ScalesSection scales, MainStream stream, boolean leads) {
        this.setup = setup;
        this.homogeneity = homogeneity;
        this.scales = scales;
        this.stream = stream;
        modelled = setup.lesFlow().filter(flow -> leads);
        dimension = setup.mesh().dimension();
        columns.addAll(List.of("bulk_velocity", BUOYANCY_FLUX));
        setup.problem().heldMeans().forEach(held -> columns.add(held.name()));
        for (Field field : setup.model().followed()) {
            followed.add(columns.size());
            columns.addAll(List.of(field.name() + "_mean", field.name() + "_variance"));
        }
        further = columns.size();
        List<Moments.Pair> pairs = new ArrayList<>(Moments.among(ENERGY, 1));
        followed.forEach(at -> pairs.addAll(Moments.among(at, 1)));
        for (String wall : Walls.named(setup).keySet()) {
            forces.put(wall, columns.size());
            pairs.addAll(Moments.among(columns.size(), RigidMotions.count(dimension)));
            RigidMotions.names(dimension).forEach(part -> columns.add(part + "_" + Walls.plain(wall)));
        }
        for (BoundaryFlux flux : setup.model().fluxes()) {
            fluxes.put(flux, columns.size());
scales.scalar().ifPresent(unused -> areas.put(flux.boundary(), setup.mesh().boundary(flux.boundary()).stream().mapToDouble(face -> Measure.of(setup.mesh().patch(face.patch()), face.side())).sum()));
            pairs.addAll(Moments.among(columns.size(), 1));
            columns.add(BoundaryFluxes.column(flux.field(), flux.boundary()));
        }
        moments = new Moments(columns.size(), pairs);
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
        return Sums.whole(NAME, new Batches(1, moments, Batches.MOST));
    }

    @Override
    public Sampler sampler(RunContext run) {
        Domain domain = run.domain();
        Optional<Integrals> viscous = modelled.map(
                flow -> new Integrals(domain.kernels(), domain.kernels().volume(), List.of(flow.viscousDissipation())));
        Batches pending = new Batches(1, moments, 1);
        return new Sampler() {
            @Override
            public void follow(TimeLevel level, double dt) {
                Map<String, Double> onWalls = run.walls().map(Walls::latest).orElse(Map.of());
                pending.add(
                        level.state().time(),
                        dt,
                        Columns.of(
                                moments.members(),
                                k -> k >= columns.size()
                                        ? 0
                                        : onWalls.getOrDefault(
                                                columns.get(k),
                                                level.measured().columns().getOrDefault(columns.get(k), Double.NaN))));
            }

            @Override
            public double weight(double interval) {
                return pending.weight(0);
            }

            @Override
            public double[] take(TimeLevel level) {
                double[] sample = pending.mean();
                pending.reset(0);
                sample[SAMPLED_VISCOUS] = viscous.map(
                                some -> domain.ranks().sum(some.totals(level.stage())[0]) / domain.volume())
                        .orElse(Double.NaN);
                sample[SAMPLED_DISSIPATION] = level.measured().columns().getOrDefault("dissipation", Double.NaN);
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
        return forces.values().stream()
                .mapToDouble(at -> Math.abs(
                        stream.kind() == MainStream.Kind.AROUND
                                ? mean[at + RigidMotions.count(dimension) - 1]
                                : moments.meanAlong(mean, 0, at, Arrays.copyOf(stream.direction(), dimension))))
                .sum();
    }

    private boolean resists() {
        return !stream.isNone() && !forces.isEmpty();
    }

    @Override
    public List<ToDoubleFunction<double[]>> settling() {
        return Stream.concat(
                        magnitudes().stream(),
                        followed.stream().<ToDoubleFunction<double[]>>map(at -> mean -> mean[at]))
                .toList();
    }

    /** The main results that have no sign, and so have a relative error. */
    private List<ToDoubleFunction<double[]>> magnitudes() {
        List<ToDoubleFunction<double[]>> settling =
                new ArrayList<>(List.of(mean -> mean[ENERGY], mean -> mean[DISSIPATION]));
        if (resists()) {
            settling.add(this::resistance);
        }
        fluxes.keySet().stream()
                .map(BoundaryFlux::field)
                .distinct()
                .forEach(field -> settling.add(mean -> fluxes.entrySet().stream()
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
        return followed.stream().flatMap(at -> {
            double spread =
                    Math.sqrt(whole[at + 1] + moments.covariance(whole, 0, at, at)) + 1e-9 * Math.abs(whole[at]);
            return spread > 0
                    ? Stream.<ToDoubleFunction<double[]>>of(mean -> 1 + (mean[at] - whole[at]) / spread)
                    : Stream.empty();
        });
    }

    /** The drag or else the energy, unless a scalar's mean drifts more beyond doubt. */
    private ToDoubleFunction<double[]> drifting(Window window) {
        ToDoubleFunction<double[]> ofFlow = resists() ? this::resistance : mean -> mean[ENERGY];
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
                ? Math.sqrt(2 * mean[ENERGY]) / extent
                : 2
                        * Math.abs(mean[DISSIPATION])
                        / followed.stream().mapToDouble(at -> mean[at + 1]).sum();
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
        entries.putAll(estimates(window, this::addOfVolume));
        entries.putAll(window.description(drifting(window), turnoverRate()));
        Map<String, Object> walls = new LinkedHashMap<>();
        Stream.concat(forces.keySet().stream(), fluxes.keySet().stream().map(BoundaryFlux::boundary))
                .distinct()
                .forEach(wall ->
                        walls.put(Walls.plain(wall), estimates(window, (mean, add) -> addOfWall(wall, mean, add))));
        entries.put("walls", walls);
        return entries;
    }

    private static Map<String, Object> estimates(
            Window window, BiConsumer<double[], BiConsumer<String, Double>> results) {
        return Columns.entries(window.batches().estimate(mean -> {
            Map<String, double[]> all = new LinkedHashMap<>();
            results.accept(mean, (name, value) -> all.put(name, new double[] {value}));
            return all;
        }));
    }

    private void addOfVolume(double[] mean, BiConsumer<String, Double> add) {
        add.accept("kinetic_energy", mean[ENERGY]);
        add.accept("kinetic_energy_rms", Moments.rms(moments.covariance(mean, 0, ENERGY, ENERGY)));
        add.accept("dissipation", mean[DISSIPATION]);
        add.accept("modelled_share", 1 - mean[SAMPLED_VISCOUS] / mean[SAMPLED_DISSIPATION]);
        IntStream.range(FURTHER, further).forEach(k -> add.accept(columns.get(k), mean[k]));
setup.model().scalar().map(Model.Scalar::buoyancy).filter(Expr::isConstant).ifPresent(b -> add.accept("nusselt_volume", 1 + mean[columns.indexOf(BUOYANCY_FLUX)] / b.value() / conduction())); }

/** The flux that the case's scales would conduct; NaN without a scale of the scalar. */
private double conduction() { return setup.model().scalar().map(Model.Scalar::diffusivity).orElse(Double.NaN) * scales.scalar().orElse(Double.NaN) / scales.length(); }

    private void addOfWall(String wall, double[] mean, BiConsumer<String, Double> add) {
        Integer force = forces.get(wall);
        if (force != null) {
            List<String> parts = RigidMotions.names(dimension);
            IntStream.range(0, parts.size())
                    .forEach(k -> addWithRms(parts.get(k), mean, force + k, new double[] {1}, add));
            double unit = scales.dynamicPressure() * scales.area();
            addWithRms(
                    "drag_coefficient",
                    mean,
                    force,
                    Arrays.copyOf(Triples.times(1 / unit, stream.direction()), dimension),
                    add);
            addWithRms(
                    "lift_coefficient",
                    mean,
                    force,
                    Arrays.copyOf(Triples.times(1 / unit, stream.lift()), dimension),
                    add);
            IntStream.range(dimension, parts.size())
                    .forEach(k -> addWithRms(
                            parts.get(k) + "_coefficient",
                            mean,
                            force + k,
                            new double[] {1 / (unit * scales.length())},
                            add));
        }
        fluxes.forEach((flux, at) -> {
            if (flux.boundary().equals(wall)) {
                addWithRms(flux.field().name() + "_flux", mean, at, new double[] {1}, add);
add.accept("nusselt", Math.abs(mean[at]) / areas.getOrDefault(wall, Double.NaN) / conduction()); } }); }

    private void addWithRms(String name, double[] mean, int first, double[] along, BiConsumer<String, Double> add) {
        add.accept(name, moments.meanAlong(mean, 0, first, along));
        add.accept(name + "_rms", Moments.rms(moments.covarianceAlong(mean, 0, first, along, along)));
    }
}
