package subscale.launcher.duct;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import subscale.io.output.RunFolder;
import subscale.io.output.StatisticsFile;
import subscale.launcher.observe.Moment;
import subscale.launcher.setup.Setup;
import subscale.launcher.statistics.Averaging;
import subscale.launcher.statistics.Window;
import subscale.parallel.operator.Domain;

/** The statistics of a channel or a pipe. */
public final class DuctStatistics implements Averaging {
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
    private final Layout layout;
    private final Optional<ScalarStatistics> scalar;

    public DuctStatistics(Setup setup) {
        this.setup = setup;
        layout = Layout.of(setup);
        scalar = ScalarStatistics.of(layout);
    }

    @Override
    public String name() {
        return "channel";
    }

    @Override
    public int length() {
        return layout.length() + scalar.map(ScalarStatistics::length).orElse(0);
    }

    @Override
    public Function<Moment, double[]> sampler(Domain domain) {
        BiFunction<Moment, double[], double[]> sampler = layout.sampler(domain);
        Optional<BiFunction<Moment, double[], double[]>> ofScalar = scalar.map(some -> some.sampler(domain));
        return moment -> {
            double[] values = moment.state().values().clone();
            domain.removeMean(values, setup.flow().pressure().first());
            scalar.ifPresent(some -> some.removeDrift(domain, values));
            double[] sample = sampler.apply(moment, values);
            domain.ranks().sum(sample);
            sample[Layout.SHEAR] = moment.measured().wallShear();
            sample[Layout.BULK] = domain.mean(values, setup.duct().orElseThrow().direction());
            return DoubleStream.concat(
                            Arrays.stream(sample),
                            ofScalar.stream().flatMapToDouble(more -> Arrays.stream(more.apply(moment, values))))
                    .toArray();
        };
    }

    @Override
    public List<ToDoubleFunction<double[]>> settling() {
        List<ToDoubleFunction<double[]>> settling =
                new ArrayList<>(List.of(mean -> mean[Layout.SHEAR], mean -> mean[Layout.BULK], mean -> Arrays.stream(
                                layout.profile(mean, AtKnots.V2))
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
                        Arrays.stream(layout.profile(mean, AtKnots.U)).skip(1).map(value -> value / uTau))
                .toArray();
    }

    private double turnoverRate(double[] mean) {
        return new WallUnits(layout, mean).uTau / layout.halfWidth();
    }

    private Map<String, double[]> results(double[] mean) {
        WallUnits units = new WallUnits(layout, mean);
        layout.addResults(units);
        scalar.ifPresent(some -> some.addResults(units));
        return units.results;
    }

    @Override
    public Map<String, Double> write(Window window, RunFolder folder) {
        StatisticsFile file = window.toFile(this::results, WallUnits::skinFriction, this::turnoverRate);
        file.main().writeCsv(folder.statisticsCsv());
        file.write(folder.statisticsHdf5());
        return Window.headlines(file, HEADLINES);
    }
}
