package subscale.launcher.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import subscale.io.casefile.Case;
import subscale.launcher.run.Job;

@Command(name = "run", description = "Runs a case.")
final class RunCommand implements Runnable {
    private final Launch launch;

    @Mixin
    private CaseOptions options = new CaseOptions();

    @Option(names = "--output", paramLabel = "DIR", description = "The output folder (default: runs/<case name>).")
    private @Nullable Path output;

    @Option(names = "--overwrite", description = "Replaces an earlier run in the output folder.")
    private boolean overwrite;

    RunCommand(Launch launch) {
        this.launch = launch;
    }

    @Override
    public void run() {
        int ranks = options.ranks(launch);
        Case c = options.read();
        // Refuses an impossible job before any rank starts.
        Job.check(c, ranks);
        Path folder = output == null ? Path.of("runs", c.name()) : output;
        launch.onRanks(ranks, (comm, console) -> Job.run(c, folder, overwrite, comm, console));
    }
}
