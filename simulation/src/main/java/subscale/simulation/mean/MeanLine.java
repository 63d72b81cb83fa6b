package subscale.simulation.mean;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.analysis.Batches;
import subscale.core.analysis.Moments;
import subscale.core.geometry.Bounds;
import subscale.core.geometry.CircularSection;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Triples;
import subscale.core.physics.Homogeneity;
import subscale.core.space.RankShare;
import subscale.io.casefile.sections.Sampling;
import subscale.io.hdf5.StorageException;
import subscale.io.output.RunFolder;
import subscale.parallel.comm.Communicator;
import subscale.parallel.operator.Domain;
import subscale.parallel.partition.Partition;
import subscale.simulation.observe.FieldMoments;
import subscale.simulation.observe.PointValues;
import subscale.simulation.observe.RunContext;
import subscale.simulation.setup.SamplePoints;
import subscale.simulation.setup.Setup;
import subscale.simulation.statistics.Averaging;
import subscale.simulation.statistics.Sampler;
import subscale.simulation.statistics.Sites;
import subscale.simulation.statistics.Sums;
import subscale.simulation.statistics.Window;

/** Averages at the points of a line, each over time and along the homogeneous directions through it. */
public final class MeanLine implements MeanFormula.Host {
    private final String section;
    private final String name;
    private final Sampling.Line line;
    private final List<List<Double>> points;
    private final Setup setup;
    private final Homogeneity homogeneity;
    private final FieldMoments moments;
    private final List<MeanFormula> formulas;

    private MeanLine(
            String section, String name, Sampling.Line typed, Setup setup, Homogeneity homogeneity, boolean stresses) {
        this.section = section;
        this.name = name;
        this.setup = setup;
        this.homogeneity = homogeneity;
        line = new SamplePoints(setup.mesh()).clipped(typed);
        points = line.points();
        moments = FieldMoments.of(setup, stresses);
        formulas = MeanFormula.all(this, setup);
    }

    public static MeanLine ofStatistics(String name, Sampling.Line typed, Setup setup, Homogeneity homogeneity) {
        return new MeanLine("statistics", name, typed, setup, homogeneity, true);
    }

    static MeanLine ofAverages(String name, Sampling.Line typed, Setup setup) {
        return new MeanLine(
                "averages",
                name,
                typed,
                setup,
                Homogeneity.NONE,
                setup.lesFlow().isPresent());
    }

    @Override
    public String name() {
        return section + ".lines." + name;
    }

    /** The part of the typed line that is in the domain. */
    Sampling.Line line() {
        return line;
    }

    FieldMoments moments() {
        return moments;
    }

    @Override
    public Sums sums(Partition partition, int rank) {
        List<Double> signature = Stream.of(
                        List.of((double) homogeneity.code(), (double) line.count()), line.from(), line.to())
                .flatMap(List::stream)
                .map(value -> (double) value.floatValue())
                .toList();
        return Sums.spread(
                name(),
                Sites.listed(line.count(), rank, partition.ranks()),
                moments.moments(),
                Batches.MOST,
                signature);
    }

    @Override
    public double bytes(RankShare share) {
        Mesh mesh = setup.mesh();
        double each = homogeneity.directions().stream()
                .mapToDouble(d -> mesh.patch(0).axis(d).elements()
                        * mesh.quadraturePoints(mesh.patch(0).axis(d)))
                .reduce(
                        homogeneity
                                .azimuth()
                                .map(round -> new Rings(mesh, round).rays())
                                .orElse(1),
                        (a, b) -> a * b);
        return GridSampler.bytes(line.count() * each / share.ranks(), moments, formulas.size())
                + 3.0
                        * Double.BYTES
                        * Batches.MOST
                        * line.count()
                        * (moments.moments().members() + formulas.size() * MeanFormula.MOMENTS.members())
                        / share.ranks();
    }

    /** The vectors on a ring are turned to the line's own point, so that their components keep their meaning there. */
    @Override
    public GridSampler.Grids grids(RunContext run) {
        Domain domain = run.domain();
        GridSampler.Grids grids = new GridSampler.Grids(domain, homogeneity);
        Optional<Rings> rings = homogeneity.azimuth().map(round -> new Rings(setup.mesh(), round));
        int rays = rings.map(Rings::rays).orElse(1);
        Bounds box = rings.isPresent() ? Rings.around(domain.space()) : new Bounds();
        for (int i = 0; i < points.size(); i++) {
            long site = i;
            double[] x = position(i);
            Rings.Visitor add =
                    (point, angle) -> grids.add(point.patch(), d -> grids.through(point, d), -angle, at -> site);
            if (rings.isPresent()) {
                CircularSection round = rings.get().section();
                rings.get().forEach(round.radius(x), round.angle(x), x[2], rays, box, add);
            } else {
                add.visit(setup.mesh().locate(points.get(i)).orElseThrow(), 0);
            }
        }
        return grids;
    }

