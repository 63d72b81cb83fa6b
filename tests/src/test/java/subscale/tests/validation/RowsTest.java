package subscale.tests.validation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import subscale.simulation.Registry;
import subscale.tests.Program;
import subscale.tests.Run;

/** The long validations are too slow to run here, but must not rot. */
class RowsTest {
    @Test
    void everyRowIsAValidCaseAndFollowsWhatItNeeds(@TempDir Path runs) throws IOException {
        // The developing channel reads its inflow from this run.
        Files.writeString(
                Files.createDirectory(runs.resolve("channel-395")).resolve("statistics.csv"),
                "y,y_plus,u_plus,u_rms_plus,v_rms_plus\n0,0,0,0,0\n1,395,20,1,1\n");
        Set<String> earlier = new HashSet<>();
        for (Row row : Validation.ROWS) {
            assertThat(earlier).as(row.name()).containsAll(row.needs());
            assertThat(earlier.add(row.name())).as(row.name() + " is unique").isTrue();
            Path reference = Program.ROOT.resolveSibling("shared").resolve("reference");
            if (!Files.isDirectory(reference) && row.overrides().toString().contains(Row.REFERENCE)) {
                System.out.println("skipped: " + row.name() + " needs " + reference);
                continue;
            }
            Registry.BUILT_IN
                    .reader()
                    .parse(
                            row.name(),
                            Run.shipped(row.shipped()),
                            Path.of(""),
                            row.overridesIn(runs, reference));
        }
    }

    @Test
    void everyExpectedValueBelongsToOneFigure() {
        List<List<String>> figures = Validation.ROWS.stream()
                .flatMap(row -> row.checks().stream().map(check -> List.of(row.name(), check.what())))
                .toList();
        assertThat(figures).doesNotHaveDuplicates();
        assertThat(new Expectations(Program.ROOT.resolve(Expectations.FILE)).names())
                .isNotEmpty()
                .isSubsetOf(figures);
    }

    @Test
    void theManualNamesOnlyRowsThatExist() throws IOException {
        Pattern command = Pattern.compile("`bin/validate ([a-z'][^`]*)`");
        List<String> names = new ArrayList<>();
        try (Stream<Path> pages = Files.list(Program.ROOT.resolve("docs"))) {
            for (Path page : pages.filter(Files::isRegularFile).toList()) {
                command.matcher(Files.readString(page))
                        .results()
                        .forEach(match -> names.addAll(
                                List.of(match.group(1).replace("'", "").split("\\s+"))));
            }
        }
        assertThat(names).isNotEmpty().allMatch(name -> Validation.ROWS.stream()
                .anyMatch(row -> Validation.isNamed(row, name)));
    }

    @Test
    void theScriptListsThem() {
        assertThat(new Program(Program.ROOT)
                        .script("validate", "--list")
                        .succeeded()
                        .stdout()
                        .lines())
                .containsExactlyElementsOf(
                        Validation.ROWS.stream().map(Row::name).toList());
    }
}
