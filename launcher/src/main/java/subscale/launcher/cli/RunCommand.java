package subscale.launcher.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;
import subscale.launcher.run.Job;
import subscale.launcher.run.RunOptions;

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

    RunCommand(Launch launch) {
        this.launch = launch;
    }

    @Override
    public void run() {
        if (overwrite && resume) {
            throw new BadInputException("--overwrite and --resume contradict each other. Give one of them.");
        }
        int ranks = options.ranks(launch);
        Case c = options.read();
        // Refuses an impossible job before any rank starts.
        Job.check(c, ranks);
        Path folder = output == null ? Path.of("runs", c.name()) : output;
        RunOptions.Mode mode =
                resume ? RunOptions.Mode.RESUME : overwrite ? RunOptions.Mode.OVERWRITE : RunOptions.Mode.NEW;
        RunOptions how = new RunOptions(folder, mode);
        launch.onRanks(ranks, (comm, console) -> Job.run(c, how, comm, console));
    }
}
