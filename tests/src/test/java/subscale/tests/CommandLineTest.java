package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Help, the scripts, and what is refused before any work. */
class CommandLineTest {
    private static final String VERSION = "subscale \\d+\\.\\d+\\.\\d+\\S*\n";

    @TempDir
    private Path folder;

    private Program program;

    @BeforeEach
    void writeABadCase() throws IOException {
        program = new Program(folder);
        Files.writeString(folder.resolve("case.toml"), "[mesh]\ndegre = 2\n");
    }

    @Test
    void helpNamesTheCommandsAndTheirOptions() {
        assertThat(program.run("--help").succeeded().stdout()).contains("run", "check", "init", "Exit status");
        assertThat(program.run("run", "--help").succeeded().stdout())
                .contains("--ranks", "--output", "--set", "--overwrite");
    }

    @Test
    void everyWayOfStartingGivesTheVersionOnce() {
        assertThat(program.plainJava("--version").succeeded().stdout()).matches(VERSION);
        assertThat(program.script("subscale", "--version").succeeded().stdout()).matches(VERSION);
        assertThat(program.script("mpjrun.sh", "-np", "2", Program.JAR.toString(), "--version")
                        .succeeded()
                        .stdout())
                .matches(VERSION);
        assertThat(program.stockMpjrun(2, "--version").stdout())
                .containsOnlyOnce("subscale ")
                .containsPattern(VERSION);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    chek case.toml                | Did you mean check?
                    run                           | CASE
                    run case.toml --rank 2        | Did you mean --ranks?
                    run case.toml --ranks two     | is not an int
                    run case.toml --ranks 0       | --ranks must be at least 1
                    run missing.toml              | missing.toml
                    run case.toml --ranks 2       | case.toml:2
                    check case.toml               | degre
                    init no-such-case             | There is no shipped case
                    """)
    void badInputIsRefusedAndNothingIsWritten(String command, String message) {
        Outcome outcome = program.run(command.split(" "));
        assertThat(outcome.refusal()).contains(message);
        assertThat(outcome.stdout()).isEmpty();
        assertThat(folder.toFile().list()).containsExactly("case.toml");
    }

    @Test
    void noArgumentsMeansTheCaseInThisFolder() {
        assertThat(program.run().refusal()).contains("case.toml:2");
    }

    @Test
    void ranksOfTheStockStarterReportABadCaseOnce() {
        assertThat(program.stockMpjrun(3, "run", "case.toml").stdout())
                .containsOnlyOnce("case.toml:2")
                .doesNotContain("\tat ");
    }

    @Test
    void mpjrunReturnsTheStatusAndChecksItsArguments() {
        String jar = Program.JAR.toString();
        assertThat(program.script("mpjrun.sh", "-np", "2", jar, "run", "case.toml", "--ranks", "3")
                        .refusal())
                .contains("contradicts -np 2");
        assertThat(program.script("mpjrun.sh", "-np", "0", jar).refusal()).contains("positive whole number");
        assertThat(program.script("mpjrun.sh", "-np", "2", "other.jar").refusal())
                .contains("cannot find other.jar");
    }

    @Test
    void aBrokenMpjHomeIsNamedAndPassedOver() {
        assumeTrue(Files.exists(Program.ROOT.resolve(".mpj/lib")), "this checkout has no MPJ Express of its own");
        Outcome outcome =
                program.with("MPJ_HOME", folder.toString()).script("setup-mpj").succeeded();
        assertThat(outcome.stderr()).contains("MPJ_HOME=" + folder);
        assertThat(Path.of(outcome.stdout().strip(), "lib", "mpj.jar")).isRegularFile();
    }
}
