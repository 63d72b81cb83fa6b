package subscale.launcher.duct;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import subscale.core.analysis.Batches;
import subscale.core.solve.State;
import subscale.io.BadInputException;
import subscale.io.casefile.StatisticsSection;
import subscale.io.hdf5.StorageException;
import subscale.io.output.RunFolder;
import subscale.io.output.StatisticsFile;
import subscale.launcher.observe.Moment;
import subscale.launcher.observe.Observer;
import subscale.launcher.setup.Setup;
import subscale.parallel.operator.Domain;

/** Samples a channel or a pipe as it runs, and writes its statistics. */
public final class DuctStatistics implements Observer {
    private static final String BATCHES = "channel.batches";
    private static final String SCHEDULE = "channel.sampling";
    /** The files are kept this fresh, for a report on a run still going. */
    private static final double REFRESH_SECONDS = 60;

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
            "drift",
            "start",
            "end",
            "samples",
            "turnovers");

    private final Setup setup;
    private final boolean writes;
    private final StatisticsSection settings;
    private final RunFolder folder;
    private final Consumer<String> log;
    private final Layout layout;
    private final Domain domain;
    private final BiFunction<Moment, double[], double[]> sampler;
    private final Batches batches;
    private long nextStep;
    private double precision = Double.POSITIVE_INFINITY;
    private long writtenAt = System.nanoTime();

    public DuctStatistics(Setup setup, Domain domain, RunFolder folder, Consumer<String> log) {
        this.setup = setup;
        this.folder = folder;
        this.log = log;
        writes = domain.ranks().isRoot();
        settings = setup.input().statistics().orElseThrow();
        layout = Layout.of(setup);
        sampler = layout.sampler(domain);
        this.domain = domain;
        batches = new Batches(layout.length());
    }

    /**
     * Averages a run's stored batches anew, from a start or else from the end of the transient, and returns the
     * results.
     */
    public static Map<String, Double> reaverage(Setup setup, RunFolder folder, OptionalDouble start, double end) {
        Layout layout = Layout.of(setup);
        Batches batches = new Batches(layout.length());
        try {
            batches.restore(Objects.requireNonNull(StatisticsFile.read(folder.statisticsHdf5())
                            .tables()
                            .get(Average.BATCHES))
                    .column(Average.SUMS));
        } catch (StorageException | IllegalArgumentException e) {
            throw new BadInputException(
                    "The batches of " + folder.statisticsHdf5() + " cannot be used: " + e.getMessage(), e);
        }
        Average average = Average.of(layout, batches, start, end);
        if (average.window().count() == 0) {
            throw new BadInputException("No batch of samples lies in that window. The run has samples from time "
                    + batches.start(0) + " to " + batches.end() + ".");
        }
        return write(average, folder);
    }

    private static Map<String, Double> write(Average average, RunFolder folder) {
        StatisticsFile file = average.toFile();
        file.main().writeCsv(folder.statisticsCsv());
        file.write(folder.statisticsHdf5());
        Map<String, Double> headlines = new LinkedHashMap<>();
        HEADLINES.stream()
                .flatMap(name -> Stream.of(name, name + Batches.ERROR))
                .filter(file.scalars()::containsKey)
                .forEach(name -> headlines.put(name, file.scalars().getOrDefault(name, Double.NaN)));
        return headlines;
    }

    private double[] sample(Moment moment) {
        double[] values = moment.state().values().clone();
        domain.removeMean(values, setup.flow().pressure().first());
        double[] sample = sampler.apply(moment, values);
        domain.ranks().sum(sample);
        sample[Layout.SHEAR] = moment.measured().wallShear();
        sample[Layout.BULK] = domain.mean(values, setup.duct().orElseThrow().direction());
        return sample;
    }

    private Average average() {
        return Average.of(layout, batches, settings.start(), Double.POSITIVE_INFINITY);
    }

    @Override
    public void afterStep(Moment moment) {
        State state = moment.state();
        if (state.step() < nextStep
                || (batches.count() == 0 && !moment.hasReached(settings.start().orElse(0)))) {
            return;
        }
        nextStep = state.step() + settings.everySteps();
        // Weighting by the interval keeps the mean a time mean when the step varies.
        double dt = state.step() > 0
                ? state.dt()
                : setup.stepControl()
                        .next(state, moment.measured().crossingRate())
                        .dt();
        boolean completed = batches.add(state.time(), (dt > 0 ? dt : 1) * settings.everySteps(), sample(moment));
        if (completed && settings.precision().isPresent()) {
            precision = average().precision();
        }
        if (writes
                && (System.nanoTime() - writtenAt) / 1e9 > REFRESH_SECONDS
                && average().window().count() > 0) {
            write(average(), folder);
            writtenAt = System.nanoTime();
        }
    }

    @Override
    public boolean hasSeenEnough() {
        return precision <= settings.precision().orElse(-1);
    }

    @Override
    public void report(Moment moment, Map<String, Object> results) {
        Average average = average();
        if (average.window().count() == 0) {
            log.accept("The run has not reached statistics.start = "
                    + settings.start().orElse(0) + ", so there are no statistics.");
        } else if (writes) {
            results.put("statistics", write(average, folder));
        }
        if (!average.settled()) {
            log.accept("The transient has not ended, so the statistics are those of the second half of the run.");
        }
        settings.precision()
                .ifPresent(wanted -> log.accept("The statistics have " + (hasSeenEnough() ? "" : "not ")
                        + "reached statistics.precision = " + wanted + "."));
    }

    @Override
    public void save(Map<String, double[]> parts) {
        if (batches.count() > 0) {
            parts.put(SCHEDULE, new double[] {(double) nextStep, precision});
            parts.put(BATCHES, batches.saved());
        }
    }

    @Override
    public void restore(Map<String, double[]> parts) {
        double[] schedule = parts.get(SCHEDULE);
        if (schedule != null) {
            nextStep = (long) schedule[0];
            precision = schedule[1];
            batches.restore(Objects.requireNonNull(parts.get(BATCHES)));
        }
    }
}
