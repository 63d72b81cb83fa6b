package subscale.launcher.run;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import subscale.core.solve.Phases;
import subscale.core.solve.RunFailedException;
import subscale.core.solve.State;
import subscale.core.space.PeriodicBox;
import subscale.io.casefile.Case;
import subscale.io.checkpoint.LatticeArray;
import subscale.io.output.FolderLock;
import subscale.io.output.Housekeeping;
import subscale.io.output.RunFolder;
import subscale.io.reference.References;
import subscale.io.report.Report;
import subscale.launcher.observe.Diagnostics;
import subscale.launcher.observe.ErrorNorms;
import subscale.launcher.observe.FieldOutput;
import subscale.launcher.observe.HistoryRows;
import subscale.launcher.observe.Moment;
import subscale.launcher.observe.Observer;
import subscale.launcher.observe.Samplers;
import subscale.launcher.observe.SmallStepWarning;
import subscale.launcher.observe.Walls;
import subscale.launcher.restart.Checkpoints;
import subscale.launcher.restart.SavedPoints;
import subscale.launcher.restart.SavedRun;
import subscale.launcher.setup.InitialFields;
import subscale.launcher.setup.Plan;
import subscale.launcher.setup.Setup;
import subscale.launcher.statistics.Statistics;
import subscale.parallel.comm.Communicator;
import subscale.parallel.comm.CountedCommunicator;
import subscale.parallel.fourier.PowerForcing;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.Domain;

/** One case on a set of ranks: wires the parts together and runs the time loop. */
public final class Job {
    private final Setup setup;
    private final Communicator ranks;
    private final Opening opening;
    private final Console console;
    private final Phases phases;
    private final Supplier<Optional<String>> stop;
    private final DistributedEquations equations;
    private final Optional<Walls> walls;
    private final Stepping stepping;
    private final Checkpoints checkpoints;
    private final Optional<SavedPoints> points;
    private final RunSummary summary;
    private final StepCosts costs;
    private final Map<Observer, Phases.Phase> observers = new LinkedHashMap<>();

    private Job(
            Setup setup,
            Communicator ranks,
            Opening opening,
            Console console,
            Phases phases,
            Supplier<Optional<String>> stop) {
        this.setup = setup;
        this.ranks = ranks;
        this.opening = opening;
        this.console = console;
        this.phases = phases;
        this.stop = stop;
        CountedCommunicator counted = new CountedCommunicator(ranks);
        Domain domain = new Domain(counted, setup.mesh(), setup.fields(), setup.backend());
        costs = new StepCosts(domain, counted, phases);
        equations = new DistributedEquations(domain, setup.problem());
        setup.input()
                .physics()
                .forcing()
                .ifPresent(forcing -> equations.supplement(new PowerForcing(
                        domain, PeriodicBox.of(setup.mesh()).orElseThrow(), forcing.power(), forcing.modes())));
        walls = setup.model().flow().map(flow -> new Walls(setup, equations, opening.folder()));
        stepping = Stepping.of(setup, equations, new Diagnostics(setup, equations, walls), phases, console::message);
        long saved =
                opening.resumed().map(run -> run.checkpoint().header().step()).orElse(-1L);
        checkpoints = new Checkpoints(setup.input(), domain, opening.folder(), saved);
        points = equations.memory().map(memory -> new SavedPoints(memory, domain.space()));
        summary = new RunSummary(setup, ranks, opening.folder().summary(), phases, costs);
    }

    /** Validates a case for a number of ranks and describes the run, without allocating any field. */
    public static String check(Case input, int ranks) {
        References.of(input);
        Plan plan = new Plan(Setup.of(input), ranks);
        return plan.describe() + plan.memoryNote();
    }

    /** Runs a case, and on rank 0 returns the entries of {@code summary.json}. Collective. */
    public static Map<String, Object> run(Case input, RunOptions options, Communicator ranks, Console console) {
        Phases phases = new Phases();
        Supplier<Optional<String>> stop =
                new StopRequests(ranks, RunFolder.at(options.output()).stopFile(), options.wallSeconds());
        Setup setup = Setup.of(input);
        Plan plan = new Plan(setup, ranks.size());
        plan.requireMemory(ranks);
        References references = References.of(input);
        List<String> notes = new ArrayList<>();
        FolderLock lock = FolderLock.acquire(ranks, options.output(), notes::add);
        try (lock) {
            Opening opening = Opening.of(setup, options, ranks, notes::add);
            console.copyTo(opening.folder().log());
            console.message("Subscale " + Version.NUMBER + "\n" + plan.describe() + "\nOutput     " + options.output());
            notes.forEach(console::message);
            if (ranks.isRoot()) {
                references.keepIn(opening.folder());
            }
            Job job = new Job(setup, ranks, opening, console, phases, stop);
            try {
                return job.run();
            } finally {
                job.observers.keySet().forEach(Observer::close);
            }
        }
    }

