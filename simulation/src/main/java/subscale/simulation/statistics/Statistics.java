package subscale.simulation.statistics;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import subscale.core.analysis.Batches;
import subscale.core.solve.time.State;
import subscale.core.solve.time.StepControl;
import subscale.io.BadInputException;
import subscale.io.casefile.sections.StatisticsSection;
import subscale.io.checkpoint.Checkpoint;
import subscale.io.hdf5.StorageException;
import subscale.io.output.RunFolder;
import subscale.io.output.StatisticsFile;
import subscale.io.output.Table;
import subscale.parallel.comm.SerialCommunicator;
import subscale.simulation.observe.Observer;
import subscale.simulation.observe.RunContext;
import subscale.simulation.observe.TimeLevel;

/** Samples a flow as it runs, and writes its statistics. */
public final class Statistics implements Observer {
    private static final String BATCHES = ".batches";
    private static final String SCHEDULE = ".sampling";

    /** The files are kept this fresh, for a report on a run still going. */
    private static final double REFRESH_SECONDS = 60;

    private final StepControl control;
    private final boolean writes;
    private final StatisticsSection settings;
    private final RunFolder folder;
    private final Consumer<String> log;
    private final Averaging averaging;
    private final Function<TimeLevel, double[]> sampler;
    private final Batches batches;
    private long nextStep;
    private double precision = Double.POSITIVE_INFINITY;
    private long writtenAt = System.nanoTime();

    /** Collective. */
    public Statistics(RunContext run, StatisticsSection settings, Averaging averaging, StepControl control) {
        this.settings = settings;
        this.averaging = averaging;
        this.control = control;
        sampler = averaging.sampler(run.domain());
        writes = run.domain().ranks().isRoot();
        folder = run.folder();
        log = run.log();
        batches = new Batches(averaging.length());
    }

    /**
     * Averages a run's stored batches anew, from a start or else from the end of the transient, and returns the
     * results.
     */
    public static Map<String, Double> reaverage(
            Averaging averaging, RunFolder folder, OptionalDouble start, double end) {
        Batches batches = new Batches(averaging.length());
        try {
            Table stored = StatisticsFile.read(folder.statisticsHdf5()).tables().get(Window.BATCHES);
            if (stored == null) {
                throw new IllegalArgumentException("the file has none");
            }
            batches.restore(stored.column(Window.SUMS));
            if (!StatisticsFile.hasChecksums(folder.statisticsHdf5())) {
                requireAsInCheckpoint(batches, averaging, folder);
            }
        } catch (StorageException | IllegalArgumentException e) {
            throw new BadInputException(
                    "The batches of " + folder.statisticsHdf5() + " cannot be used: " + e.getMessage()
                            + ". Resuming the run writes them again from its checkpoint.",
                    e);
        }
        Window window = Window.of(averaging, batches, start, end);
        if (window.isEmpty()) {
            throw new BadInputException("No batch of samples lies in that window. The run has samples from time "
                    + batches.start(0) + " to " + batches.end() + ".");
        }
        return averaging.write(window, folder);
    }

    /** A file of release 0.1.0 has no checksum, but the checkpoint of the same step holds the same batches. */
    private static void requireAsInCheckpoint(Batches stored, Averaging averaging, RunFolder folder) {
        long[] steps = folder.checkpointSteps();
        Batches saved = new Batches(averaging.length());
        try {
            if (steps.length > 0) {
                saved.restore(Checkpoint.open(new SerialCommunicator(), folder.checkpoint(steps[steps.length - 1]))
                        .header()
                        .parts()
                        .getOrDefault(averaging.name() + BATCHES, new double[0]));
            }
        } catch (StorageException noWitness) {
            return;
        }
        if (saved.count() == stored.count()
                && (saved.end() == stored.end() || !(stored.end() > 0))
                && !Arrays.equals(saved.saved(), stored.saved())) {
            throw StorageException.reading(
                    folder.statisticsHdf5(), "it is damaged: its batches differ from those in the newest checkpoint");
        }
    }

    private Window window() {
        return Window.of(averaging, batches, settings.start(), Double.POSITIVE_INFINITY);
    }

    @Override
    public void afterStep(TimeLevel level) {
        State state = level.state();
        if (state.step() < nextStep
                || (batches.count() == 0 && !level.hasReached(settings.start().orElse(0)))) {
            return;
        }
        nextStep = state.step() + settings.everySteps();
        // Weighting by the interval keeps the mean a time mean when the step varies.
        double dt = state.step() > 0
                ? state.dt()
                : control.next(state, level.measured().crossingRate()).dt();
        boolean completed = batches.add(state.time(), (dt > 0 ? dt : 1) * settings.everySteps(), sampler.apply(level));
        if (completed && settings.precision().isPresent()) {
            precision = averaging.precision(window());
        }
        if (writes && (System.nanoTime() - writtenAt) / 1e9 > REFRESH_SECONDS && !window().isEmpty()) {
            try {
                averaging.write(window(), folder);
                writtenAt = System.nanoTime();
            } catch (StorageException e) {
                // If the folder has just been removed, it is back at the next sample.
                if (!e.isMissing()) {
                    throw e;
                }
            }
        }
    }

    @Override
    public boolean hasSeenEnough() {
        return precision <= settings.precision().orElse(-1);
    }

    @Override
    public void report(TimeLevel level, Map<String, Object> results) {
        Window window = window();
        if (window.isEmpty()) {
            log.accept("The run has not reached statistics.start = "
                    + settings.start().orElse(0) + ", so there are no statistics.");
        } else if (writes) {
            results.put("statistics", averaging.write(window, folder));
        }
        if (!window.settled()) {
            log.accept("The transient has not ended, so the statistics are those of the second half of the run.");
        }
        settings.precision()
                .ifPresent(wanted -> log.accept("The statistics have " + (hasSeenEnough() ? "" : "not ")
                        + "reached statistics.precision = " + wanted + "."));
    }

    @Override
    public void save(Map<String, double[]> parts) {
        if (batches.count() > 0) {
            parts.put(averaging.name() + SCHEDULE, new double[] {(double) nextStep, precision});
            parts.put(averaging.name() + BATCHES, batches.saved());
        }
    }

    @Override
    public void restore(Map<String, double[]> parts) {
        double[] schedule = parts.get(averaging.name() + SCHEDULE);
        if (schedule != null) {
            nextStep = (long) schedule[0];
            precision = schedule[1];
            batches.restore(Objects.requireNonNull(parts.get(averaging.name() + BATCHES)));
        }
    }
}
