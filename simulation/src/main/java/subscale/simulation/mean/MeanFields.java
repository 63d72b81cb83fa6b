package subscale.simulation.mean;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import subscale.core.analysis.Batches;
import subscale.core.form.Field;
import subscale.core.physics.Homogeneity;
import subscale.core.space.RankShare;
import subscale.io.hdf5.StorageException;
import subscale.io.output.FieldSeries;
import subscale.io.output.FieldWriter;
import subscale.io.output.Housekeeping;
import subscale.io.output.Lattice;
import subscale.io.output.Quantity;
import subscale.io.output.RunFolder;
import subscale.parallel.comm.Communicator;
import subscale.parallel.partition.Partition;
import subscale.simulation.observe.FieldMoments;
import subscale.simulation.observe.RunContext;
import subscale.simulation.setup.Setup;
import subscale.simulation.statistics.Averaging;
import subscale.simulation.statistics.Sampler;
import subscale.simulation.statistics.Sites;
import subscale.simulation.statistics.Sums;
import subscale.simulation.statistics.Window;

/**
 * Averages of the whole fields. Products of splines are not in the spline space, so the moments are kept at the points
 * of the field files.
 */
public final class MeanFields implements MeanFormula.Host {
    /** Error bars need this many batches. A volume cannot afford them, and keeps only enough to drop a transient. */
    private static final int FEWEST_BATCHES = 16;

    private static final int BATCHES_OF_A_VOLUME = 4;

    private final String name;
    private final Setup setup;
    private final Homogeneity homogeneity;
    private final FieldMoments moments;
    private final List<MeanFormula> formulas;
    private final int perElement;
    private final MeanLattice lattice;
    private final int most;
    private final UnaryOperator<RunFolder> place;

    private MeanFields(String name, Setup setup, Homogeneity homogeneity, int perElement, boolean movable) {
        this.name = name;
        this.setup = setup;
        this.homogeneity = homogeneity;
        this.perElement = perElement;
        moments = FieldMoments.of(setup, movable || setup.lesFlow().isPresent());
        lattice = MeanLattice.of(setup.mesh(), homogeneity, perElement);
        boolean volume = setup.mesh().dimension() == 3 && homogeneity.equals(Homogeneity.NONE);
        most = !movable ? 1 : volume ? BATCHES_OF_A_VOLUME : FEWEST_BATCHES;
        place = movable ? RunFolder::statistics : RunFolder::mean;
        formulas = MeanFormula.all(this, setup);
    }

    public static MeanFields ofStatistics(Setup setup, Homogeneity homogeneity, int perElement) {
        return new MeanFields("statistics.fields", setup, homogeneity, perElement, true);
    }