    private Map<String, Object> run() {
        watch();
        if (ranks.isRoot()) {
            opening.resumed().ifPresent(saved -> new Housekeeping(opening.folder())
                    .rewind(saved.checkpoint().header().step(), console::message));
            opening.folder()
                    .writeCase(
                            setup.input().toStoredToml(), setup.input().mesh().file());
        }
        Moment moment = opening.resumed().map(this::resume).orElseGet(this::start);
        State state = moment.state();
        summary.write("running", state, Map.of());
        Optional<String> reason = stop.get();
        try {
            while (!isOver(moment) && reason.isEmpty() && stepping.stall(moment).isEmpty()) {
                moment = stepping.advance(moment);
                observe(moment);
                reason = stop.get();
            }
        } catch (RunFailedException failure) {
            throw fail("failed", state, stepping.results(), failure);
        }
        return finish(moment, isOver(moment) ? Optional.empty() : reason);
    }

    private RunFailedException fail(
            String status, State state, Map<String, Object> results, RunFailedException failure) {
        results.put("error", String.valueOf(failure.getMessage()));
        summary.write(status, state, results);
        report();
        return failure;
    }

    private boolean isOver(Moment moment) {
        return stepping.hasEnded(moment)
                || moment.state().step() >= setup.input().time().steps()
                || observers.keySet().stream().anyMatch(Observer::hasSeenEnough);
    }

    private void watch() {
        Domain domain = equations.domain();
        RunFolder folder = opening.folder();
        if (ranks.isRoot()) {
            observers.put(new HistoryRows(folder.history()), Phases.Phase.OUTPUT);
        }
        walls.ifPresent(some -> observers.put(some, Phases.Phase.OUTPUT));
        observers.put(new ErrorNorms(setup, domain), Phases.Phase.DIAGNOSTICS);
        SmallStepWarning.of(setup, domain, console::message)
                .ifPresent(warning -> observers.put(warning, Phases.Phase.DIAGNOSTICS));
        if (setup.input().statistics().isPresent()) {
            observers.put(
                    new Statistics(setup, FlowStatistics.of(setup), domain, folder, console::message),
                    Phases.Phase.STATISTICS);
        }
        Samplers.of(setup, domain, folder, console::message)
                .forEach(sampler -> observers.put(sampler, Phases.Phase.STATISTICS));
        if (setup.input().output().fields()) {
            observers.put(new FieldOutput(setup, domain, folder, console::message), Phases.Phase.OUTPUT);
        }
        observers.put(new ProgressLine(console, setup.input().time()), Phases.Phase.OUTPUT);
        observers.put(costs, Phases.Phase.OUTPUT);
    }

    private Moment start() {
        Optional<InitialFields.Carried> carried = opening.source()
                .map(source ->
                        source.valuesOn(equations.domain(), setup.problem().fields()));
        Moment moment = stepping.start(new State(InitialFields.of(setup, equations, carried)));
        observe(moment);
        return moment;
    }

    private Moment resume(SavedRun saved) {
        Map<String, double[]> parts = saved.checkpoint().header().parts();
        summary.restore(parts);
        points.ifPresent(some -> some.restore(saved.checkpoint()));
        notify(observer -> observer.restore(saved.checkpoint()));
        return stepping.resume(saved.state(equations.domain()), parts);
    }

    /** The checkpoint comes last, so that it never covers a step whose output is missing. */
    private void observe(Moment moment) {
        notify(observer -> observer.afterStep(moment));
        if (checkpoints.isDue(moment.state())) {
            save(moment);
        }
    }

    private void save(Moment moment) {
        phases.enter(Phases.Phase.OUTPUT);
        List<LatticeArray> arrays = Stream.concat(
                        observers.keySet().stream().flatMap(observer -> observer.arraysToSave().stream()),
                        points.stream().map(some -> some.after(moment.stage())))
                .toList();
        checkpoints.write(
                moment.state(),
                () -> {
                    SortedMap<String, double[]> parts = new TreeMap<>();
                    stepping.save(moment, parts);
                    summary.save(parts);
                    observers.keySet().forEach(observer -> observer.save(parts));
                    return parts;
                },
                arrays);
    }

    private Map<String, Object> finish(Moment last, Optional<String> stopped) {
        save(last);
        State state = last.state();
        boolean steady = setup.input().time().steady();
        Map<String, Object> results = stepping.results();
        notify(observer -> observer.report(last, results));
        if (stopped.isPresent()) {
            summary.write("stopped", state, results);
            report();
            throw new StoppedException("Stopped at " + Headlines.position(state, steady) + ": " + stopped.get()
                    + ". Add --resume to the same command to go on.");
        }
        notify(observer -> observer.atEnd(last));
        Optional<String> stall = stepping.stall(last);
        if (stall.isPresent()) {
            throw fail("stalled", state, results, new RunFailedException(stall.get()));
        }
        Map<String, Object> entries = summary.write("finished", state, results);
        console.message(Headlines.of(
                state, steady, results, Arrays.stream(phases.seconds()).sum()));
        report();
        return entries;
    }

    /** Collective, so that no rank ends the job while the page is being written. */
    private void report() {
        if (ranks.isRoot() && setup.input().output().report()) {
            Path folder = opening.folder().path();
            try {
                Report.write(List.of(folder), List.of(), folder, console::message);
            } catch (RuntimeException | LinkageError | VirtualMachineError e) {
                console.message("The results are safe, but the report could not be written: " + e.getMessage()
                        + "\nTry again with: subscale report " + folder);
            }
        }
        ranks.barrier();
    }

    private void notify(Consumer<Observer> event) {
        observers.forEach((observer, phase) -> {
            phases.enter(phase);
            event.accept(observer);
        });
    }
}
