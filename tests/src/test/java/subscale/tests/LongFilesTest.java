package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import subscale.io.output.History;
import subscale.io.output.RunFolder;
import subscale.io.output.Table;

/**
 * Resuming and reporting in a heap that cannot hold the history or the probe file. {@code -Dnumbers=10000000
 * -Dheap=256m} gives the sizes of the manual, and {@code -Dseed=N} other shapes.
 */
class LongFilesTest {
    private static final int NUMBERS = Integer.getInteger("numbers", 2_000_000);
    private static final String HEAP = System.getProperty("heap", "64m");

    @TempDir
    private Path folder;

    @Test
    void memoryDoesNotGrowWithTheRows() throws IOException {
        Random random = new Random(Long.getLong("seed", 16));
        String probes = IntStream.range(0, 100 + random.nextInt(100))
                .mapToObj(k -> "probes.p" + k + " = [" + random.nextDouble() + ", 0]\n")
                .collect(Collectors.joining());
        String toml = UsersFilesTest.CASE.replaceAll("(?s)statistics.*", probes);
        Files.writeString(folder.resolve("case.toml"), toml);
        RunFolder run = RunFolder.at(Run.of(folder, 1, toml).folder());
        long rows = lengthen(run.history(), random);
        lengthen(run.probes(), random);

        Program program = new Program(folder).with("JDK_JAVA_OPTIONS", "-Xmx" + HEAP);
        assertThat(program.run("report", run.path().toString()).succeeded().stdout())
                .doesNotContain("incomplete");
        assertThat(run.report())
                .content()
                .contains(
                        "It reached step "
                                + String.format(Locale.ROOT, "%,d", rows - 1).substring(0, 2),
                        "columns of probes.csv");
        program.run(
                        "run",
                        "case.toml",
                        "--resume",
                        "--output",
                        run.path().toString(),
                        "--set",
                        "time.end=0.6",
                        "--set",
                        "output.report=false")
                .succeeded();
        assertThat(History.read(run.history()).column("step")).containsExactly(0, 1, 2, 3, 4, 5, 6);
        assertThat(History.read(run.probes()).rows()).isEqualTo(7);
    }

    /** Adds the rows of a job that was killed long after its checkpoint, and returns the number of rows. */
    private static long lengthen(Path file, Random random) throws IOException {
        Table table = History.read(file);
        int width = table.names().size();
        try (Writer out = Files.newBufferedWriter(file, StandardOpenOption.APPEND)) {
            for (int row = table.rows(); row < NUMBERS / width; row++) {
                out.write(row + "," + row / 10.0);
                for (int column = 2; column < width; column++) {
                    out.write(",0." + random.nextInt(1_000_000_000));
                }
                out.write('\n');
            }
        }
        return NUMBERS / width;
    }
}
