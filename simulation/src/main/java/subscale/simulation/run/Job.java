package subscale.simulation.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import subscale.core.solve.Checkpointed;
import subscale.core.solve.Phases;
import subscale.core.solve.RunFailedException;
import subscale.core.solve.linear.Vectors;
import subscale.core.solve.time.State;
import subscale.io.casefile.Case;
import subscale.io.checkpoint.Checkpoint;
import subscale.io.checkpoint.LatticeArray;
import subscale.io.output.FolderLock;
import subscale.io.output.Housekeeping;
import subscale.io.output.RunFolder;
import subscale.parallel.comm.Communicator;
import subscale.parallel.comm.CountedCommunicator;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.Domain;
import subscale.parallel.precondition.Solvers;
import subscale.simulation.Registry;
import subscale.simulation.observe.Diagnostics;
import subscale.simulation.observe.Observer;
import subscale.simulation.observe.RunContext;
import subscale.simulation.observe.TimeLevel;
import subscale.simulation.observe.Walls;
import subscale.simulation.restart.Checkpoints;
import subscale.simulation.restart.SavedPoints;
import subscale.simulation.restart.SavedRun;
import subscale.simulation.setup.InitialFields;
import subscale.simulation.setup.Setup;

/** One case on a set of ranks: wires the parts together and runs the time loop. */
public final class Job {
    private final Case input;
    private final Setup setup;
    private final Communicator ranks;
    private final RunStart start;
    private final Console console;
    private final Phases phases;
    private final DistributedEquations equations;
    private final Stepping stepping;
    private final Checkpoints checkpoints;
    private final Optional<SavedPoints> points;
    private final RunSummary summary;
    private final Reporter reporter;
    private final Map<Observer, Phases.Phase> observers = new LinkedHashMap<>();

    /** All that has a part in checkpoints, besides the observers. */
    private final List<Checkpointed> components = new ArrayList<>();

    private Job(
            Case input,
            Plan plan,
            Communicator ranks,
            RunStart start,
            Reporter reporter,
            Console console,
            Phases phases) {
        this.input = input;
        this.ranks = ranks;
        this.start = start;
        this.reporter = reporter;
        this.console = console;
        this.phases = phases;
        setup = plan.setup();
        CountedCommunicator counted = new CountedCommunicator(ranks);
        Domain domain = new Domain(
                counted,
                setup.mesh(),
                setup.fields(),
                setup.problem().heldMeans().size(),
                setup.backend());
        StepCosts costs = new StepCosts(domain, counted, phases);
        equations = new DistributedEquations(domain, setup.problem());
        setup.forcings().forEach(forcing -> forcing.inputs(domain).forEach(equations::addInput));
        Optional<Walls> walls = setup.model().flow().map(flow -> new Walls(setup, flow, equations));
        RunContext context = new RunContext(setup, equations, walls, start.folder(), console::message);
        Solvers solvers = new Solvers(equations, setup.solver());
        Diagnostics diagnostics = new Diagnostics(context);

        stepping = input.time().steady()
                ? new SteadyStepping(solvers, input.solver(), diagnostics, phases)
                : new TimeStepping(solvers, setup, input.time(), diagnostics, phases, console::message);
        long saved =
                start.resumed().map(run -> run.checkpoint().header().step()).orElse(-1L);
        checkpoints = new Checkpoints(input.checkpoint(), input.toStoredToml(), domain, start.folder(), saved);
        points = equations.memory().map(memory -> new SavedPoints(memory, domain.space()));
        summary = new RunSummary(
                input.title(),
                input.physics().modelName(),
                setup,
                ranks,
                start.folder().summary(),
                phases,
                costs);
        components.addAll(stepping.components());
        components.addAll(equations.auxiliaries());
        components.addAll(List.of(solvers.ofFields(), summary));
        plan.observers()
                .forEach(
                        each -> each.start().apply(context).forEach(observer -> observers.put(observer, each.phase())));
        observers.put(new ProgressLine(console, input.time()), Phases.Phase.OUTPUT);
        observers.put(costs, Phases.Phase.OUTPUT);
    }

    /** Validates a case for a number of ranks and describes the run, without allocating any field. */
    public static String check(Case input, Registry registry, int ranks) {
        Plan plan = new Plan(input, registry, ranks);
        return plan.describe() + plan.memoryNote();
    }