    @Override
    public Sampler sampler(RunContext run) {
        Communicator ranks = run.domain().ranks();
        return new GridSampler(
                grids(run), Sites.listed(line.count(), ranks.rank(), ranks.size()), moments, setup.floating());
    }

    @Override
    public List<MeanFormula> companions() {
        return formulas;
    }

    @Override
    public int mostBatches() {
        return Batches.MOST;
    }

    private double[] position(int point) {
        return Arrays.copyOf(
                points.get(point).stream().mapToDouble(Double::doubleValue).toArray(), 3);
    }

    /** The columns that every file of a line starts with. */
    Map<String, double[]> places() {
        Map<String, double[]> columns = new LinkedHashMap<>();
        columns.put("distance", Columns.of(line.count(), i -> line.length() * i / (line.count() - 1)));
        IntStream.range(0, line.from().size())
                .forEach(d -> columns.put(Homogeneity.NAMES.get(d), Columns.of(line.count(), i -> points.get(i)
                        .get(d))));
        return columns;
    }

    /** On rank 0, the averages of some batches with their errors. Collective. */
    Map<String, double[]> estimates(
            Batches batches, Map<Averaging, Batches> companions, Sites sites, Communicator ranks) {
        Map<String, double[]> estimates = batches.estimate(mean -> {
            Map<String, double[]> columns = moments.columns(mean);
            homogeneity
                    .azimuth()
                    .filter(round -> setup.model().flow().isPresent())
                    .ifPresent(round -> addCylindrical(round, mean, sites, columns));
            return columns;
        });
        for (MeanFormula formula : formulas) {
            Optional.ofNullable(companions.get(formula))
                    .ifPresent(own -> estimates.putAll(own.estimate(formula::columns)));
        }
        return Columns.gathered(estimates, ranks);
    }

    private void addCylindrical(CircularSection round, double[] mean, Sites sites, Map<String, double[]> columns) {
        Moments kept = moments.moments();
        int dimension = setup.mesh().dimension();
        List<String> names = List.of("u_r", "u_theta", "w");
        BiFunction<Integer, Integer, double[]> unit = (site, c) -> Arrays.copyOf(
                Triples.turned(Columns.of(3, d -> d == c ? 1 : 0), round.angle(position(sites.firstListed() + site))),
                dimension);
        IntStream.range(0, 2)
                .forEach(c -> columns.put(
                        names.get(c) + "_mean",
                        Columns.of(sites.size(), i -> kept.meanAlong(mean, i, 0, unit.apply(i, c)))));
        Moments.among(0, dimension).stream().filter(pair -> pair.a() < 2).forEach(pair -> {
            boolean variance = pair.a() == pair.b();
            columns.put(
                    names.get(pair.a()) + "_" + (variance ? "rms" : names.get(pair.b())),
                    Columns.of(sites.size(), i -> {
                        double covariance =
                                kept.covarianceAlong(mean, i, 0, unit.apply(i, pair.a()), unit.apply(i, pair.b()));
                        return variance ? Moments.rms(covariance) : covariance;
                    }));
        });
    }

    @Override
    public Map<String, Object> write(Window window, Sums sums, RunFolder folder, Communicator ranks) {
        return write(window, sums, Map.of(), folder, ranks);
    }

    @Override
    public Map<String, Object> write(
            Window window, Sums sums, Map<Averaging, Batches> companions, RunFolder folder, Communicator ranks) {
        Map<String, double[]> estimates = estimates(window.batches(), companions, sums.spreadOver(), ranks);
        StorageException.onRoot(ranks, () -> {
            Map<String, double[]> columns = places();
            // The values at the last step are no average, so they come from the run's own file of the line.
            folder.readLine(name)
                    .filter(last -> last.rows() == line.count())
                    .ifPresent(last -> PointValues.names(setup).stream()
                            .filter(last.names()::contains)
                            .forEach(field -> columns.put(field, last.column(field))));
            columns.putAll(estimates);
            folder.statistics().writeLine(name, Columns.table(columns));
        });
        return Map.of();
    }
}
