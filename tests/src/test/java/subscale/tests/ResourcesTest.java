package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.OutputStreamWriter;
import java.lang.ref.Reference;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import subscale.io.BadInputException;
import subscale.io.output.History;
import subscale.launcher.Simulation;

/** Runs that lack memory or disk. */
class ResourcesTest {
    @TempDir
    private Path folder;

    private Program program;
    private Path caseFile;

    @BeforeEach
    void writeTheCase() throws IOException {
        program = new Program(folder);
        caseFile = Files.writeString(folder.resolve("case.toml"), TinyChannel.CASE);
    }

    @Test
    void theRanksOfOneJvmMustFitItsHeapTogether() {
        program.with("JDK_JAVA_OPTIONS", "-Xmx200m");
        String[] args = {"run", "case.toml", "--set", "mesh.elements=[48,48,48]"};
        assertThat(program.onRanks(4, args).refusal())
                .containsPattern("about \\d+ MB")
                .containsOnlyOnce("-Xmx1g");
        assertThat(program.stockMpjrun(4, args).stdout()).containsOnlyOnce("-Xmx1g");
        assertThat(folder.toFile().list()).containsExactly("case.toml");
    }

    @Test
    void unforeseenLackOfMemoryEndsAllRanks() {
        Outcome outcome = program.with("JDK_JAVA_OPTIONS", "-Xmx200m").main(Crowded.class);
        assertThat(outcome.expect(3).stdout()).containsOnlyOnce("Out of memory");
    }

    /** Fills most of the heap, which the estimate does not know of. */
    static final class Crowded {
        private Crowded() {}

        public static void main(String[] args) {
            byte[][] ballast = new byte[160][1 << 20];
            Simulation.of(Path.of("case.toml"))
                    .set("output.samples_per_element", "32")
                    .set("time.end", "0.02")
                    .ranks(2)
                    .log(new OutputStreamWriter(System.out, StandardCharsets.UTF_8))
                    .run();
            Reference.reachabilityFence(ballast);
        }
    }

    @Test
    void checkCountsAJobForACluster() {
        Simulation huge = Simulation.of(caseFile).set("mesh.elements", "[2048, 2048, 2048]");
        assertThat(huge.ranks(4096).check())
                .contains(4L * 2048 * 2050 * 2048 + " (", "2097152 to 2097152 elements", "TB in all", "other hosts");
        assertThatThrownBy(huge.ranks(2)::check)
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("TB of memory", "Java allows");
    }

    @Test
    void aFullOrReadOnlyDiskEndsTheJobAndKeepsItsCheckpoints() throws IOException, InterruptedException {
        String disk = Files.createDirectory(folder.resolve("disk")).toString();
        assumeTrue(succeeds("mount", "-t", "tmpfs", "-o", "size=1m", "tmpfs", disk), "no right to mount a small disk");
        try {
            String[] args = {"run", "case.toml", "--output", "disk/run", "--set", "output.fields_every=0.01"};
            assertThat(program.with("LC_ALL", "C").onRanks(3, args).expect(3).stderr())
                    .contains("disk/run", "No space left on device")
                    .doesNotContain("\tat ");
            assertThat(Path.of(disk, "run/summary.json"))
                    .content()
                    .contains("\"failed\"")
                    .doesNotContain("\"steps\": 0");
            Path history = Path.of(disk, "run/history.csv");
            int end = History.read(history).rows() + 2;
            String[] resume = {"run", "case.toml", "--output", "disk/run", "--resume", "--set", TinyChannel.endAt(end)};

            assertThat(succeeds("mount", "-o", "remount,ro", disk)).isTrue();
            assertThat(program.onRanks(2, resume).refusal()).contains("Read-only file system");

            assertThat(succeeds("mount", "-o", "remount,rw,size=4m", disk)).isTrue();
            assertThat(program.onRanks(2, resume).succeeded().stdout())
                    .contains("Resuming from step")
                    .doesNotContain("damaged");
            assertThat(History.read(history).rows()).isEqualTo(end + 1);
        } finally {
            assertThat(succeeds("umount", disk)).isTrue();
        }
    }

    private static boolean succeeds(String... command) throws InterruptedException {
        try {
            return new ProcessBuilder(List.of(command)).start().waitFor() == 0;
        } catch (IOException notInstalled) {
            return false;
        }
    }
}
