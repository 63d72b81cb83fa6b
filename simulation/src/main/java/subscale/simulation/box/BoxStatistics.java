package subscale.simulation.box;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import subscale.core.analysis.Batches;
import subscale.core.physics.flow.IncompressibleFlow;
import subscale.core.space.Index;
import subscale.core.space.PeriodicBox;
import subscale.core.space.RankShare;
import subscale.io.hdf5.StorageException;
import subscale.io.output.RunFolder;
import subscale.io.output.StatisticsFile;
import subscale.parallel.comm.Communicator;
import subscale.parallel.partition.Partition;
import subscale.simulation.observe.RunContext;
import subscale.simulation.statistics.LeadAveraging;
import subscale.simulation.statistics.Sampler;
import subscale.simulation.statistics.Sums;
import subscale.simulation.statistics.Window;

/**
 * The statistics of a periodic box. A sample holds the dissipation, its viscous part, the power input, the energy of
 * each shell, and then S_2 and S_3 along each direction.
 *
 * @param forcedModes the modes with fewer waves than this along every side are left out of the fitted slope
 */
public record BoxStatistics(PeriodicBox box, IncompressibleFlow flow, int forcedModes) implements LeadAveraging {
    static final int DISSIPATION = 0;
    private static final int VISCOUS = 1;
    private static final int POWER = 2;
    private static final int SHELLS = 3;

    /** A shell with a smaller share of the energy is empty. */
    private static final double ROUND_OFF = 1e-24;

    private static final String SPECTRUM = "spectrum";
    private static final List<String> HEADLINES = List.of(
            "kinetic_energy",
            "dissipation",
            "power_input",
            "modelled_share",
            "u_rms",
            "re_lambda",
            "taylor_microscale",
            "kolmogorov_length",
            "turnover_time",
            "cutoff",
            "spectrum_slope",
            "cutoff_ratio");

    @Override
    public String name() {
        return "box";
    }

    @Override
    public Sums sums(Partition partition, int rank) {
        return Sums.whole(name(), new Batches(structureAt(box.dimension())));
    }

    /** The transforms and the half-element samples, and as much again in messages. */
    @Override
    public double bytes(RankShare share) {
        int d = box.dimension();
        return share.vectors((d + 1 + (d + 2.0) * (1 << d) / share.fields()) * Math.min(2, share.ranks()));
    }

    @Override
    public Sampler sampler(RunContext run) {
        return new BoxSampler(run.domain(), box, flow);
    }

    private int structureAt(int direction) {
        return SHELLS
                + box.shells()
                + IntStream.range(0, direction).map(d -> 2 * box.axis(d).size()).sum();
    }

    /** The kinetic energy without that of the mean flow. */
    private double fluctuation(double[] mean) {
        return Arrays.stream(mean, SHELLS + 1, SHELLS + box.shells()).sum();
    }

    /** The inverse of the turnover time K/(2ε) of Bazilevs et al. (2007). */
    private double turnoverRate(double[] mean) {
        return mean[DISSIPATION] > 0 ? 2 * mean[DISSIPATION] / fluctuation(mean) : 0;
    }

    @Override
    public List<ToDoubleFunction<double[]>> settling() {
        return List.of(this::fluctuation, mean -> mean[DISSIPATION]);
    }

    @Override
    public double precision(Window window) {
        return window.precision(
                mean -> new double[] {fluctuation(mean), mean[DISSIPATION]}, this::fluctuation, this::turnoverRate);
    }

    @Override
    public Map<String, Object> write(Window window, Sums sums, RunFolder folder, Communicator ranks) {
        StatisticsFile averaged = window.toFile(this::results, this::fluctuation, this::turnoverRate);
        Map<String, Double> scalars = new LinkedHashMap<>(averaged.scalars());
        scalars.put("cutoff", box.cutoffShell() * box.shellWidth());
        if (hasFit()) {
            scalars.put("slope_from", firstFitted() * box.shellWidth());
            scalars.put("slope_to", lastFitted() * box.shellWidth());
        }
        scalars.put("dimension", (double) box.dimension());
        StatisticsFile file = new StatisticsFile(averaged.main(), averaged.tables(), scalars);
        StorageException.onRoot(ranks, () -> {
            file.main().writeCsv(folder.statisticsCsv());
            Objects.requireNonNull(file.tables().get(SPECTRUM)).writeCsv(folder.spectrumCsv());
            file.write(folder.statisticsHdf5());
        });
        // A ratio to a dissipation of zero has no value.
        return Window.headlines(
                file,
                HEADLINES.stream()
                        .filter(name -> Double.isFinite(scalars.getOrDefault(name, Double.NaN)))
                        .toList());
    }

    private Map<String, double[]> results(double[] mean) {
        Map<String, double[]> results = new LinkedHashMap<>();
        scalars(mean).forEach((name, value) -> results.put(Window.SCALARS + "/" + name, new double[] {value}));
        addSpectrum(mean, results);
        int[] likeX = box.directions()
                .filter(d -> box.axis(d).size() == box.axis(0).size()
                        && Math.abs(box.axis(d).spacing() / box.axis(0).spacing() - 1) < 1e-9)
                .toArray();
        addStructure(Window.MAIN, likeX, mean, results);
        box.directions().forEach(d -> addStructure("structure_" + "xyz".charAt(d), new int[] {d}, mean, results));
        return results;
    }

