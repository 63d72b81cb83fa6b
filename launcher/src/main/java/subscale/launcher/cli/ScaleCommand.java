package subscale.launcher.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;
import subscale.io.hdf5.AtomicFile;
import subscale.launcher.cluster.FreshJvm;
import subscale.launcher.cluster.Scheduler;
import subscale.launcher.cluster.Shell;
import subscale.launcher.job.ReportedJob;
import subscale.report.page.ScalingReport;

@Command(name = "scale", description = "Runs a strong or weak scaling study, or writes its jobs for a cluster.")
final class ScaleCommand implements Runnable {
    private final Launch launch;

    @Mixin
    private CaseArguments source = new CaseArguments();

    @Option(names = "--ranks", paramLabel = "N", split = ",", description = "The rank counts, as in 1,2,4.")
    private List<Integer> ranks = new ArrayList<>();

    @Option(names = "--weak", description = "Refines the mesh with the ranks. The case is that of the fewest.")
    private boolean weak;

    @Option(names = "--steps", paramLabel = "N", description = "The time steps of each run (default: 40).")
    private int steps = 40;

    @Option(
            names = "--output",
            paramLabel = "DIR",
            description = "The study's folder (default: runs/<case name>-scale).")
    private @Nullable Path output;

    @Option(names = "--overwrite", description = "Replaces earlier runs on the same rank counts.")
    private boolean overwrite;

    @Option(names = "--scheduler", paramLabel = "NAME", description = "Writes jobs for slurm or pbs, and runs nothing.")
    private @Nullable Scheduler scheduler;

    @Option(names = "--ranks-per-node", paramLabel = "N", description = "For the jobs (default: all on one node).")
    private int perNode = Integer.MAX_VALUE;

    @Mixin
    private QueueOptions queue = new QueueOptions();

    @Option(names = "--time", paramLabel = "HH:MM:SS", description = "Each job's limit (default: 00:30:00).")
    private String time = "00:30:00";

    @Option(names = "--collect", description = "Only reports on the finished runs in the study's folder.")
    private boolean collect;

    ScaleCommand(Launch launch) {
        this.launch = launch;
    }

    @Override
    public void run() {
        if (launch.np() != null) {
            throw new BadInputException("Call scale through bin/subscale, with --ranks, and not through mpjrun.sh.");
        }
        if (collect && scheduler != null) {
            throw new BadInputException("--collect and --scheduler contradict each other. Give one of them.");
        }
        if (!collect && scheduler == null && queue.shapesScript()) {
            throw new BadInputException("--template, --mpi, --threads and --address are for jobs. Add --scheduler.");
        }
        Case input = source.read();
        Path folder = output == null ? Path.of("runs", input.name() + "-scale") : output;
        if (!collect) {
            Map<Integer, List<String>> runs = plan(input, folder);
            ScalingReport.prepare(folder);
            if (scheduler != null) {
                writeJobs(scheduler, runs, folder);
                return;
            }
            runs.forEach(this::runHere);
        }
        new ScalingReport(folder, launch.console()::message).write(launch.console()::message);
    }

    /** The arguments of each run, by its ranks. All are checked before the first starts. */
    private Map<Integer, List<String>> plan(Case input, Path folder) {
        if (ranks.isEmpty() || Collections.min(ranks) < 1) {
            throw new BadInputException("Give rank counts of at least 1, as in --ranks 1,2,4.");
        }
        if (steps < 1 || perNode < 1) {
            throw new BadInputException("--steps and --ranks-per-node must be at least 1.");
        }
        int fewest = Collections.min(ranks);
        Map<Integer, List<String>> runs = new TreeMap<>();
        for (int count : ranks) {
            if (weak && count % fewest != 0) {
                throw new BadInputException(
                        "With --weak, each rank count must be a multiple of the least, " + fewest + ".");
            }
            List<String> overrides =
                    new ArrayList<>(List.of("output={fields=false, report=false}", "time.steps=" + steps));
            overrides.addAll(weak && count > fewest ? WeakScaling.overrides(input, count / fewest) : List.of());
            ReportedJob.check(source.read(overrides), count);
            Path run = folder.resolve(ScalingReport.RUN + count);
            if (Files.exists(run) && (!overwrite || scheduler != null)) {
                throw new BadInputException(run + " exists. Choose another --output"
                        + (scheduler == null ? ", or add --overwrite or --collect." : ", or add --collect."));
            }
            List<String> words = new ArrayList<>(source.words());
            overrides.forEach(override -> words.add("--set=" + override));
            words.addAll(List.of("--ranks=" + count, "--output=" + run));
            runs.put(count, words);
        }
        return runs;
    }

    private void runHere(int count, List<String> words) {
        launch.console().message("Running on " + count + (count == 1 ? " rank" : " ranks"));
        List<String> arguments = new ArrayList<>(List.of("run", "--overwrite"));
        arguments.addAll(words);
        FreshJvm.run(Main.class, arguments).ifPresent(cause -> launch.console().message("That run failed: " + cause));
    }

    private void writeJobs(Scheduler system, Map<Integer, List<String>> runs, Path folder) {
        List<SubmitCommand.Script> scripts = new ArrayList<>();
        runs.forEach((count, words) -> {
            List<String> arguments = new ArrayList<>(words);
            arguments.addAll(
                    List.of("--scheduler=" + system, "--nodes=" + (1 + (count - 1) / perNode), "--time=" + time));

            SubmitCommand submit = new SubmitCommand(launch, queue);
            new CommandLine(submit)
                    .setCaseInsensitiveEnumValuesAllowed(true)
                    .setExpandAtFiles(false)
                    .parseArgs(arguments.toArray(String[]::new));
            scripts.add(submit.script());
        });
        for (SubmitCommand.Script script : scripts) {
            AtomicFile.writeText(script.file(), script.text());
            launch.console()
                    .message(system.program() + " " + Shell.quote(script.file().toString()) + "  # "
                            + script.transport());
        }
        launch.console()
                .message("Submit those jobs. When they have run, call scale with the case and --collect --output "
                        + folder);
    }
}
