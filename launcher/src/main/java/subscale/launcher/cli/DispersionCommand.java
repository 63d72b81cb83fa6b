package subscale.launcher.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import subscale.io.BadInputException;
import subscale.report.page.DispersionReport;

@Command(name = "dispersion", description = "Compares splines with C0 elements on the wave and heat equations.")
final class DispersionCommand implements Runnable {
    private static final int MAX_DEGREE = 8;
    private static final int MAX_POINTS = 100_000;

    private final Launch launch;

    @Option(names = "--output", paramLabel = "DIR", description = "The folder to write to. Default: ./dispersion.")
    private Path output = Path.of("dispersion");

    @Option(
            names = "--degrees",
            paramLabel = "P",
            split = ",",
            defaultValue = "1,2,3,4",
            description = "The degrees to compare. Default: 1,2,3,4.")
    private List<Integer> degrees = new ArrayList<>();

    @Option(names = "--points", paramLabel = "N", description = "The number of wave numbers. Default: 240.")
    private int points = 240;

    DispersionCommand(Launch launch) {
        this.launch = launch;
    }

    @Override
    public void run() {
        if (!launch.isRoot()) {
            return;
        }
        if (degrees.isEmpty()) {
            throw new BadInputException("--degrees needs at least one degree, as in --degrees 2,3.");
        }
        degrees.forEach(degree -> requireWithin("--degrees", degree, 1, MAX_DEGREE));
        requireWithin("--points", points, 2, MAX_POINTS);
        new DispersionReport(degrees, points).write(output, launch.console()::message);
    }

    private static void requireWithin(String option, int value, int least, int most) {
        if (value < least || value > most) {
            throw new BadInputException(option + " must be from " + least + " to " + most + ", not " + value + ".");
        }
    }
}
