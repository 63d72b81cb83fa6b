package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import subscale.io.output.Table;

/** Scaling studies, and the counters that they report. */
class ScaleTest {
    private static final String CASE = """
            [mesh]
            box = [[0, 6], [-1, 1], [0, 2]]
            elements = [8, 4, 4]
            periodic = ["x", "z"]
            [physics]
            viscosity = 0.01
            force = [0.02, 0, 0]
            [boundary.default]
            type = "wall"
            [initial]
            velocity = ["(1 - y^2)*(1 + 0.1*sin(pi*z))", 0, 0]
            [time]
            step = 0.1
            end = 100
            """;

    @TempDir
    private Path folder;

    private Program program;

    @BeforeEach
    void writeCase() throws IOException {
        Files.writeString(folder.resolve("a.toml"), CASE);
        program = new Program(folder);
    }

    @Test
    void aWeakStudyRefinesWithTheRanksAndMarksSharedCores() {
        String shown = program.with("JAVA_TOOL_OPTIONS", "-XX:ActiveProcessorCount=2")
                .run("scale", "a.toml", "--ranks", "3,1", "--weak", "--steps", "4")
                .succeeded()
                .stdout();
        Path study = folder.resolve("runs/a-scale");
        Table table = Table.readCsv(study.resolve("scaling.csv"));
        assertThat(table.column("ranks")).containsExactly(1, 3);
        assertThat(table.column("rank_elements")).containsExactly(128, 128);
        assertThat(table.column("oversubscribed")).containsExactly(0, 1);
        assertThat(table.column("messages")[0]).isZero();
        assertThat(table.column("messages")[1]).isPositive();
        double[] seconds = table.column("seconds");
        assertThat(table.column("efficiency"))
                .containsExactly(new double[] {1, seconds[0] / seconds[1]}, within(1e-12));
        assertThat(shown).contains("3*", "More ranks than cores");
        assertThat(study.resolve("report.html"))
                .content()
                .contains("Weak scaling", "Parallel efficiency")
                .doesNotContain("NaN");
        assertThat(program.run("scale", "a.toml", "--ranks", "1").refusal()).contains("ranks-1 exists");
    }

    @Test
    void jobsAreWrittenForAClusterAndCollectedLater() {
        assertThat(program.run(
                                "scale",
                                "a.toml",
                                "--ranks",
                                "1,8",
                                "--steps",
                                "2",
                                "--scheduler",
                                "slurm",
                                "--mpi=native",
                                "--ranks-per-node",
                                "4",
                                "--output",
                                "s")
                        .succeeded()
                        .stdout())
                .contains("sbatch ", "ranks-8.job");
        assertThat(folder.resolve("s/ranks-8.job")).content().contains("--nodes=2", "--ntasks=8", "time.steps=2");
        assertThat(program.run("scale", "a.toml", "--collect", "--output", "s").refusal())
                .contains("no finished run");
        program.run("run", "a.toml", "--set", "time.steps=2", "--set", "output.report=false", "--output", "s/ranks-1")
                .succeeded();
        program.run("scale", "a.toml", "--collect", "--output", "s").succeeded();
        assertThat(Table.readCsv(folder.resolve("s/scaling.csv")).column("elements"))
                .containsExactly(128);
    }

    @Test
    void aRanksTrafficFollowsItsBlockAndNotTheMesh() {
        // Both have blocks of 8 x 4 x 4 elements, with neighbours on every side in y and z.
        Run small = Run.of(folder, 9, CASE, "mesh.elements=[8, 12, 12]", "time.steps=2", "output.fields=false");
        Run large = Run.of(folder, 36, CASE, "mesh.elements=[8, 24, 24]", "time.steps=2", "output.fields=false");
        assertThat(large.summary()).containsEntry("steps", 2L);
        assertThat(large.result("cost", "rank_points") / small.result("cost", "rank_points"))
                .isLessThan(1.5);
        assertThat(large.result("cost", "rank_heap_bytes"))
                .isBetween(1e5, 1.5 * small.result("cost", "rank_heap_bytes"));
        assertThat(large.result("cost", "bytes") / large.result("cost", "iterations"))
                .isLessThan(1.5 * small.result("cost", "bytes") / small.result("cost", "iterations"));
    }
}
