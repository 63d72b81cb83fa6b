package subscale.launcher.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import subscale.report.page.Report;

@Command(name = "report", description = "Writes report.html for a run, even one still going, or compares several.")
final class ReportCommand implements Runnable {
    private final Launch launch;

    @Parameters(paramLabel = "DIR", arity = "1..*", description = "The folder of a run.")
    private List<Path> folders = new ArrayList<>();

    @Option(
            names = "--reference",
            paramLabel = "PATH",
            description = "Data to overlay: channel DNS files as published, or a CSV file. May be repeated.")
    private List<Path> references = new ArrayList<>();

    @Option(
            names = "--output",
            paramLabel = "DIR",
            description = "The folder to write to. Default: that of the run or, for several, ./comparison.")
    private @Nullable Path output;

    ReportCommand(Launch launch) {
        this.launch = launch;
    }

    @Override
    public void run() {
        if (launch.isRoot()) {
            Path usual = folders.size() == 1 ? folders.get(0) : Path.of("comparison");
            Report.write(folders, references, output == null ? usual : output, launch.console()::message);
        }
    }
}
