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
import subscale.io.casefile.sections.StatisticsSection;
import subscale.io.output.Housekeeping;
import subscale.io.output.RunFolder;
import subscale.simulation.FlowStatistics;
import subscale.simulation.Registry;
import subscale.simulation.run.Headlines;
import subscale.simulation.setup.Setup;
import subscale.simulation.statistics.Statistics;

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
        Case input = Registry.BUILT_IN
                .reader()
                .read(run.caseFile(), start == null ? List.of() : List.of("statistics.start=" + start));
        StatisticsSection settings =
                input.statistics().orElseThrow(() -> input.refusal("statistics", "the case has no such section"));
        new Housekeeping(run).requireOwnStatistics(input);
        Map<String, Double> results =
                Statistics.reaverage(FlowStatistics.of(Setup.of(input), settings), run, settings.start(), end);
        launch.console().message("Rewrote the statistics of " + folder + "." + Headlines.lines("statistics", results));
    }
}
