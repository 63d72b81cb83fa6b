package subscale.tests.validation;

import static subscale.tests.validation.Figures.summary;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import subscale.io.output.RunFolder;

/** The long validations. {@code bin/validate} compiles this package alone, so it may use only launcher.jar. */
@Command(name = "validate", description = "Runs shipped cases and compares them with published data.")
public final class Validation implements Callable<Integer> {
    private static final Path ROOT = Path.of(System.getProperty("subscale.root"));

    /** A row comes after those that it needs. */
    static final List<Row> ROWS = Stream.of(
                    ChannelRows.all(),
                    BoxRows.all(),
                    LaminarRows.all(),
                    CurvedRows.all(),
                    WallModelRows.all(),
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

    @Option(names = "--reuse", description = "Compares the finished runs in the output folder instead of redoing them.")
    private boolean reuse;

    @Option(names = "--help", usageHelp = true, description = "Shows this.")
    private boolean help;

    public static void main(String[] args) {
        System.exit(new CommandLine(new Validation()).execute(args));
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        for (String name : names) {
            if (ROWS.stream().noneMatch(row -> isNamed(row, name))) {
                System.err.println("There is no validation " + name + ". There are: "
                        + String.join(", ", ROWS.stream().map(Row::name).toList()));
                return 2;
            }
        }
        boolean met = true;
        for (Row row : ROWS) {
            if (list) {
                System.out.println(row.name());
            } else if (names.isEmpty() || names.stream().anyMatch(name -> isNamed(row, name))) {
                met &= validate(row);
            }
        }
        return met ? 0 : 1;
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

    private boolean validate(Row row) throws IOException, InterruptedException {
        if (row.checks().stream().allMatch(this::lacksData)) {
            System.out.println(row.name() + ": " + skipped(row.checks().get(0)));
            return true;
        }
        RunFolder run = folder(row);
        if (!(reuse && isFinished(run)) && !execute(row)) {
            return !row.isJudged();
        }
        JsonObject summary = summary(run);
        System.out.printf(
                Locale.ROOT,
                "%s: %s unknowns, %s steps, %s linear iterations, %.0f s on %s rank(s)%n",
                row.name(),
                summary.get("unknowns"),
                summary.get("steps"),
                summary.get("linear_iterations"),
                summary.getAsJsonObject("timings").get("total").getAsDouble(),
                summary.get("ranks"));
        boolean met = true;
        for (Check check : row.checks()) {
            if (lacksData(check)) {
                System.out.println("  " + check.what() + ": " + skipped(check));
                continue;
            }
            double error = check.error().applyAsDouble(run, reference.resolve(check.data()));
            if (!check.isJudged()) {
                System.out.printf(Locale.ROOT, "       %-28s       %7.3f %%%n", check.what(), 100 * error);
                continue;
            }
            boolean within = check.exceeds() ? Math.abs(error) > check.limit() : Math.abs(error) <= check.limit();
            System.out.printf(
                    Locale.ROOT,
                    "  %-4s %-28s error %7.3f %%  %s %6.3f %%  %s%n",
                    within ? "ok" : "MISS",
                    check.what(),
                    100 * error,
                    check.exceeds() ? "above" : "limit",
                    100 * check.limit(),
                    check.data());
            met &= within;
        }
        return met;
    }

    private boolean lacksData(Check check) {
        return !check.data().isEmpty() && !Files.exists(reference.resolve(check.data()));
    }

    private String skipped(Check check) {
        return "skipped, since there is no " + reference.resolve(check.data());
    }

    private RunFolder folder(Row row) {
        return RunFolder.at(output.resolve(row.name()));
    }

    /** First makes those of the runs that it needs which are not there yet. */
    private boolean execute(Row row) throws IOException, InterruptedException {
        for (Row earlier : ROWS) {
            if (row.needs().contains(earlier.name()) && !isFinished(folder(earlier))) {
                System.out.println(row.name() + ": running " + earlier.name() + " first");
                if (!execute(earlier)) {
                    return false;
                }
            }
        }
        List<String> command = new ArrayList<>(List.of(
                ROOT.resolve("bin/subscale").toString(),
                "run",
                ROOT.resolve("cases/" + row.shipped() + ".toml").toString(),
                "--ranks=" + ranks,
                "--output=" + folder(row).path(),
                "--overwrite"));
        row.overridesIn(output, reference).forEach(override -> command.add("--set=" + override));
        Process process = new ProcessBuilder(command)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        String errors = new String(process.getErrorStream().readAllBytes());
        if (process.waitFor() != 0) {
            System.out.print(row.name() + (row.isJudged() ? ": MISS, " : ": ") + "the run ended with status "
                    + process.exitValue() + "\n" + errors);
        }
        return process.exitValue() == 0;
    }

    private static boolean isFinished(RunFolder run) {
        return Files.exists(run.summary())
                && summary(run).get("status").getAsString().equals("finished");
    }
}
