package subscale.simulation.duct;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import subscale.core.analysis.Batches;
import subscale.core.physics.Duct;
import subscale.io.casefile.sections.StatisticsSection;
import subscale.io.hdf5.StorageException;
import subscale.io.output.RunFolder;
import subscale.io.output.StatisticsFile;
import subscale.parallel.comm.Communicator;
import subscale.parallel.operator.Domain;
import subscale.parallel.partition.Partition;
import subscale.simulation.observe.RunContext;
import subscale.simulation.observe.TimeLevel;
import subscale.simulation.setup.Setup;
import subscale.simulation.statistics.LeadAveraging;
import subscale.simulation.statistics.Sampler;
import subscale.simulation.statistics.Sums;
import subscale.simulation.statistics.Window;

/** The statistics of a channel or a pipe. */
public final class DuctStatistics implements LeadAveraging {
    private static final List<String> HEADLINES = List.of(
            "re_tau",
            "u_tau",
            "bulk_velocity",
            "bulk_velocity_plus",
            "skin_friction",
            "friction_factor",
            "re_bulk",
            "stress_imbalance",
            "modelled_share",
            "nusselt",
            "scalar_wall_flux",
            "scalar_tau",
            "scalar_bulk_plus");

    private final Setup setup;
    private final DuctLayout layout;
    private final Optional<ScalarStatistics> scalar;

    public DuctStatistics(Setup setup, StatisticsSection settings) {
        this.setup = setup;
        layout = setup.symmetry()
                .duct()
                .flatMap(Duct::pipe)
                .<DuctLayout>map(pipe -> new PipeLayout(setup, pipe))
                .orElseGet(() -> new ChannelLayout(setup, settings));
        scalar = ScalarStatistics.of(layout);
    }

    @Override
    public String name() {
        return "channel";
    }

    @Override
    public Sums sums(Partition partition, int rank) {
        return Sums.whole(name(), new Batches(length()));
    }

    private int length() {
        return layout.length() + scalar.map(ScalarStatistics::length).orElse(0);
    }

    @Override
    public Sampler sampler(RunContext run) {
        Domain domain = run.domain();
        BiFunction<TimeLevel, double[], double[]> sampler = layout.sampler(domain);
        Optional<BiFunction<TimeLevel, double[], double[]>> ofScalar = scalar.map(some -> some.sampler(domain));
        return level -> {
            double[] values = level.state().values().clone();
            domain.removeMean(values, setup.flow().pressure().first());
            scalar.ifPresent(some -> some.removeDrift(domain, values));
            double[] sample = sampler.apply(level, values);
            domain.ranks().sum(sample);
            sample[DuctLayout.SHEAR] = level.measured().wallShear();
            sample[DuctLayout.BULK] = domain.mean(values, layout.duct().direction());
            return DoubleStream.concat(
                            Arrays.stream(sample),
                            ofScalar.stream().flatMapToDouble(more -> Arrays.stream(more.apply(level, values))))
                    .toArray();
        };
    }

    @Override
    public List<ToDoubleFunction<double[]>> settling() {
        List<ToDoubleFunction<double[]>> settling = new ArrayList<>(
                List.of(mean -> mean[DuctLayout.SHEAR], mean -> mean[DuctLayout.BULK], mean -> Arrays.stream(
                                layout.profile(mean, KnotMoment.V2))
                        .sum()));
        IntStream.range(layout.length(), length()).forEach(at -> settling.add(mean -> mean[at]));
        return settling;
    }

    /** That of the skin friction and the mean velocity. */
    @Override
    public double precision(Window window) {
        return window.precision(this::judged, WallUnits::skinFriction, this::turnoverRate);
    }

    private double[] judged(double[] mean) {
        double uTau = new WallUnits(layout, mean).uTau;
        return DoubleStream.concat(
                        DoubleStream.of(WallUnits.skinFriction(mean)),
                        Arrays.stream(layout.profile(mean, KnotMoment.U))
                                .skip(1)
                                .map(value -> value / uTau))
                .toArray();
    }

    private double turnoverRate(double[] mean) {
        return new WallUnits(layout, mean).uTau / layout.duct().halfWidth();
    }

    private Map<String, double[]> results(double[] mean) {
        WallUnits units = new WallUnits(layout, mean);
        layout.addResults(units);
        scalar.ifPresent(some -> some.addResults(units));
        return units.results;
    }

    @Override
    public Map<String, Object> write(Window window, Sums sums, RunFolder folder, Communicator ranks) {
        Map<String, Object> headlines = new LinkedHashMap<>();
        StorageException.onRoot(ranks, () -> {
            StatisticsFile file = window.toFile(this::results, WallUnits::skinFriction, this::turnoverRate);
            file.main().writeCsv(folder.statisticsCsv());
            file.write(folder.statisticsHdf5());
            headlines.putAll(Window.headlines(file, HEADLINES));
        });
        return headlines;
    }
}
