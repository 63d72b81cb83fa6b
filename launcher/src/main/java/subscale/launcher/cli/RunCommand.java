package subscale.launcher.cli;

import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;
import subscale.launcher.job.ReportedJob;
import subscale.launcher.ranks.MpiTask;
import subscale.simulation.run.RunOptions;
import subscale.simulation.run.Signals;

@Command(name = "run", description = "Runs a case.")
final class RunCommand implements Runnable {
    private final Launch launch;

    @Mixin
    private CaseOptions options = new CaseOptions();

    @Option(names = "--output", paramLabel = "DIR", description = "The output folder (default: runs/<case name>).")
    private @Nullable Path output;

    @Option(names = "--overwrite", description = "Replaces an earlier run in the output folder.")
    private boolean overwrite;

    @Option(names = "--resume", description = "Continues from the newest checkpoint in the output folder.")
    private boolean resume;

    @Mixin
    private WallTimeOption wallTime = new WallTimeOption();

    @Mixin
    private HostOptions where = new HostOptions();

    RunCommand(Launch launch) {
        this.launch = launch;
    }

    /** How many ranks each of several MPI tasks runs. */
    int ranksPerTask(MpiTask task) {
        if (where.choosesTransport() || launch.np() != null) {
            throw new BadInputException("This job was started by " + task.starter() + ", which has placed its tasks."
                    + " Call bin/subscale, without --hosts, --device, --remote-shell and --address.");
        }
        return where.threads().orElse(1);
    }

    @Override
    public void run() {
        Signals.install(launch.console());
        Optional<WallTime> limit = wallTime.limit();
        if (overwrite && resume) {
            throw new BadInputException("--overwrite and --resume contradict each other. Give one of them.");
        }
        int ranks = options.ranks(launch.withThreads(where.threads()));
        SetUpLimit setUp = new SetUpLimit();
        if (launch.isRoot()) {
            limit.ifPresent(time -> setUp.watch(time, launch.console()));
        }
        Case c = options.read();
        ReportedJob.requirePossible(c, ranks);
        if (launch.running() == null && where.hosts().isPresent()) {
            // The JVMs that this one starts watch their own set-up.
            setUp.lift();
        }
        Path folder = output == null ? Path.of("runs", c.name()) : output;
        RunOptions.Mode mode =
                resume ? RunOptions.Mode.RESUME : overwrite ? RunOptions.Mode.OVERWRITE : RunOptions.Mode.NEW;
        launch.onRanks(ranks, where, (comm, console) -> {
            OptionalDouble left =
                    limit.stream().mapToDouble(WallTime::secondsLeft).findAny();
            ReportedJob.run(c, new RunOptions(folder, mode, left, setUp::lift), comm, console);
        });
    }
}
