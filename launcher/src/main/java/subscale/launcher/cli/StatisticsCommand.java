package subscale.launcher.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;
import subscale.io.output.RunFolder;
import subscale.simulation.FlowStatistics;
import subscale.simulation.Registry;
import subscale.simulation.run.Headlines;

@Command(name = "statistics", description = "Averages a run's statistics over another window, without running again.")
final class StatisticsCommand implements Runnable {
    private final Launch launch;

    @Parameters(paramLabel = "DIR", description = "The run's folder.")
    private Path folder = Path.of("");

    @Option(names = "--start", paramLabel = "TIME", description = "A time, or auto (default: the case's).")
    private @Nullable String start;

    @Option(names = "--end", paramLabel = "TIME", description = "The end of the window (default: the last sample).")
    private double end = Double.POSITIVE_INFINITY;

    StatisticsCommand(Launch launch) {
        this.launch = launch;
    }

    @Override
    public void run() {
        if (!launch.isRoot()) {
            return;
        }
        RunFolder run = RunFolder.at(folder);
        if (!Files.exists(run.caseFile())) {
            throw new BadInputException(folder + " holds no statistics: there is no " + run.caseFile() + ".");
        }
        Case input = Registry.BUILT_IN
                .reader()
                .read(run.caseFile(), start == null ? List.of() : List.of("statistics.start=" + start));
        Map<String, Object> results = FlowStatistics.reaverage(input, run, end, launch.console()::message);
        launch.console().message("Rewrote the statistics of " + folder + "." + Headlines.lines("statistics", results));
    }
}
