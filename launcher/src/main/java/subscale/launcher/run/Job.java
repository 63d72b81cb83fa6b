package subscale.launcher.run;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import subscale.core.solve.Phases;
import subscale.core.solve.RunFailedException;
import subscale.core.solve.State;
import subscale.io.casefile.Case;
import subscale.io.output.RunFolder;
import subscale.io.output.Summary;
import subscale.launcher.observe.ChannelStatistics;
import subscale.launcher.observe.ErrorNorms;
import subscale.launcher.observe.FieldOutput;
import subscale.launcher.observe.HistoryRows;
import subscale.launcher.observe.Moment;
import subscale.launcher.observe.Observer;
import subscale.launcher.setup.InitialFields;
import subscale.launcher.setup.Plan;
import subscale.launcher.setup.Setup;
import subscale.parallel.comm.Communicator;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.Domain;

/** One case on a set of ranks: wires the parts together, runs them and writes the summary. */
public final class Job {
    private final Setup setup;
    private final Communicator ranks;
    private final RunFolder folder;
    private final Console console;
    private final Phases phases;
    private final Map<Observer, Phases.Phase> observers = new LinkedHashMap<>();

    private Job(Setup setup, Communicator ranks, RunFolder folder, Console console, Phases phases) {
        this.setup = setup;
        this.ranks = ranks;
        this.folder = folder;
        this.console = console;
        this.phases = phases;
    }

    /** Validates a case for a number of ranks and describes the run, without allocating any field. */
    public static String check(Case input, int ranks) {
        return new Plan(Setup.of(input), ranks).describe();
    }

    /** Runs a case, and on rank 0 returns the entries of {@code summary.json}. Collective. */
    public static Map<String, Object> run(
            Case input, Path output, boolean overwrite, Communicator ranks, Console console) {
        Phases phases = new Phases();
        Setup setup = Setup.of(input);
        Plan plan = new Plan(setup, ranks.size());
        RunFolder folder = RunFolder.create(ranks, output, overwrite);
        if (ranks.isRoot()) {
            folder.writeCase(input.toToml());
        }
        console.copyTo(folder.log());
        console.message("Subscale " + Version.NUMBER + "\n" + plan.describe() + "\nOutput     " + output);
        return new Job(setup, ranks, folder, console, phases).run();
    }

    private Map<String, Object> run() {
        Domain domain = new Domain(ranks, setup.mesh(), setup.fields(), setup.backend());
        DistributedEquations equations = new DistributedEquations(domain, setup.problem());
        State state = new State(InitialFields.of(setup, equations));
        TimeLoop loop = new TimeLoop(setup, equations, phases, console);
        Map<String, Object> results = new LinkedHashMap<>();
        try {
            watch(domain);
            Moment last = loop.run(state, moment -> notify(observer -> observer.afterStep(moment)));
            notify(observer -> observer.atEnd(last, results));
        } catch (RunFailedException failure) {
            summarise("failed", state, Map.of("error", String.valueOf(failure.getMessage())));
            throw failure;
        } finally {
            observers.keySet().forEach(Observer::close);
        }
        Map<String, Object> summary = summarise("finished", state, results);
        console.message(
                Headlines.of(state, results, Arrays.stream(phases.seconds()).sum()));
        return summary;
    }

    private void watch(Domain domain) {
        if (ranks.isRoot()) {
            observers.put(new HistoryRows(folder.history()), Phases.Phase.OUTPUT);
        }
        observers.put(new ErrorNorms(setup, domain), Phases.Phase.DIAGNOSTICS);
        if (setup.input().statistics().isPresent()) {
            observers.put(new ChannelStatistics(setup, domain, folder, console::message), Phases.Phase.STATISTICS);
        }
        if (setup.input().output().fields()) {
            observers.put(new FieldOutput(setup, domain, folder, console::message), Phases.Phase.OUTPUT);
        }
    }

    private void notify(Consumer<Observer> event) {
        observers.forEach((observer, phase) -> {
            phases.enter(phase);
            event.accept(observer);
        });
    }

    /** Collective, so that no rank ends the job before the summary is on disk. */
    private Map<String, Object> summarise(String status, State state, Map<String, Object> results) {
        Map<String, Object> summary = new LinkedHashMap<>();
        summary.put("status", status);
        summary.put("version", Version.NUMBER);
        summary.put("title", setup.input().title());
        summary.put("steps", state.step());
        summary.put("time", state.time());
        summary.put("ranks", ranks.size());
        summary.put("unknowns", setup.unknowns());
        summary.put("preconditioner", setup.strategy().name().toLowerCase(Locale.ROOT));
        summary.put("kernels", setup.backend().name().toLowerCase(Locale.ROOT));
        summary.put("timings", timings());
        summary.put("peak_memory_bytes", ranks.max(Memory.peak()));
        summary.putAll(results);
        if (ranks.isRoot()) {
            Summary.write(folder.summary(), summary);
        }
        ranks.barrier();
        return summary;
    }

    /** Seconds by phase, as the mean over the ranks. */
    private Map<String, Double> timings() {
        double[] seconds = phases.seconds();
        ranks.sum(seconds);
        Map<String, Double> timings = new LinkedHashMap<>();
        Phases.Phase[] all = Phases.Phase.values();
        for (int i = 0; i < all.length; i++) {
            timings.put(all[i].name().toLowerCase(Locale.ROOT), seconds[i] / ranks.size());
        }
        timings.put("total", Arrays.stream(seconds).sum() / ranks.size());
        return timings;
    }
}
