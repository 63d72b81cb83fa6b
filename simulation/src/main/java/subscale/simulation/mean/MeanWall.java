package subscale.simulation.mean;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.algebra.Expr;
import subscale.core.analysis.Batches;
import subscale.core.analysis.Moments;
import subscale.core.geometry.Face;
import subscale.core.geometry.Triples;
import subscale.core.physics.BoundaryFlux;
import subscale.core.physics.Flow;
import subscale.core.physics.Homogeneity;
import subscale.core.space.RankShare;
import subscale.io.casefile.sections.ScalesSection;
import subscale.io.output.RunFolder;
import subscale.io.output.Table;
import subscale.parallel.comm.Communicator;
import subscale.parallel.exchange.RowSort;
import subscale.parallel.operator.Domain;
import subscale.parallel.partition.Partition;
import subscale.simulation.observe.RunContext;
import subscale.simulation.observe.TimeLevel;
import subscale.simulation.observe.WallValues;
import subscale.simulation.observe.Walls;
import subscale.simulation.setup.Setup;
import subscale.simulation.statistics.Averaging;
import subscale.simulation.statistics.Reduction;
import subscale.simulation.statistics.Sampler;
import subscale.simulation.statistics.Sites;
import subscale.simulation.statistics.Sums;
import subscale.simulation.statistics.Window;

/**
 * The mean and the rms of what acts on one wall, from the consistent flux. A site holds the normal stress, the shear
 * stress, the wall's viscosity, each scalar's flux, and the site's area.
 */
public final class MeanWall implements Averaging {
    private static final int SHEAR = 1;

    private final String name;
    private final List<Face> faces;
    private final Setup setup;
    private final Homogeneity homogeneity;
    private final ScalesSection scales;
    private final MainStream stream;
    private final Optional<Flow> flow;
    private final List<BoundaryFlux> fluxes;
    private final WallSites sites;
    private final int dimension;
    private final int viscosityAt;
    private final int fluxAt;
    private final int areaAt;
    private final Moments moments;

    private MeanWall(
            String name,
            List<Face> faces,
            Setup setup,
            Homogeneity homogeneity,
            ScalesSection scales,
            MainStream stream) {
        this.name = name;
        this.faces = faces;
        this.setup = setup;
        this.homogeneity = homogeneity;
        this.scales = scales;
        this.stream = stream;
        flow = setup.model().flow();
        fluxes = setup.model().fluxes().stream()
                .filter(flux -> flux.boundary().equals(name)
                        && faces.equals(setup.mesh().boundary(name)))
                .toList();
        sites = new WallSites(setup.mesh(), faces, homogeneity, stream);
        dimension = setup.mesh().dimension();
        viscosityAt = SHEAR + dimension;
        fluxAt = flow.isPresent() ? viscosityAt + 1 : 0;
        areaAt = fluxAt + fluxes.size();
        List<Moments.Pair> pairs = new ArrayList<>(flow.isPresent() ? stressPairs() : List.of());
        IntStream.range(fluxAt, areaAt).forEach(q -> pairs.add(new Moments.Pair(q, q)));
        moments = new Moments(areaAt + 1, pairs);
    }

    /** A flow's walls or, in a model without a flow, the boundaries that something passes through. */
    public static List<MeanWall> all(Setup setup, Homogeneity homogeneity, ScalesSection scales, MainStream stream) {
        return named(setup).entrySet().stream()
                .map(wall -> new MeanWall(wall.getKey(), wall.getValue(), setup, homogeneity, scales, stream))
                .toList();
    }

    static Map<String, List<Face>> named(Setup setup) {
        Map<String, List<Face>> named = new LinkedHashMap<>(Walls.named(setup));
        if (setup.model().flow().isEmpty()) {
            setup.model()
                    .fluxes()
                    .forEach(flux -> named.put(flux.boundary(), setup.mesh().boundary(flux.boundary())));
        }
        return named;
    }

    private List<Moments.Pair> stressPairs() {
        return Stream.concat(Stream.of(new Moments.Pair(0, 0)), Moments.among(SHEAR, dimension).stream())
                .toList();
    }

    @Override
    public String name() {
        return "statistics.walls." + Walls.plain(name);
    }

    private int most() {
        return Sums.affordable(sites.size(), moments, 16);
    }

    @Override
    public Sums sums(Partition partition, int rank) {

        return Sums.spread(
                name(), Sites.listed(sites.size(), rank, partition.ranks()), moments, most(), List.of((double)
                        homogeneity.code()));
    }

    @Override
    public double bytes(RankShare share) {
        return 4.0 * Double.BYTES * most() * sites.size() * moments.members() / share.ranks();
    }

    /** Some consecutive quantities of the sample, and their covariances from a place among those of the sample. */
    private final class Source {
        private final WallValues values;
        private final Moments own;
        private final Reduction reduction;
        private final int at;
        private final int pairsAt;
        private final double[] turns;

        Source(WallValues values, Moments own, int at, int pairsAt, Communicator ranks) {
            this.values = values;
            this.own = own;
            this.at = at;
            this.pairsAt = moments.quantities() + pairsAt;
            reduction = new Reduction(
                    ranks,
                    Sites.listed(sites.size(), ranks.rank(), ranks.size()),
                    own,
                    values.functions().stream().mapToLong(sites::siteOf).toArray(),
                    values.areas());
            turns = own.quantities() > 1 && homogeneity.azimuth().isPresent()
                    ? values.functions().stream().mapToDouble(sites::turnOf).toArray()
                    : new double[0];
        }

