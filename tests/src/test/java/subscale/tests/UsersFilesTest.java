package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import subscale.core.geometry.Mesh;
import subscale.io.BadInputException;
import subscale.io.geometry.Drawing;
import subscale.io.output.RunFolder;
import subscale.report.page.Report;
import subscale.simulation.Registry;
import subscale.simulation.run.RunOptions;

/** No command removes or replaces a file that a run did not write, or anything before its input has been read. */
class UsersFilesTest {
    /** A run that writes every kind of file but a spectrum. */
    static final String CASE = """
            mesh = { box = [[0, 1], [-1, 1]], elements = [3, 2], degree = 1, periodic = ["x"] }
            physics = { viscosity = 0.1, force = [1, 0] }
            boundary.default.type = "wall"
            time = { step = 0.1, end = 0.4 }
            solver.kernels = "plain"
            statistics.start = 0
            probes.p = [0.5, 0]
            lines.l = { from = [0.5, -1], to = [0.5, 1], points = 3 }
            averages = {}
            output.fields_every = 0.1
            checkpoint.every_steps = 2
            """;

    private static final List<String> OTHER_NAMES = List.of(
            "spectrum.csv",
            "reference.h5",
            "report.html",
            "run.lock",
            "geometry-20240101.xml",
            "lines/copy.csv",
            "walls/copy.csv",
            "figures/history-kinetic-energy.svg",
            "fields/step-00000077.h5",
            "checkpoints/step-00000001.h5",
            "wave.csv");

    @TempDir
    private Path folder;

    private Run run(Path output, RunOptions.Mode mode, int ranks, String... overrides) {
        return Run.with(Registry.BUILT_IN, output, mode, ranks, CASE, List.of(overrides));
    }

    @Test
    void commandsAmongFilesThatHaveOurNames() throws IOException {
        Map<String, String> ofARun = Folders.contents(
                run(folder.resolve("first"), RunOptions.Mode.NEW, 1).folder());
        List<String> names =
                Stream.concat(ofARun.keySet().stream(), OTHER_NAMES.stream()).toList();
        Random random = new Random(Long.getLong("seed", 16));
        int refusals = 0;
        int trials = 3 * names.size();
        for (int trial = 0; trial < trials; trial++) {
            Path output = folder.resolve("trial-" + trial);
            String name = names.get(trial % names.size());
            // A copy of one of our own tables is the user's too.
            String text = name.endsWith("copy.csv")
                    ? ofARun.get(name.startsWith("lines") ? "lines/l.csv" : "walls/ymin.csv")
                    : "y,u\n0," + random.nextInt() + "\n";
            // Each name meets a new run in a bare folder, an overwritten run, and a resumed one.
            RunOptions.Mode mode = RunOptions.Mode.values()[trial / names.size()];
            Folders.write(output, mode == RunOptions.Mode.NEW ? Map.of() : ofARun);
            Folders.write(output, Map.of(name, text));
            Map<String, String> before = Folders.contents(output);
            try {
                run(
                        output,
                        mode == RunOptions.Mode.NEW ? RunOptions.Mode.values()[random.nextInt(3)] : mode,
                        1,
                        "time.end=0.5");
                if (name.startsWith("figures") || name.startsWith("report")) {
                    Report.write(List.of(output), List.of(), output, message -> {});
                }
            } catch (BadInputException refused) {
                refusals++;
                assertThat(refused.getMessage()).containsAnyOf(name, "already holds a run");
                if (!name.startsWith("report")) {
                    assertThat(Folders.contents(output)).as(name).isEqualTo(before);
                }
            }
            // What stands in for the newest checkpoint cannot be told from a damaged one, and is set aside.
            assertThat(Folders.contents(output).entrySet())
                    .as(mode + " " + name)
                    .anyMatch(file ->
                            file.getKey().startsWith(name) && file.getValue().equals(text));
        }
        assertThat(refusals).isBetween(trials / 3, trials - 20);
    }

    @Test
    void anOverwrittenRunLeavesNothingOfItsOwn() throws IOException {
        Path output = run(folder.resolve("a"), RunOptions.Mode.NEW, 1).folder();
        Run.with(
                Registry.BUILT_IN,
                output,
                RunOptions.Mode.OVERWRITE,
                3,
                CASE.replaceAll("(?s)statistics.*", ""),
                List.of("output.fields=false", "time.end=0"));
        assertThat(Folders.contents(output))
                .containsOnlyKeys(
                        "case.toml", "history.csv", "run.log", "summary.json", "checkpoints/step-00000000.h5");
    }

    @Test
    void aRunSurvivesAnOverwriteThatCannotStart() throws IOException {
        Path output = run(folder.resolve("a"), RunOptions.Mode.NEW, 1).folder();
        Files.createSymbolicLink(folder.resolve("latest"), output);
        Files.createSymbolicLink(folder.resolve("last.h5"), RunFolder.at(output).checkpoint(4));
        Files.createDirectory(folder.resolve("b"));
        Files.createSymbolicLink(folder.resolve("b/checkpoints"), output.resolve("checkpoints"));
        Map<String, String> before = Folders.contents(output);
        for (String source : List.of("a", "latest", "last.h5", "b", "latest/../a/checkpoints/step-00000002.h5")) {
            for (Path target : List.of(output, folder.resolve("latest"))) {
                assertThatThrownBy(() -> run(target, RunOptions.Mode.OVERWRITE, 3, "initial.from=" + source))
                        .hasMessageContaining("is in the output folder");
            }
        }
        // The case is valid, and only the energy of the initial fields overflows.
        assertThatThrownBy(() -> run(output, RunOptions.Mode.OVERWRITE, 1, "initial.velocity=[1e200, 0]"))
                .hasMessageContaining("finite");
        assertThat(Folders.contents(output)).isEqualTo(before);
    }

    @Test
    void drawingsAndJobScriptsReplaceOnlyTheirLike() throws IOException {
        Program program = new Program(folder);
        Folders.write(folder, Map.of("a.toml", CASE, "mine.svg", "<svg/>", "runs/a.job", "echo mine"));
        Map<String, String> before = Folders.contents(folder);
        assertThat(program.run("geometry", "a.toml", "--draw", "mine.svg").refusal())
                .contains("mine.svg");
        assertThat(program.run("submit", "a.toml", "--scheduler", "slurm").refusal())
                .contains("a.job");
        assertThat(Folders.contents(folder)).isEqualTo(before);
        Mesh mesh =
                Registry.BUILT_IN.reader().readMesh(folder.resolve("a.toml")).mesh();
        Files.writeString(folder.resolve("ours.svg"), Drawing.svg(mesh, List.of(1)));
        program.run("geometry", "a.toml", "--draw", "ours.svg").succeeded();
    }
}
