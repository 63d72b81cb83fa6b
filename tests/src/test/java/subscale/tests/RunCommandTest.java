package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands on a valid case, started in each way. */
class RunCommandTest {
    private static final String CASE = """
            [mesh]
            box = [[0, "2*pi"], [0, "2*pi"]]
            elements = [4, 4]
            degree = 2
            periodic = ["x", "y"]
            [physics]
            model = "incompressible"
            viscosity = 0.1
            [initial]
            velocity = ["sin(x)*cos(y)", "-cos(x)*sin(y)"]
            [time]
            step = 0.1
            end = 0.2
            [output]
            report = false
            """;

    @TempDir
    private Path folder;

    private Program program;

    @BeforeEach
    void writeTheCase() throws IOException {
        program = new Program(folder);
        Files.writeString(folder.resolve("case.toml"), CASE);
    }

    @Test
    void aRunIsReplacedOnlyOnRequest() throws IOException {
        Path log = folder.resolve("runs/case/run.log");
        program.plainJava().succeeded();
        String first = Files.readString(log);
        assertThat(first).contains("step 2  time 0.2", "Kernels    plain");

        assertThat(program.run("run", "case.toml", "--ranks", "2").refusal()).containsOnlyOnce("--overwrite");
        assertThat(log).hasContent(first);

        Outcome outcome =
                program.script("subscale", "run", "case.toml", "--ranks", "2", "--overwrite", "--set", "time.end=0.3");
        assertThat(outcome.succeeded().stdout())
                .containsOnlyOnce("step 3  time 0.3")
                .doesNotContain("\r");
        assertThat(outcome.stderr()).isEmpty();
        assertThat(log).content().contains("step 3  time 0.3");
    }

    @Test
    void theStockStarterRunsACase() {
        assertThat(program.stockMpjrun(2, "run", "case.toml", "--output", "stock", "--set", "output.report=true")
                        .stdout())
                .containsOnlyOnce("step 2  time 0.2");
        assertThat(folder.resolve("stock/run.log")).isNotEmptyFile();
        assertThat(folder.resolve("stock/report.html")).isNotEmptyFile();
    }

    @Test
    void checkAndImpossibleRunsWriteNothing() {
        assertThat(program.run("check", "case.toml", "--ranks", "3").succeeded().stdout())
                .containsIgnoringCase("unknowns");
        assertThat(program.run("run", "case.toml", "--ranks", "17").refusal()).contains("17");
        assertThat(folder.toFile().list()).containsExactly("case.toml");
    }

    @Test
    void initWritesAShippedCaseOnce() {
        assertThat(program.run("init").succeeded().stdout()).contains("channel-395");
        program.run("init", "channel-395").succeeded();
        assertThat(folder.resolve("channel-395.toml"))
                .hasSameBinaryContentAs(Program.ROOT.resolve("cases/channel-395.toml"));
        assertThat(program.run("init", "channel-395").refusal()).contains("already exists");
    }
}