    static MeanFields ofAverages(Setup setup, int perElement) {
        return new MeanFields("averages.fields", setup, Homogeneity.NONE, perElement, false);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public boolean isCostly() {
        return true;
    }

    @Override
    public Sums sums(Partition partition, int rank) {
        return Sums.spread(
                name,
                lattice.sites(partition, rank),
                moments.moments(),
                most,
                List.of((double) homogeneity.code(), (double) perElement));
    }

    /** A checkpoint copies the batches, and their error bars take as much again. */
    @Override
    public double bytes(RankShare share) {
        double points = share.samples(perElement).sum();
        double sites = homogeneity.equals(Homogeneity.NONE) ? points : Math.min(points, (double) lattice.size());
        double sampled = homogeneity.directions().stream()
                .mapToDouble(d -> (double) setup.mesh()
                                .quadraturePoints(setup.mesh().patch(0).axis(d))
                        / perElement)
                .reduce(points, (a, b) -> a * b);
        return GridSampler.bytes(sampled, moments, formulas.size())
                + Double.BYTES
                        * sites
                        * (moments.moments().members() + formulas.size() * MeanFormula.MOMENTS.members())
                        * (2.0 * most + 2);
    }

    @Override
    public Sampler sampler(RunContext run) {
        return new GridSampler(grids(run), sites(run), moments, setup.floating());
    }

    private Sites sites(RunContext run) {
        return lattice.sites(run.domain().partition(), run.domain().ranks().rank());
    }

    @Override
    public GridSampler.Grids grids(RunContext run) {
        GridSampler.Grids grids = new GridSampler.Grids(run.domain(), homogeneity);
        lattice.addGrids(grids, sites(run));
        return grids;
    }

    @Override
    public List<MeanFormula> companions() {
        return formulas;
    }

    @Override
    public int mostBatches() {
        return most;
    }

    @Override
    public Map<String, Object> write(Window window, Sums sums, RunFolder folder, Communicator ranks) {
        return write(window, sums, Map.of(), folder, ranks);
    }

    @Override
    public Map<String, Object> write(
            Window window, Sums sums, Map<Averaging, Batches> companions, RunFolder folder, Communicator ranks) {
        writeSnapshot(window.batches(), companions, sums.spreadOver(), 0, folder, ranks);
        return Map.of(
                "fields_start",
                window.batches().start(0),
                "fields_end",
                window.batches().end());
    }

    /** Writes the mean of some batches as the one snapshot of its folder. Collective. */
    void writeSnapshot(
            Batches batches,
            Map<Averaging, Batches> companions,
            Sites sites,
            long step,
            RunFolder folder,
            Communicator ranks) {
        boolean errors = most >= FEWEST_BATCHES;
        Map<String, double[]> columns = errors ? batches.estimate(moments::columns) : moments.columns(batches.mean());
        for (MeanFormula formula : formulas) {
            Optional.ofNullable(companions.get(formula))
                    .ifPresent(own ->
                            columns.putAll(errors ? own.estimate(formula::columns) : formula.columns(own.mean())));
        }
        Map<Quantity, List<double[]>> arrays = new LinkedHashMap<>();
        for (String suffix : errors ? List.of("", Batches.ERROR) : List.of("")) {
            for (Field field : moments.fields()) {
                add(
                        arrays,
                        field.name() + suffix,
                        moments.names().subList(field.first(), field.first() + field.components()).stream()
                                .map(part -> columns.get(part + "_mean" + suffix))
                                .toList());
            }
            moments.pairs().stream()
                    .map(pair -> moments.name(pair) + suffix)
                    .forEach(pair -> add(arrays, pair, List.of(Objects.requireNonNull(columns.get(pair)))));
            formulas.stream()
                    .filter(companions::containsKey)
                    .map(MeanFormula::quantity)
                    .forEach(quantity -> {
                        String own = quantity.name();
                        String of = suffix.isEmpty() ? "" : "standard error of ";
                        String meaning = quantity.quantity().meaning();
                        arrays.put(
                                new Quantity(own + suffix, 1, of + "mean of " + meaning),
                                List.of(Objects.requireNonNull(columns.get(own + "_mean" + suffix))));
                        arrays.put(
                                new Quantity(own + "_rms" + suffix, 1, of + "rms of " + meaning),
                                List.of(Objects.requireNonNull(columns.get(own + "_rms" + suffix))));
                    });
        }
        // A viewer would open on the oldest. The sums are safe in the checkpoint meanwhile.
        StorageException.onRoot(ranks, () -> withdraw(folder));
        FieldSeries series =
                FieldSeries.open(ranks, place.apply(folder), lattice.points(), List.copyOf(arrays.keySet()));
        fill(series.coordinates(), sites, b ->
                new double[][] {positions(sites.held().get(b))});
        fill(series.snapshot(step, batches.end()), sites, b -> arrays.values().stream()
                .map(parts -> interleaved(parts, sites.start(b), sites.start(b + 1)))
                .toArray(double[][]::new));
    }

    /** An unknown may have the name of a moment. */
    private static void add(Map<Quantity, List<double[]>> arrays, String name, List<double[]> components) {
        boolean taken =
                arrays.keySet().stream().anyMatch(quantity -> quantity.name().equals(name));
        arrays.put(new Quantity(name + (taken ? " (moment)" : ""), components.size() == 1 ? 1 : 3), components);
    }

    private double[] positions(Sites.Box box) {
        Lattice points = lattice.points().get(box.patch());
        double[] positions = new double[Math.toIntExact(3 * box.count().volume())];
        box.count()
                .forEach(at -> System.arraycopy(
                        points.position().apply(box.offset().plus(at)),
                        0,
                        positions,
                        3 * (int) box.count().flatten(at),
                        3));
        return positions;
    }

    private static double[] interleaved(List<double[]> components, int from, int to) {
        int width = components.size() == 1 ? 1 : 3;
        return IntStream.range(from * width, to * width)
                .mapToDouble(i -> i % width < components.size() ? components.get(i % width)[i / width] : 0)
                .toArray();
    }

    private static void fill(FieldWriter opened, Sites sites, IntFunction<double[][]> values) {
        try (FieldWriter writer = opened) {
            for (int b = 0; b < sites.held().size(); b++) {
                Sites.Box box = sites.held().get(b);
                writer.write(box.patch(), box.offset().zyx(), box.count().zyx(), values.apply(b));
            }
            writer.commit();
        }
    }

    @Override
    public void withdraw(RunFolder folder) {
        new Housekeeping(place.apply(folder)).removeFields();
    }
}
