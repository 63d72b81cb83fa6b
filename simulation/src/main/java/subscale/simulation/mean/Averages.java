package subscale.simulation.mean;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import subscale.core.analysis.Batches;
import subscale.core.solve.Phases;
import subscale.core.solve.time.State;
import subscale.core.solve.time.StepControl;
import subscale.io.casefile.sections.OutputSection;
import subscale.io.casefile.sections.Sampling;
import subscale.io.checkpoint.Checkpoint;
import subscale.io.checkpoint.LatticeArray;
import subscale.io.hdf5.StorageException;
import subscale.parallel.comm.Communicator;
import subscale.simulation.observe.Observer;
import subscale.simulation.observe.ObserverPlan;
import subscale.simulation.observe.PointValues;
import subscale.simulation.observe.RunContext;
import subscale.simulation.observe.TimeLevel;
import subscale.simulation.setup.Setup;
import subscale.simulation.statistics.Averaging;
import subscale.simulation.statistics.Sampler;
import subscale.simulation.statistics.Sums;

/**
 * Writes {@code lines/} and {@code mean/}: the last values along the lines, and averages of every step over time alone.
 */
public final class Averages implements Observer {
    private static final String START = "averages.start";

    private final RunContext run;
    private final Communicator ranks;
    private final Map<String, MeanLine> lines = new LinkedHashMap<>();
    private final Map<String, PointValues> points = new HashMap<>();
    private final Optional<MeanFields> fields;
    private final Map<Averaging, Sums> sums = new LinkedHashMap<>();
    private final Map<Averaging, Sampler> samplers = new LinkedHashMap<>();

    /** Infinite if nothing is averaged. */
    private double start;

    public static ObserverPlan plan(Sampling sampling, OutputSection output) {
        Function<Setup, Optional<MeanFields>> fields = setup -> sampling.averages()
                .filter(Sampling.Averages::fields)
                .map(unused -> MeanFields.ofAverages(setup, output.samplesPerElement()));
        return sampling.lines().isEmpty() && sampling.averages().isEmpty()
                ? ObserverPlan.NONE
                : new ObserverPlan(
                        Phases.Phase.STATISTICS,
                        run -> List.of(new Averages(run, sampling, fields.apply(run.setup()))),
                        (setup, share) -> fields.apply(setup)
                                .map(some -> some.bytes(share))
                                .orElse(0.0));
    }

    private Averages(RunContext run, Sampling sampling, Optional<MeanFields> fields) {
        this.run = run;
        this.fields = fields;
        ranks = run.domain().ranks();
        start = sampling.averages().map(Sampling.Averages::start).orElse(Double.POSITIVE_INFINITY);
        sampling.lines().forEach((name, typed) -> {
            MeanLine mean = MeanLine.ofAverages(name, typed, run.setup());
            Sampling.Line line = mean.line();
            if (!line.equals(typed)) {
                run.log()
                        .accept("The line " + name + " is clipped to the domain: from " + line.from() + " to "
                                + line.to() + ".");
            }
            lines.put(name, mean);
            points.put(name, new PointValues(run, line.points()));
        });
        if (sampling.averages().isPresent()) {
            Stream.<Averaging>concat(lines.values().stream(), fields.stream())
                    .flatMap(Averaging::withCompanions)
                    .forEach(part -> {
                        sums.put(part, part.sums(run.domain().partition(), ranks.rank()));
                        samplers.put(part, part.sampler(run));
                    });
        }
    }

    private Sums sums(Averaging part) {
        return Objects.requireNonNull(sums.get(part));
    }

    /** The length of the part of the last step that lies in the window. */
    private double weight(State state) {
        double inside = Math.min(state.dt(), state.time() - start);
        return inside > StepControl.SLACK * state.dt() ? inside : 0;
    }

    @Override
    public void afterStep(TimeLevel level) {
        double weight = weight(level.state());
        if (weight > 0) {
            samplers.forEach(
                    (part, sampler) -> sums(part).batches().add(level.state().time(), weight, sampler.take(level)));
        }
    }

    @Override
    public void report(TimeLevel level, Map<String, Object> results) {
        State state = level.state();
        if (weight(state) > 0) {
            Map<String, Double> span = new LinkedHashMap<>();
            span.put("start", start);
            span.put("end", state.time());
            results.put("averages", span);
        } else if (Double.isFinite(start)) {
            run.log().accept("The run has not passed " + START + " = " + start + ", so there are no averages.");
        }
        lines.forEach((name, line) ->
                write(name, line, Objects.requireNonNull(points.get(name)).at(state)));
        fields.filter(this::hasSamples)
                .ifPresent(some -> some.writeSnapshot(
                        sums(some).batches(),
                        companions(some),
                        sums(some).spreadOver(),
                        state.step(),
                        run.folder(),
                        ranks));
    }

    private boolean hasSamples(Averaging part) {
        return sums.containsKey(part) && sums(part).batches().count() > 0;
    }

    private Map<Averaging, Batches> companions(Averaging part) {
        return part.companions().stream()
                .filter(this::hasSamples)
                .collect(Collectors.toMap(
                        companion -> companion, companion -> sums(companion).batches()));
    }

    private void write(String name, MeanLine line, double[] last) {
        Map<String, double[]> columns = line.places();
        List<String> names = PointValues.names(run.setup());
        names.forEach(field -> columns.put(
                field, Columns.of(line.line().count(), i -> last[i * names.size() + names.indexOf(field)])));
        if (hasSamples(line)) {
            columns.putAll(line.estimates(
                    sums(line).batches(), companions(line), sums(line).spreadOver(), ranks));
        }
        StorageException.onRoot(ranks, () -> run.folder().writeLine(name, Columns.table(columns)));
    }

    @Override
    public void save(Map<String, double[]> parts) {
        if (Double.isFinite(start)) {
            parts.put(START, new double[] {start});
        }
        sums.values().forEach(some -> some.save(parts));
    }

    @Override
    public List<LatticeArray> arraysToSave() {
        return sums.values().stream()
                .flatMap(some -> some.arraysToSave().stream())
                .toList();
    }

    @Override
    public void restore(Checkpoint checkpoint) {
        double time = checkpoint.header().time();
        double saved = checkpoint.header().parts().getOrDefault(START, new double[] {time})[0];
        if (saved < time) {
            start = saved;
        } else if (start < time) {
            run.log().accept("The run is already past " + START + ", so the averages begin at time " + time + ".");
            start = time;
        }
        sums.values().forEach(some -> some.restore(checkpoint));
        sums.keySet().stream()
                .flatMap(part -> part instanceof MeanFormula formula && start < time && !hasSamples(part)
                        ? Stream.of(formula.quantity().name())
                        : Stream.empty())
                .distinct()
                .forEach(name -> run.log()
                        .accept("The formula " + name + " is new or changed, so its averages begin at time " + time
                                + "."));
        lines.forEach((name, line) -> Optional.ofNullable(sums.get(line))
                .ifPresent(some -> ReleasedAverages.restoreLine(checkpoint, name, line, some)));
        fields.ifPresent(some -> ReleasedAverages.restoreFields(checkpoint, sums(some)));
    }
}
