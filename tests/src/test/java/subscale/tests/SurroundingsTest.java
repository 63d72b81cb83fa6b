package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import subscale.io.output.History;

/** Commands under unusual JVM options, and with nowhere to write. */
class SurroundingsTest {
    @TempDir
    private Path folder;

    @Test
    void anotherCollectorAndNoFusedMultiplyAdd() throws IOException {
        Files.writeString(folder.resolve("case.toml"), UsersFilesTest.CASE);
        Outcome outcome = new Program(folder)
                .with("SUBSCALE_JAVA_OPTS", "-XX:+UseParallelGC -XX:-UseFMA")
                .script("subscale", "run", "case.toml", "--set", "solver.kernels=auto", "--set", "output.report=false");
        assertThat(outcome.succeeded().stdout()).contains("without fused multiply-add");
        assertThat(History.read(folder.resolve("runs/case/history.csv")).column("kinetic_energy"))
                .containsExactly(Run.of(folder, 1, UsersFilesTest.CASE).history("kinetic_energy"), within(1e-10));
    }

    @Test
    void outputThatCannotBeWrittenIsAFailure() {
        assumeTrue(Files.exists(Path.of("/dev/full")), "no device that is always full");
        String command = "exec \"$0\" -jar \"$1\" geometry cavity --json >/dev/full";
        Outcome outcome = new Program(folder).tool("sh", "-c", command, Program.JAVA, Program.JAR.toString());
        assertThat(outcome.expect(3).stderr()).contains("standard output");
    }

    @Test
    void aCaseThatCannotBeWrittenOutLeavesNoFile() {
        // The limit on the size of files would strike the captured messages too, so they go through a pipe.
        String command = "(ulimit -f 0; exec \"$0\" -XX:-UsePerfData -jar \"$1\" init cavity) 2>&1 | cat";
        Outcome outcome = new Program(folder).tool("sh", "-c", command, Program.JAVA, Program.JAR.toString());
        assertThat(outcome.stdout()).contains("Cannot write cavity.toml");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aHugeGeometryFileIsRefusedUnread() throws IOException {
        try (RandomAccessFile sparse =
                new RandomAccessFile(folder.resolve("huge.xml").toFile(), "rw")) {
            sparse.setLength(300_000_000);
        }
        Program program = new Program(folder).with("JDK_JAVA_OPTIONS", "-Xmx64m");
        assertThat(program.run("geometry", "huge.xml").refusal()).contains("larger than the limit");
    }
}