    private Map<String, Double> scalars(double[] mean) {
        int d = box.dimension();
        double dissipation = mean[DISSIPATION];
        double uRms = Math.sqrt(2 * fluctuation(mean) / d);
        Map<String, Double> scalars = new LinkedHashMap<>();
        scalars.put("kinetic_energy", mean[SHELLS] + fluctuation(mean));
        scalars.put("dissipation", dissipation);
        scalars.put("power_input", mean[POWER]);
        scalars.put("modelled_share", 1 - mean[VISCOUS] / dissipation);
        scalars.put("u_rms", uRms);
        scalars.put("turnover_time", 1 / turnoverRate(mean));
        double viscosity = flow.viscosity();
        if (viscosity > 0) {
            // Isotropy gives ε = d (d + 2) ν u′² / λ² in d dimensions.
            double microscale = uRms * Math.sqrt(d * (d + 2) * viscosity / dissipation);
            scalars.put("taylor_microscale", microscale);
            scalars.put("re_lambda", uRms * microscale / viscosity);
            scalars.put("kolmogorov_length", Math.pow(Math.pow(viscosity, 3) / dissipation, 0.25));
        }
        if (hasFit()) {
            scalars.put("spectrum_slope", slope(mean));
            scalars.put("cutoff_ratio", cutoffRatio(mean));
        }
        return scalars;
    }

    private int firstFitted() {
        return box.shell(Index.of(d -> forcedModes - 1)) + 1;
    }

    private int lastFitted() {
        return box.cutoffShell() / 2;
    }

    private boolean hasFit() {
        return lastFitted() - firstFitted() >= 2;
    }

    private IntStream fitted() {
        return IntStream.rangeClosed(firstFitted(), lastFitted());
    }

    /** The least-squares slope of log E against log k. */
    private double slope(double[] mean) {
        if (!fitted().allMatch(s -> mean[SHELLS + s] > ROUND_OFF * fluctuation(mean))) {
            return Double.NaN;
        }
        double centre = fitted().mapToDouble(Math::log).average().orElseThrow();
        return fitted().mapToDouble(s -> (Math.log(s) - centre) * Math.log(mean[SHELLS + s]))
                        .sum()
                / fitted().mapToDouble(s -> Math.pow(Math.log(s) - centre, 2)).sum();
    }

    /** The peak of E k^(5/3) in the last quarter of the shells up to the cut-off, over its mean in the fitted ones. */
    private double cutoffRatio(double[] mean) {
        IntToDoubleFunction level = s -> mean[SHELLS + s] * Math.pow(s, 5.0 / 3);
        double peak = IntStream.rangeClosed(3 * box.cutoffShell() / 4 + 1, box.cutoffShell())
                .mapToDouble(level)
                .max()
                .orElseThrow();
        return Double.isNaN(slope(mean))
                ? Double.NaN
                : peak / fitted().mapToDouble(level).average().orElseThrow();
    }

    private void addSpectrum(double[] mean, Map<String, double[]> results) {
        double width = box.shellWidth();
        Columns columns = new Columns(SPECTRUM, box.shells(), results);
        columns.add("k", s -> s * width);
        columns.add("energy", s -> mean[SHELLS + s]);
        columns.add("density", s -> mean[SHELLS + s] / width);
        columns.add(
                "compensated",
                s -> mean[SHELLS + s] / width * Math.pow(s * width, 5.0 / 3) / Math.pow(scale(mean), 2.0 / 3));
    }

    /** The mean over some directions that have the same points. */
    private void addStructure(String table, int[] directions, double[] mean, Map<String, double[]> results) {
        int size = box.axis(directions[0]).size();
        int[] starts = Arrays.stream(directions).map(this::structureAt).toArray();
        IntToDoubleFunction r = i -> (i + 1) * box.axis(directions[0]).spacing() / 2;
        IntToDoubleFunction s2 =
                i -> Arrays.stream(starts).mapToDouble(at -> mean[at + i]).sum() / starts.length;
        IntToDoubleFunction s3 = i -> s2.applyAsDouble(size + i);
        Columns columns = new Columns(table, size, results);
        columns.add("r", r);
        columns.add("s2", s2);
        columns.add("s3", s3);
        columns.add("s2_compensated", i -> s2.applyAsDouble(i) / Math.pow(scale(mean) * r.applyAsDouble(i), 2.0 / 3));
        columns.add("s3_compensated", i -> -s3.applyAsDouble(i) / (scale(mean) * r.applyAsDouble(i)));
    }

    /** The ε of Kolmogorov's scaling, which has no meaning where nothing dissipates. */
    private static double scale(double[] mean) {
        return mean[DISSIPATION] > 0 ? mean[DISSIPATION] : Double.NaN;
    }

    private record Columns(String table, int rows, Map<String, double[]> results) {
        void add(String name, IntToDoubleFunction value) {
            results.put(
                    table + "/" + name,
                    IntStream.range(0, rows).mapToDouble(value).toArray());
        }
    }
}
