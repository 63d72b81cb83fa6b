package subscale.tests.validation;

import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import subscale.io.BadInputException;

/** The long validations. {@code bin/validate} compiles this package alone, so it may use only launcher.jar. */
@Command(
        name = "validate",
        description = "Runs shipped cases, and compares their errors against published data with the expected ones.",
        footer = "%nExit status: 0 nothing changed; 1 a figure changed or a run failed; 2 bad input;%n"
                + "77 nothing changed, but some data were missing.")
public final class Validation implements Callable<Integer> {
    private static final Path ROOT = Path.of(System.getProperty("subscale.root"));

    /** A row comes after those that it needs. */
    static final List<Row> ROWS = Stream.of(
                    ChannelRows.all(),
                    BoxRows.all(),
                    LaminarRows.all(),
                    CurvedRows.all(),
                    WallModelRows.all(),
                    InflowRows.all(),
                    ShapeRows.all(),
                    TransportRows.all(),
                    TimeScaleRows.all())
            .flatMap(rows -> rows)
            .toList();

    @Parameters(paramLabel = "NAME", description = "Validations, cases for all of theirs, or PREFIX*. Default: all.")
    private List<String> names = List.of();

    @Option(names = "--list", description = "Lists the validations and runs none.")
    private boolean list;

    @Option(names = "--ranks", description = "Default: 1.")
    private int ranks = 1;

    @Option(names = "--output", description = "Holds a folder per run, which is replaced. Default: runs/validation.")
    private Path output = ROOT.resolve("runs/validation");

    @Option(names = "--reference", description = "The published data. Default: ../shared/reference.")
    private Path reference = ROOT.resolveSibling("shared").resolve("reference");

    @Option(names = "--reuse", description = "Keeps the finished runs in the output folder, and resumes the others.")
    private boolean reuse;

    @Option(names = "--record", description = "Makes the figures of these runs the expected ones.")
    private boolean record;

    @Option(names = "--expected", description = "The file of expected values. Default: " + Expectations.FILE + ".")
    private Path expected = ROOT.resolve(Expectations.FILE);

    @Option(names = "--help", usageHelp = true, description = "Shows this.")
    private boolean help;

    public static void main(String[] args) {
        System.exit(new CommandLine(new Validation()).execute(args));
    }

    @Override
    public Integer call() {
        for (String name : names) {
            if (ROWS.stream().noneMatch(row -> isNamed(row, name))) {
                System.err.println("There is no validation " + name + ". There are: "
                        + String.join(", ", ROWS.stream().map(Row::name).toList()));
                return 2;
            }
        }
        if (list) {
            ROWS.forEach(row -> System.out.println(row.name()));
            return 0;
        }
        try {
            var settings = new Validator.Settings(output, reference, reuse, record);
            var out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
            return new Validator(ROWS, settings, new Expectations(expected), this::run, out::println)
                    .validate(ROWS.stream()
                            .filter(row -> names.isEmpty() || names.stream().anyMatch(name -> isNamed(row, name)))
                            .toList());
        } catch (BadInputException e) {
            System.err.println(e.getMessage());
            return BadInputException.EXIT_STATUS;
        }
    }

    static boolean isNamed(Row row, String name) {
        return row.name().equals(name)
                || (row.shipped().equals(name) && !isOwnRow(name))
                || (name.endsWith("*") && row.name().startsWith(name.replace("*", "")));
    }

    /** A name that a row shares with a case means that row alone. */
    private static boolean isOwnRow(String name) {
        return ROWS.stream().anyMatch(row -> row.name().equals(name));
    }

    private Optional<String> run(Row row, Path folder, boolean resume) {
        List<String> command = new ArrayList<>(List.of(
                ROOT.resolve("bin/subscale").toString(),
                "run",
                ROOT.resolve("cases/" + row.shipped() + ".toml").toString(),
                "--ranks=" + ranks,
                "--output=" + folder,
                resume ? "--resume" : "--overwrite"));
        row.overridesIn(output, reference).forEach(override -> command.add("--set=" + override));
        try {
            Process process = new ProcessBuilder(command)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start();
            String errors = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
            return process.waitFor() == 0
                    ? Optional.empty()
                    : Optional.of("the run ended with status " + process.exitValue() + "\n" + errors.strip());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }
}