    /** Runs a case, and on rank 0 returns the entries of {@code summary.json}. Collective. */
    public static Map<String, Object> run(
            Case input, Registry registry, RunOptions options, Reporter reporter, Communicator ranks, Console console) {
        Phases phases = new Phases();
        StopRequests stop =
                new StopRequests(ranks, RunFolder.at(options.output()).stopFile(), options.wallSeconds());
        Plan plan = new Plan(input, registry, ranks.size());
        plan.requireMemory(ranks);
        List<String> notes = new ArrayList<>();
        FolderLock lock = FolderLock.acquire(ranks, options.output(), notes::add);
        try (lock) {
            RunStart start = RunStart.of(registry.reader(), input, plan.setup(), options, ranks, notes::add);
            console.copyTo(start.folder().log());
            console.message("Subscale " + Version.NUMBER + "\n" + plan.describe() + "\nOutput     " + options.output());
            notes.forEach(console::message);
            if (ranks.isRoot()) {
                reporter.prepare(start.folder());
            }
            Job job = new Job(input, plan, ranks, start, reporter, console, phases);
            try {
                return job.run(stop);
            } finally {
                job.observers.keySet().forEach(Observer::close);
            }
        }
    }

    private Map<String, Object> run(StopRequests stop) {
        if (ranks.isRoot()) {
            start.resumed().ifPresent(saved -> new Housekeeping(start.folder())
                    .rewind(saved.checkpoint().header().step(), console::message));
            start.folder().writeCase(input.toStoredToml(), input.mesh().file());
        }
        TimeLevel level = start.resumed().map(this::resume).orElseGet(this::start);
        State state = level.state();
        summary.write("running", state, Map.of());
        Optional<String> reason = stop.get();
        try {
            while (!isOver(level) && reason.isEmpty() && stepping.stall(level).isEmpty()) {
                level = stepping.advance(level);
                observe(level);
                reason = stop.get();
            }
        } catch (RunFailedException failure) {
            throw fail("failed", state, stepping.results(), failure);
        }
        return finish(level, isOver(level) ? Optional.empty() : reason);
    }

    private RunFailedException fail(
            String status, State state, Map<String, Object> results, RunFailedException failure) {
        results.put("error", String.valueOf(failure.getMessage()));
        summary.write(status, state, results);
        report();
        return failure;
    }

    private boolean isOver(TimeLevel level) {
        return stepping.hasEnded(level)
                || level.state().step() >= input.time().steps()
                || observers.keySet().stream().anyMatch(Observer::hasSeenEnough);
    }

    private TimeLevel start() {
        Optional<InitialFields.Carried> carried =
                start.source().map(source -> source.valuesOn(equations.domain(), setup.problem()));
        TimeLevel level = stepping.start(new InitialFields(setup, input.initial(), equations).start(carried));
        observe(level);
        return level;
    }

    private TimeLevel resume(SavedRun saved) {
        Checkpoint checkpoint = saved.checkpoint();
        components.forEach(component -> component.restore(checkpoint.header().parts()));
        points.ifPresent(some -> some.restore(checkpoint));
        notify(observer -> observer.restore(checkpoint));
        for (Checkpointed component : everything()) {
            component.savedVectors().forEach((name, vector) -> {
                if (checkpoint.has(name)) {
                    Vectors.copy(saved.vector(equations.domain(), name), vector);
                }
            });
        }
        return stepping.resume(saved.state(equations.domain()));
    }

    private List<Checkpointed> everything() {
        return Stream.concat(components.stream(), observers.keySet().stream()).toList();
    }

    /** The checkpoint comes last, so that it never covers a step whose output is missing. */
    private void observe(TimeLevel level) {
        notify(observer -> observer.afterStep(level));
        if (checkpoints.isDue(level.state())) {
            save(level);
        }
    }

    private void save(TimeLevel level) {
        phases.enter(Phases.Phase.OUTPUT);
        List<LatticeArray> arrays = Stream.concat(
                        observers.keySet().stream().flatMap(observer -> observer.arraysToSave().stream()),
                        points.stream().map(some -> some.after(level.stage())))
                .toList();
        checkpoints.write(level.state(), everything(), arrays);
    }

    private Map<String, Object> finish(TimeLevel last, Optional<String> stopped) {
        save(last);
        State state = last.state();
        boolean steady = input.time().steady();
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
        if (ranks.isRoot() && input.output().report()) {
            reporter.write(start.folder(), console::message);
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
