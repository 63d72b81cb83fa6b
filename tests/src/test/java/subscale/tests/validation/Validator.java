package subscale.tests.validation;

import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import subscale.io.output.RunFolder;

/** Runs rows, compares their figures with the expected ones, and counts what became of them. */
final class Validator {
    /** The status by which automake and others know a skipped test. */
    static final int INCOMPLETE = 77;

    /** What became of a figure, or of a row, which takes the first that any of its figures has. */
    enum Result {
        FAILED("FAILED"),
        CHANGED("CHANGED"),
        SKIPPED("skipped"),
        UNKNOWN("no expected value"),
        UNCHANGED("unchanged");

        private final String words;

        Result(String words) {
            this.words = words;
        }
    }

    /** Makes or resumes a row's run, and returns why that failed. */
    @FunctionalInterface
    interface Runner {
        Optional<String> run(Row row, Path folder, boolean resume);
    }

    /**
     * @param reuse whether finished runs are kept, and unfinished ones resumed
     * @param record whether the figures become the expected ones
     */
    record Settings(Path output, Path reference, boolean reuse, boolean record) {}

    private final List<Row> rows;
    private final Settings settings;
    private final Expectations expectations;
    private final Runner runner;
    private final Consumer<String> out;

    Validator(List<Row> rows, Settings settings, Expectations expectations, Runner runner, Consumer<String> out) {
        this.rows = rows;
        this.settings = settings;
        this.expectations = expectations;
        this.runner = runner;
        this.out = out;
    }

    /** Returns the exit status. */
    int validate(List<Row> chosen) {
        List<Result> results = chosen.stream().map(this::validate).toList();
        for (Result result : Result.values()) {
            List<String> names = new ArrayList<>();
            for (int i = 0; i < chosen.size(); i++) {
                if (results.get(i) == result) {
                    names.add(chosen.get(i).name());
                }
            }
            out.accept(String.format(Locale.ROOT, "%3d %s", names.size(), result.words)
                    + (names.isEmpty() || result == Result.UNCHANGED ? "" : ": " + String.join(", ", names)));
        }
        if (results.contains(Result.FAILED) || (results.contains(Result.CHANGED) && !settings.record())) {
            return 1;
        }
        return results.contains(Result.SKIPPED) ? INCOMPLETE : 0;
    }

    private Result validate(Row row) {
        if (row.checks().stream().allMatch(this::lacksData)) {
            out.accept(row.name() + ": skipped, since there is no "
                    + data(row.checks().get(0)));
            return Result.SKIPPED;
        }
        RunFolder run = folder(row);
        List<ShiftedRun> shifted = new ArrayList<>();
        try {
            if (!(settings.reuse() && isFinished(run)) && !execute(row)) {
                return Result.FAILED;
            }
            out.accept(row.name() + ": " + cost(Figures.summary(run)));
            if (settings.record()) {
                withSources(row).distinct().forEach(source -> shifted.add(new ShiftedRun(folder(source))));
            }
            Result result = Collections.min(row.checks().stream()
                    .map(check -> judge(row, check, shifted))
                    .toList());
            if (settings.record()) {
                expectations.write(rows);
            }
            return result;
        } catch (RuntimeException e) {
            out.accept(row.name() + ": FAILED, " + e);
            return Result.FAILED;
        } finally {
            shifted.forEach(ShiftedRun::close);
        }
    }

    private static String cost(JsonObject summary) {
        return String.format(
                Locale.ROOT,
                "%s unknowns, %s steps, %s linear iterations, %.0f s on %s rank(s)",
                summary.get("unknowns"),
                summary.get("steps"),
                summary.get("linear_iterations"),
                summary.getAsJsonObject("timings").get("total").getAsDouble(),
                summary.get("ranks"));
    }

    private Result judge(Row row, Check check, List<ShiftedRun> shifted) {
        if (lacksData(check)) {
            return tell(Result.SKIPPED, check, "there is no " + data(check));
        }
        RunFolder run = folder(row);
        double value = check.error().applyAsDouble(run, data(check));
        if (!Double.isFinite(value)) {
            return tell(Result.FAILED, check, "the run does not give it");
        }
        Optional<Expectations.Expected> expected = expectations.of(row, check);
        double band = Math.max(expected.map(Expectations.Expected::band).orElse(Bands.ROUND_OFF), Bands.leastOn(run));
        String text = String.format(Locale.ROOT, "error %11s %%", Expectations.percent(value, band))
                + expected.map(old -> "  expected " + Expectations.percent(old.value(), band) + " ± "
                                + Expectations.percent(band, band) + " (" + old.source() + ")")
                        .orElse("")
                + (check.misses(value)
                        ? "  " + (check.exceeds() ? "below" : "beyond") + " the limit of "
                                + Expectations.percent(check.limit(), check.limit()) + " %"
                        : "");
        Result result = expected.map(
                        old -> check.change(old.value(), value) <= band ? Result.UNCHANGED : Result.CHANGED)
                .orElse(Result.UNKNOWN);
        if (settings.record()) {
            double newBand = Bands.of(check, run, data(check), shifted);
            if (!Double.isFinite(newBand)) {
                return tell(Result.FAILED, check, text + "  not recorded, since the run gives no standard error");
            }
            expectations.put(row, check, new Expectations.Expected(value, newBand, "run"));
            text += "  recorded";
        }
        return tell(result, check, text);
    }

    private Result tell(Result result, Check check, String text) {
        out.accept(String.format(Locale.ROOT, "  %-17s %-32s %s", result.words, check.what(), text));
        return result;
    }

    private Path data(Check check) {
        return settings.reference().resolve(check.data());
    }

    private boolean lacksData(Check check) {
        return !check.data().isEmpty() && !Files.exists(data(check));
    }

    private RunFolder folder(Row row) {
        return RunFolder.at(settings.output().resolve(row.name()));
    }

    private Stream<Row> needs(Row row) {
        return rows.stream().filter(earlier -> row.needs().contains(earlier.name()));
    }

    private Stream<Row> withSources(Row row) {
        return Stream.concat(Stream.of(row), needs(row).flatMap(this::withSources))
                .filter(source -> isFinished(folder(source)));
    }

    /** First makes those of the runs that it needs which are not there yet. */
    private boolean execute(Row row) {
        for (Row earlier : needs(row).toList()) {
            if (!isFinished(folder(earlier))) {
                out.accept(row.name() + ": running " + earlier.name() + " first");
                if (!execute(earlier)) {
                    return false;
                }
            }
        }
        Optional<String> failure = runner.run(row, folder(row).path(), settings.reuse());
        failure.ifPresent(cause -> out.accept(row.name() + ": FAILED, " + cause));
        return failure.isEmpty();
    }

    private static boolean isFinished(RunFolder run) {
        return Files.exists(run.summary())
                && Figures.summary(run).get("status").getAsString().equals("finished");
    }
}
