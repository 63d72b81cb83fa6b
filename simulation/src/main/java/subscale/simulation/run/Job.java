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
import subscale.io.hdf5.StorageException;
import subscale.io.output.FolderLock;
import subscale.io.output.RunFolder;
import subscale.parallel.comm.Communicator;
import subscale.parallel.comm.CountedCommunicator;
import subscale.parallel.comm.SerialCommunicator;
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
import subscale.simulation.restart.SourceRun;
import subscale.simulation.setup.BoundaryInputs;
import subscale.simulation.setup.InitialFields;
import subscale.simulation.setup.Setup;

/** One case on a set of ranks: wires the parts together and runs the time loop. */
public final class Job {
    private final Case input;
    private final Setup setup;
    private final Communicator ranks;
    private final RunStart start;
    private final JobFolder folder;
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
            JobFolder folder,
            Reporter reporter,
            Console console,
            Phases phases) {
        this.input = input;
        this.ranks = ranks;
        this.start = start;
        this.folder = folder;
        this.reporter = reporter;
        this.console = console;
        this.phases = phases;
        setup = plan.setup();
        CountedCommunicator counted = new CountedCommunicator(ranks);
        Domain domain = new Domain(
                counted,
                setup.mesh(),
                setup.fields(),
                Optional.of(setup.model().vectors()),
                setup.problem().heldMeans().size(),
                setup.backend());
        StepCosts costs = new StepCosts(domain, counted, phases);
        equations = new DistributedEquations(domain, setup.problem());
        setup.forcings().forEach(forcing -> forcing.inputs(domain).forEach(equations::addInput));
        BoundaryInputs.of(setup, equations).forEach(equations::addInput);
        Optional<Walls> walls = setup.model().flow().map(flow -> new Walls(setup, flow, equations));
        RunContext context = new RunContext(setup, equations, walls, start.folder(), console::message);
        Solvers solvers = new Solvers(equations, setup.solver());
        Diagnostics diagnostics = new Diagnostics(context, input.output());

        stepping = input.time().steady()
                ? new SteadyStepping(solvers, input.solver(), diagnostics, phases)
                : new TimeStepping(solvers, setup, input.time(), diagnostics, phases, console::message);
        long saved =
                start.resumed().map(run -> run.checkpoint().header().step()).orElse(-1L);
        checkpoints = new Checkpoints(input.checkpoint(), input.toStoredToml(), domain, start.folder(), saved);
        points = equations.memory().map(memory -> new SavedPoints(memory, domain.space()));
        summary = new RunSummary(input, setup, ranks, start.folder(), phases, costs);
        components.addAll(stepping.components());
        components.addAll(equations.auxiliaries());
        components.addAll(List.of(solvers.ofFields(), summary));
        plan.observers()
                .forEach(
                        each -> each.start().apply(context).forEach(observer -> observers.put(observer, each.phase())));
        observers.put(new ProgressLine(console, input.time()), Phases.Phase.OUTPUT);
        observers.put(costs, Phases.Phase.OUTPUT);
    }

    /**
     * Validates a new run of a case, with the run that it starts from, for a number of ranks, and describes it. No
     * field is allocated.
     */
    public static String check(Case input, Registry registry, int ranks) {
        Plan plan = new Plan(input, registry, ranks);
        RunStart.refuse(input, RunStart.names(input, plan.setup()).faults());
        new SourceRun(registry.reader(), input, plan.setup()).find(new SerialCommunicator(), note -> {});
        return plan.describe() + plan.memoryNote();
    }

    /** Runs a case, and on rank 0 returns the entries of {@code summary.json}. Collective. */
    public static Map<String, Object> run(
            Case input, Registry registry, RunOptions options, Reporter reporter, Communicator ranks, Console console) {
        Phases phases = new Phases();
        StopRequests stop =
                new StopRequests(ranks, RunFolder.at(options.output()).stopFile(), options.wallSeconds());
        Plan plan = new Plan(input, registry, ranks);
        plan.requireMemory(ranks);
        List<String> notes = new ArrayList<>();
        FolderLock lock = FolderLock.acquire(ranks, options.output(), notes::add);
        try (lock) {
            RunStart start = RunStart.of(registry.reader(), input, plan.setup(), options, ranks, notes::add);
            JobFolder folder = new JobFolder(start, lock, input, ranks, reporter, console);
            if (ranks.isRoot()) {
                console.message(
                        "Subscale " + Version.NUMBER + "\n" + plan.describe() + "\nOutput     " + options.output());
            }
            notes.forEach(console::message);
            Job job = new Job(input, plan, ranks, start, folder, reporter, console, phases);
            try {
                return job.run(stop, options.afterFirstStep());
            } finally {
                job.observers.keySet().forEach(Observer::close);
            }
        }
    }

    private Map<String, Object> run(StopRequests stop, Runnable afterFirstStep) {
        TimeLevel level = start.resumed().map(this::resume).orElseGet(this::start);
        folder.takeOver();
        if (start.resumed().isEmpty()) {
            observe(level);
        }
        State state = level.state();
        summary.write(RunSummary.RUNNING, state, Map.of());
        try {
            Optional<String> reason = stop.get();
            try {
                while (!isOver(level)
                        && reason.isEmpty()
                        && folder.eviction().isEmpty()
                        && stepping.stall(level).isEmpty()) {
                    level = stepping.advance(level);
                    afterFirstStep.run();
                    observe(level);
                    reason = folder.eviction().isEmpty() ? stop.get() : Optional.empty();
                }
            } catch (RunFailedException failure) {
                notify(Observer::atFailure);
                throw fail("failed", state, stepping.results(), failure);
            }
            afterFirstStep.run();
            return finish(level, isOver(level) ? Optional.empty() : reason);
        } catch (RuntimeException | VirtualMachineError unforeseen) {
            summary.abort(state, unforeseen);
            throw unforeseen;
        }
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
        return stepping.start(new InitialFields(setup, input.initial(), equations).start(carried));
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
        folder.keep(level.state().step());
        List<StorageException> failures = new ArrayList<>();
        notify(observer -> {
            try {
                observer.afterStep(level);
            } catch (StorageException e) {
                // A write may fail on rank 0 alone, which must stay in step with the others.
                failures.add(e);
            }
        });
        try {
            StorageException.agree(ranks, failures.isEmpty() ? null : failures.get(0));
        } catch (StorageException failure) {
            throw endWithCheckpoint(level, failure);
        }
        boolean due = checkpoints.isDue(level.state());
        if (due) {
            save(level);
        }
        summary.refresh(level.state(), due);
    }

    /** The steps since the last checkpoint are worth more than one step's output. */
    private StorageException endWithCheckpoint(TimeLevel level, StorageException failure) {
        try {
            save(level);
            console.message("The run is saved at "
                    + Headlines.position(level.state(), input.time().steady())
                    + ". Fix the cause, then add --resume to the same command.");
            notify(Observer::atFailure);
        } catch (StorageException e) {
            failure.addSuppressed(e);
        }
        summary.abort(level.state(), failure);
        ranks.barrier();
        return failure;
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
        folder.keep(last.state().step());
        save(last);
        State state = last.state();
        boolean steady = input.time().steady();
        Map<String, Object> results = stepping.results();
        notify(observer -> observer.report(last, results));
        Optional<String> eviction = folder.eviction();
        if (eviction.isPresent()) {
            throw fail("failed", state, results, new RunFailedException(eviction.get()));
        }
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
