package subscale.launcher.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;
import subscale.io.output.FolderLock;
import subscale.io.output.RunFolder;
import subscale.launcher.cluster.FreshJvm;
import subscale.launcher.job.ReportedJob;
import subscale.launcher.ranks.Failure;
import subscale.parallel.comm.SerialCommunicator;
import subscale.report.page.StudyReport;
import subscale.simulation.run.Console;
import subscale.simulation.run.Signals;
import subscale.simulation.run.StoppedException;
import subscale.simulation.study.Refiner;
import subscale.simulation.study.Study;
import subscale.simulation.study.Variation;

@Command(name = "study", description = "Runs a case over some values or refinements, and compares the results.")
final class StudyCommand implements Runnable {
    private final Launch launch;
    private final AtomicBoolean signalled = new AtomicBoolean();
    private boolean advanced;

    @Mixin
    private CaseOptions source = new CaseOptions();

    @Option(
            names = "--vary",
            paramLabel = "KEY=VALUE,...",
            description = "The key to vary, as in constants.Re=100,400.")
    private @Nullable String vary;

    @Option(names = "--refine", paramLabel = "WHAT", description = "Refines the mesh, the step or both.")
    private @Nullable Refiner refine;

    @Option(names = "--factors", paramLabel = "F,...", description = "How much to refine (default: 1,2,4).")
    private @Nullable String factors;

    @Option(
            names = "--output",
            paramLabel = "DIR",
            description = "The study's folder (default: runs/<case name>-study).")
    private @Nullable Path output;

    @Option(names = "--overwrite", description = "Starts afresh, where a study would go on.")
    private boolean overwrite;

    /** A run that stops tells the user to add it. */
    @Option(names = "--resume", description = "Goes on with the study, as it does by default.")
    private boolean resume;

    @Mixin
    private WallTimeOption wallTime = new WallTimeOption();

    StudyCommand(Launch launch) {
        this.launch = launch;
    }

    @Override
    public void run() {
        if (launch.np() != null) {
            throw new BadInputException("Call study through bin/subscale, with --ranks, and not through mpjrun.sh.");
        }
        if (overwrite && resume) {
            throw new BadInputException("Leave out --overwrite to go on with the study, or --resume to start afresh.");
        }
        Consumer<String> log = launch.console()::message;
        Optional<WallTime> limit = wallTime.limit();
        int ranks = source.ranks(launch);
        Case input = source.read();
        Variation variation = variation(input);
        Path folder = output == null ? Path.of("runs", input.name() + "-study") : output;
        FolderLock lock = FolderLock.acquire(new SerialCommunicator(), folder, log);
        try (lock) {
            Study study = new Study(variation, overrides -> checked(overrides, ranks), folder, overwrite, log);
            StudyReport.prepare(folder);
            // The run that is going says what a signal does.
            Signals.install(Console.silent());
            Signals.forwardTo(() -> signalled.set(true));
            List<Path> failed;
            try {
                failed = study.run((overrides, run) -> runOne(overrides, run, folder, limit));
            } catch (StoppedException stopped) {
                StudyReport.write(folder, log);
                throw stopped;
            }
            StudyReport.write(folder, log);
            if (!failed.isEmpty()) {
                throw new Failure.Reported(
                        Failure.RUN_FAILED,
                        failed.stream().map(Path::toString).collect(Collectors.joining(", ", "Failed: ", ".")));
            }
        }
    }

    private Variation variation(Case input) {
        if (vary != null && refine == null && factors == null) {
            return Variation.ofKey(vary);
        }
        if (vary == null && refine != null) {
            return Variation.ofFactors(refine, factors == null ? "1,2,4" : factors, input);
        }
        throw new BadInputException(
                "Give either --vary KEY=VALUE,VALUE or --refine mesh, step or both. --factors goes with --refine.");
    }

    private Case checked(List<String> overrides, int ranks) {
        Case input = source.read(overrides);
        ReportedJob.check(input, ranks);
        return input;
    }

    private int runOne(List<String> overrides, Path run, Path folder, Optional<WallTime> limit) {
        BooleanSupplier stop = () -> {
            if (RunFolder.at(folder).stopFile().toFile().delete()) {
                signalled.set(true);
            }
            return signalled.get();
        };
        double left = limit.map(WallTime::secondsLeft).orElse(Double.POSITIVE_INFINITY);
        // Some run must advance before the time stops the study, or it would be requeued for ever.
        boolean first = !advanced;
        if (stop.getAsBoolean() || (!first && left < SetUpLimit.LEAST_SECONDS)) {
            return StoppedException.EXIT_STATUS;
        }
        List<String> words = new ArrayList<>(List.of("run"));
        words.addAll(source.words());
        overrides.forEach(override -> words.add("--set=" + override));
        words.addAll(List.of("--resume", "--ranks=" + source.ranks(launch), "--output=" + run));
        limit.ifPresent(some -> words.add("--wall-time=" + new WallTime(Math.max(1, (long) left)).text()));
        int status = FreshJvm.attend(Main.class, words, stop);
        advanced |= status == 0;
        // A run that is cut off in its set-up ends as if it had failed.
        boolean cutOff = signalled.get()
                || (!first && limit.filter(time -> time.secondsLeft() < 1).isPresent());
        return status != 0 && cutOff ? StoppedException.EXIT_STATUS : status;
    }
}
