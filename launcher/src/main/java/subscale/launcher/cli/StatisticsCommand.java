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
import subscale.io.casefile.CaseReader;
import subscale.io.casefile.StatisticsSection;
import subscale.io.output.RunFolder;
import subscale.launcher.run.FlowStatistics;
import subscale.launcher.run.Headlines;
import subscale.launcher.setup.Setup;
import subscale.launcher.statistics.Statistics;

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
        if (!Files.exists(run.statisticsHdf5())) {
            throw new BadInputException(folder + " holds no statistics: there is no " + run.statisticsHdf5() + ".");
        }
        Case input = CaseReader.read(run.caseFile(), start == null ? List.of() : List.of("statistics.start=" + start));
        StatisticsSection settings =
                input.statistics().orElseThrow(() -> input.refusal("statistics", "the case has no such section"));
        Map<String, Double> results =
                Statistics.reaverage(FlowStatistics.of(Setup.of(input)), run, settings.start(), end);
        launch.console().message("Rewrote the statistics of " + folder + "." + Headlines.lines("statistics", results));
    }
}
