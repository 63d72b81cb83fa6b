package subscale.tests.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.io.output.RunFolder;

/** The rules of bin/validate, on runs that consist of a summary. */
class ValidatorTest {
    private static final String MEANS = "\"samples\": 9, \"dissipation\": 2, \"dissipation_error\": 0.02";

    @TempDir
    Path folder;

    private final List<String> printed = new ArrayList<>();
    private final List<String> started = new ArrayList<>();
    private String status = "finished";
    private String statistics = "";
    private double drag = 2.1;

    private static double drag(RunFolder run) {
        return Figures.summary(run).get("drag").getAsDouble();
    }

    private static Row row(String name, String data, ToDoubleFunction<RunFolder> error, String... overrides) {
        return new Row(
                name,
                "",
                List.of(overrides),
                List.of(new Check("drag", data, 0.01, (run, file) -> error.applyAsDouble(run))));
    }

    private static Row plain() {
        return row("plain", "", run -> drag(run) / 2 - 1);
    }

    private Optional<String> run(Row row, Path output, boolean resume) {
        started.add(row.name() + (resume ? " resumed" : " afresh"));
        try {
            Files.writeString(
                    Files.createDirectories(output).resolve("summary.json"),
                    "{\"status\": \"" + status + "\", \"ranks\": 1, \"timings\": {\"total\": 1}, \"drag\": " + drag
                            + ", \"drag_error\": 0.006, \"statistics\": {" + statistics + "}}");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Optional.of(status).filter(end -> !end.equals("finished"));
    }

    private Expectations expectations() {
        return new Expectations(folder.resolve("expected.txt"));
    }

    private int validate(boolean reuse, boolean record, Row... rows) {
        printed.clear();
        var settings = new Validator.Settings(folder.resolve("runs"), folder, reuse, record);
        return new Validator(List.of(rows), settings, expectations(), this::run, printed::add).validate(List.of(rows));
    }

    @Test
    void aChangeFailsEvenTowardsTheReferenceAndAKnownMissDoesNot() {
        assertThat(validate(false, true, plain())).isZero();
        assertThat(printed).contains("  1 no expected value: plain");
        drag += 1e-8;
        assertThat(validate(false, false, plain())).isZero();
        assertThat(printed).contains("  1 unchanged").anyMatch(line -> line.endsWith("beyond the limit of 1 %"));
        drag -= 1e-6;
        assertThat(validate(false, false, plain())).isOne();
        assertThat(printed).contains("  1 CHANGED: plain");
    }

    @Test
    void crashesFailAndMissingDataDoNotPass() {
        assertThat(validate(false, false, plain(), row("other", "absent.csv", run -> 0)))
                .isEqualTo(Validator.INCOMPLETE);
        assertThat(printed).contains("  1 skipped: other");
        Row unreadable = row("unreadable", "", run -> Figures.last(run.history(), "time"));
        assertThat(validate(false, true, unreadable, row("nan", "", run -> Double.NaN), plain()))
                .isOne();
        assertThat(expectations().names()).containsExactly(List.of("plain", "drag"));
        status = "failed";
        assertThat(validate(false, false, plain())).isOne();
    }

    @Test
    void reuseResumesWhatIsUnfinishedAndKeepsTheRest() {
        status = "stopped";
        assertThat(validate(false, false, plain())).isOne();
        status = "finished";
        assertThat(validate(true, false, plain())).isZero();
        assertThat(validate(true, false, plain())).isZero();
        assertThat(started).containsExactly("plain afresh", "plain resumed");
    }

    @Test
    void theBandOfAMeanFollowsFromTheStandardErrorsOfAllItsRuns() {
        statistics = MEANS;
        Row against = row(
                "against",
                "",
                run -> drag(run) - drag(RunFolder.at(run.path().resolveSibling("plain"))),
                Row.from("plain"));
        Row count = row("count", "", run -> 0);
        assertThat(validate(false, true, plain(), against, count)).isZero();
        ToDoubleFunction<Row> band =
                row -> expectations().of(row, row.checks().get(0)).orElseThrow().band();
        assertThat(band.applyAsDouble(plain())).isCloseTo(5 * 0.006 / 2, within(1e-12));
        assertThat(band.applyAsDouble(against)).isCloseTo(5 * Math.hypot(0.006, 0.006), within(5e-4));
        assertThat(band.applyAsDouble(count)).isCloseTo(5 * 0.02 / 2, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "subscale-expected 2; ; does not start with",
                "subscale-expected 1; a | b | 1,5 | 1 | run; line 2: \"1,5\" is not a number",
                "subscale-expected 1; a | b | 1; line 2: expected validation"
            })
    void aDamagedFileIsRefused(String first, String second, String message) throws IOException {
        Files.writeString(folder.resolve("expected.txt"), first + "\n" + second);
        assertThatThrownBy(this::expectations).hasMessageContaining(message);
    }
}