        void addTo(double[] sample, TimeLevel level) {
            double[][] found = values.sampler().apply(level);
            for (int i = 0; i < turns.length; i++) {
                double[] turned = Triples.turned(new double[] {found[SHEAR][i], found[SHEAR + 1][i], 0}, turns[i]);
                found[SHEAR][i] = turned[0];
                found[SHEAR + 1][i] = turned[1];
            }
            double[] pooled = reduction.reduce(found);
            for (int site = 0, to = 0; to < sample.length; site++, to += moments.members()) {
                System.arraycopy(pooled, site * own.members(), sample, to + at, own.quantities());
                System.arraycopy(
                        pooled,
                        site * own.members() + own.quantities(),
                        sample,
                        to + pairsAt,
                        own.members() - own.quantities());
                sample[to + areaAt] = reduction.weight(site);
            }
        }
    }

    @Override
    public Sampler sampler(RunContext run) {
        Domain domain = run.domain();
        Communicator ranks = domain.ranks();
        List<Source> sources = new ArrayList<>();
        for (int k = 0; k < fluxes.size(); k++) {
            sources.add(new Source(
                    WallValues.ofFlux(run.equations(), fluxes.get(k)),
                    new Moments(1, Moments.among(0, 1)),
                    fluxAt + k,
                    (flow.isPresent() ? stressPairs().size() : 0) + k,
                    ranks));
        }
        double[] sample = new double
                [Sites.listed(sites.size(), ranks.rank(), ranks.size()).size() * moments.members()];
        flow.ifPresent(some -> {
            sources.add(new Source(
                    run.walls().orElseThrow().stress(name, !setup.mesh().isBox()),
                    new Moments(viscosityAt, stressPairs()),
                    0,
                    0,
                    ranks));
            Expr viscosity = some.wallViscosity();
            if (!viscosity.isConstant()) {
                sources.add(new Source(
                        WallValues.of(domain, faces, some.pressure(), viscosity),
                        Moments.PLAIN,
                        viscosityAt,
                        0,
                        ranks));
            }
            for (int i = viscosityAt; viscosity.isConstant() && i < sample.length; i += moments.members()) {
                sample[i] = viscosity.value();
            }
        });

        return level -> {
            sources.forEach(source -> source.addTo(sample, level));

            return sample;
        };
    }

    /** The columns at this rank's sites. */
    private Map<String, double[]> results(double[] mean, List<WallSites.Site> held) {
        int rows = mean.length / moments.members();
        Map<String, double[]> columns = new LinkedHashMap<>();
        BiConsumer<String, IntToDoubleFunction> add = (column, value) -> columns.put(column, Columns.of(rows, value));
        add.accept("area", i -> mean[i * moments.members() + areaAt]);
        if (flow.isPresent()) {
            double q = scales.dynamicPressure();
            IntFunction<double[]> tangent = i -> Arrays.copyOf(held.get(i).streamwise(), dimension);
            IntFunction<double[]> shear =
                    i -> Columns.of(3, d -> d < dimension ? mean[i * moments.members() + SHEAR + d] : 0);
            add.accept("cf", i -> moments.meanAlong(mean, i, SHEAR, tangent.apply(i)) / q);
            add.accept("cp", i -> (mean[i * moments.members()] - scales.pressure()) / q);
            add.accept(
                    "y_plus",
                    i -> held.get(i).height()
                            * Math.sqrt(Triples.norm(shear.apply(i)))
                            / mean[i * moments.members() + viscosityAt]);
            add.accept(
                    "cf_rms",
                    i -> Moments.rms(moments.covarianceAlong(mean, i, SHEAR, tangent.apply(i), tangent.apply(i))) / q);
            add.accept("cp_rms", i -> Moments.rms(moments.covariance(mean, i, 0, 0)) / q);
            IntStream.range(0, 3)
                    .forEach(d -> add.accept("cf_" + Homogeneity.NAMES.get(d), i -> shear.apply(i)[d] / q));
        }
        IntStream.range(fluxAt, areaAt).forEach(at -> {
            String column = fluxes.get(at - fluxAt).field().name() + "_flux";
            add.accept(column, i -> mean[i * moments.members() + at]);
            add.accept(column + "_rms", i -> Moments.rms(moments.covariance(mean, i, at, at)));
        });
        return columns;
    }

    @Override
    public Map<String, Object> write(Window window, Sums sums, RunFolder folder, Communicator ranks) {
        List<WallSites.Site> held = sites.held(sums.spreadOver());
        int first = sums.spreadOver().firstListed();
        Map<String, double[]> estimates = window.batches().estimate(mean -> results(mean, held));
        estimates.remove("area" + Batches.ERROR);
        Map<String, double[]> columns = new LinkedHashMap<>();
        IntStream.range(0, 3)
                .forEach(d -> columns.put(Homogeneity.NAMES.get(d), Columns.of(held.size(), i -> held.get(i)
                        .position()[d])));
        columns.putAll(estimates);
        List<double[]> keys = List.of(
                Columns.of(held.size(), i -> sites.rowKey(first + i, held.get(i))),
                Columns.of(held.size(), i -> first + i));
        folder.statistics()
                .writeWall(
                        ranks,
                        Walls.plain(name),
                        Table.of(
                                List.copyOf(columns.keySet()), RowSort.of(ranks, keys, List.copyOf(columns.values()))));
        return flow.isPresent()
                ? Map.of(
                        "walls",
                        Map.of(
                                Walls.plain(name),
                                new WallSummary(sites, held, Columns.table(estimates), dimension, stream, ranks)
                                        .entries()))
                : Map.of();
    }

    @Override
    public void withdraw(RunFolder folder) {
        folder.statistics().removeWall(Walls.plain(name));
    }
}
