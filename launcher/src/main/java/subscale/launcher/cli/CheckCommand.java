package subscale.launcher.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import subscale.launcher.job.ReportedJob;

@Command(name = "check", description = "Validates a case and prints its unknowns, partition, solver and memory.")
final class CheckCommand implements Runnable {
    private final Launch launch;

    @Mixin
    private CaseOptions options = new CaseOptions();

    CheckCommand(Launch launch) {
        this.launch = launch;
    }

    @Override
    public void run() {
        int ranks = options.ranks(launch);
        launch.console().message(ReportedJob.check(options.read(), ranks).stripTrailing());
    }
}
