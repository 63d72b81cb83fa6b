package subscale.tests;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import subscale.io.output.History;
import subscale.io.output.RunFolder;
import subscale.io.output.StatisticsFile;
import subscale.io.output.Table;
import subscale.launcher.Simulation;
import subscale.report.reference.References;

/** What a run reads besides its case: reference data, another run, and points near a wall. */
class RunInputsTest {
    private static final String CASE = UsersFilesTest.CASE;

    private static final String RING = """
            mesh.annulus = { inner_radius = 0.5, outer_radius = 1, elements = [4, 2] }
            physics = { model = "advection-diffusion", diffusivity = 1 }
            boundary = { inner.scalar = 1, outer.scalar = 0 }
            time.steady = true
            solver.kernels = "plain"
            """;

    @TempDir
    private Path folder;

    @Test
    void theFolderAloneResumesARunWithReferenceData() throws IOException {
        Path data = Files.writeString(folder.resolve("data.csv"), "y,u (m/s)\n0,1\n0.5,2\n");
        String toml = CASE + "reference = { paths = ['data.csv'], citation = 'A', re_tau = 10 }\n";
        RunFolder run = RunFolder.at(Run.of(folder, 1, toml).folder());
        References kept = References.kept(run);
        Files.delete(data);
        Simulation again = Simulation.of(run.caseFile()).output(run.path()).resume();
        assertThat(again.set("time.end", "0.5").run()).containsEntry("steps", 5L);
        assertThat(References.kept(run)).isEqualTo(kept);
        assertThat(kept.sources()).hasSize(2);
        assertThatThrownBy(again.set("reference.paths", "other.csv")::run).hasMessageContaining("other.csv");
    }

    @Test
    void checkSaysWhatDiffersInTheRunToStartFrom() throws IOException {
        String source = Run.of(folder, 1, CASE).folder().getFileName().toString();
        Path ring = Files.writeString(folder.resolve("ring.toml"), RING);
        assertThatThrownBy(Simulation.of(ring).set("initial.from", "nowhere")::check)
                .hasMessageContainingAll("initial.from", "nowhere");
        Simulation other = Simulation.of(ring).set("initial.from", "'" + source + "'");
        assertThatThrownBy(other.set("mesh", "{ box = [[0, 1], [0, 1]], elements = 2 }")
                        .set("boundary", "{ default.scalar = 0 }")::check)
                .hasMessageContaining("it lacks scalar, and has velocity, pressure");
        assertThatThrownBy(other.set("mesh", "{ annulus = {} }").set("boundary", "{ default.scalar = 0 }")::check)
                .hasMessageContaining("the number of patches is 1 in that run, and 4 in this case");
    }

    @Test
    void pointsTypedToThreeDigitsReachACurvedWall() {
        Run run = Run.of(
                folder,
                3,
                RING,
                "lines.l={ from = [0.353, 0.353], to = [0.708, 0.708], points = 5 }",
                "probes.p=[0.353, 0.353]");
        Table line = Table.readCsv(run.folder().resolve("lines/l.csv"));
        assertThat(line.column("x")[0]).isCloseTo(Math.sqrt(0.125), within(1e-4));
        assertThat(line.column("x")[4]).isCloseTo(Math.sqrt(0.5), within(1e-4));
        assertThat(line.column("scalar")[0]).isCloseTo(1, within(1e-9));
        assertThat(line.column("scalar")[4]).isCloseTo(0, within(1e-9));
        double[] probed = History.read(run.folder().resolve("probes.csv")).column("p_scalar");
        assertThat(probed[probed.length - 1]).isCloseTo(1, within(1e-9));
        assertThat(run.log()).contains("line l is clipped", "probe p is just outside");
        assertThatThrownBy(() -> Run.of(folder, 1, RING, "probes.p=[0.34, 0.34]"))
                .hasMessageContaining("outside");
    }

    @Test
    void damagedStatisticsOfTheReleaseAreNamedAndKept() throws IOException {
        Folders.write(folder, Folders.contents(Program.RESOURCES.resolve("released/channel/stored")));
        RunFolder run = RunFolder.at(folder);
        Run stored = new Run(folder, Map.of());
        byte[] whole = Files.readAllBytes(run.statisticsHdf5());
        double[] sums = StatisticsFile.read(run.statisticsHdf5())
                .tables()
                .get("batches")
                .column("sums");
        ByteBuffer pattern = ByteBuffer.allocate(8 * sums.length).order(ByteOrder.LITTLE_ENDIAN);
        pattern.asDoubleBuffer().put(sums);
        int at = new String(whole, ISO_8859_1).indexOf(new String(pattern.array(), ISO_8859_1)) + 800;
        byte[] damaged = whole.clone();
        Arrays.fill(damaged, at, at + 4096, (byte) 0);
        Files.write(run.statisticsHdf5(), damaged);
        Map<String, String> before = Folders.contents(folder);
        assertThatThrownBy(() -> stored.reaveraged(0, 9).statistics()).hasMessageContaining("damaged");
        assertThat(Folders.contents(folder)).isEqualTo(before);
        Files.write(run.statisticsHdf5(), whole);
        assertThat(stored.reaveraged(0, 9).statistics()).containsKey("re_tau");
    }
}
