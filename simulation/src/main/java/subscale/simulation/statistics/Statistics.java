package subscale.simulation.statistics;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import subscale.core.analysis.Batches;
import subscale.core.solve.time.State;
import subscale.io.casefile.sections.StatisticsSection;
import subscale.io.casefile.sections.TimeSection;
import subscale.io.checkpoint.Checkpoint;
import subscale.io.checkpoint.LatticeArray;
import subscale.io.hdf5.StorageException;
import subscale.io.output.RunFolder;
import subscale.parallel.comm.Communicator;
import subscale.simulation.observe.Observer;
import subscale.simulation.observe.RunContext;
import subscale.simulation.observe.TimeLevel;

/** Samples a flow as it runs, and writes its statistics. A steady solve is sampled once, at its end. */
public final class Statistics implements Observer {
    private static final String SCHEDULE = ".sampling";

    /** The files are kept this fresh, for a report on a run still going. Counts that must repeat can put that off. */
    private static final double REFRESH_SECONDS = Integer.getInteger("subscale.refresh", 60);

    private final StatisticsSection settings;
    private final TimeSection time;
    private final Communicator ranks;
    private final RunFolder folder;
    private final Consumer<String> log;
    private final LeadAveraging lead;
    private final Tally tally;
    private final Map<Sampler, Batches> samplers = new LinkedHashMap<>();
    private long nextStep;
    private double precision = Double.POSITIVE_INFINITY;
    private long writtenAt = System.nanoTime();

    /** Collective. */
    public Statistics(
            RunContext run, StatisticsSection settings, TimeSection time, LeadAveraging lead, List<Averaging> others) {
        this.settings = settings;
        this.time = time;
        this.lead = lead;
        ranks = run.domain().ranks();
        folder = run.folder();
        log = run.log();
        tally = new Tally(lead, others, run.domain().partition(), ranks.rank());
        tally.parts().forEach((part, sums) -> samplers.put(part.sampler(run), sums.batches()));
    }

    private Window window() {
        return tally.window(time.steady() ? OptionalDouble.of(0) : settings.start(), Double.POSITIVE_INFINITY);
    }

    @Override
    public void afterStep(TimeLevel level) {
        State state = level.state();
        if (time.steady()
                || (tally.leading().count() == 0
                        && !level.hasReached(settings.start().orElse(0)))) {
            return;
        }
        // Weighting by the interval keeps the mean a time mean when the step varies.
        double step = state.step() > 0
                ? state.dt()
                : time.control().next(state, level.measured().crossingRate()).dt();
        double dt = step > 0 ? step : 1;
        samplers.keySet().forEach(sampler -> sampler.follow(level, dt));
        if (state.step() < nextStep) {
            return;
        }
        nextStep = state.step() + settings.everySteps();
        sample(level, dt * settings.everySteps());
        if (tally.leading().isLastComplete() && settings.precision().isPresent()) {
            precision = lead.precision(window());
        }
        if (ranks.max((System.nanoTime() - writtenAt) / 1e9) > REFRESH_SECONDS && !window().isEmpty()) {
            try {
                tally.write(window(), false, folder, ranks, log);
                writtenAt = System.nanoTime();
            } catch (StorageException e) {
                // If the folder has just been removed, it is back at the next sample.
                if (!e.isMissing()) {
                    throw e;
                }
            }
        }
    }

    private void sample(TimeLevel level, double interval) {
        samplers.forEach(
                (sampler, batches) -> batches.add(level.state().time(), sampler.weight(interval), sampler.take(level)));
    }

    @Override
    public boolean hasSeenEnough() {
        return precision <= settings.precision().orElse(-1);
    }

    @Override
    public void report(TimeLevel level, Map<String, Object> results) {
        if (time.steady() && level.isSolved()) {
            samplers.keySet().forEach(sampler -> sampler.follow(level, 1));
            sample(level, 1);
        }
        Window window = window();
        if (!window.isEmpty()) {
            results.put("statistics", tally.write(window, true, folder, ranks, log));
        } else if (!time.steady()) {
            log.accept("The run has not reached statistics.start = "
                    + settings.start().orElse(0) + ", so there are no statistics.");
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
        if (tally.leading().count() > 0) {
            parts.put(lead.name() + SCHEDULE, new double[] {(double) nextStep, precision});
            tally.parts().values().forEach(sums -> sums.save(parts));
            samplers.keySet().forEach(sampler -> sampler.save(parts));
        }
    }

    @Override
    public List<LatticeArray> arraysToSave() {
        return tally.parts().values().stream()
                .flatMap(sums -> sums.arraysToSave().stream())
                .toList();
    }

    @Override
    public void restore(Checkpoint checkpoint) {
        Map<String, double[]> parts = checkpoint.header().parts();
        double[] schedule = parts.get(lead.name() + SCHEDULE);
        if (schedule != null) {
            nextStep = (long) schedule[0];
            precision = schedule[1];
            tally.restore(checkpoint, log);
            samplers.keySet().forEach(sampler -> sampler.restore(parts));
        }
    }
}
