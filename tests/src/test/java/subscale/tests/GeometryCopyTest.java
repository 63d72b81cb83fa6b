package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A run on a geometry file needs nothing outside its own folder. */
class GeometryCopyTest {
    private static final String CASE = """
            mesh = { file = "quad.g2", refine = 2 }
            physics = { viscosity = 1, force = ["y", 0] }
            boundary.default.type = "wall"
            solver.kernels = "plain"
            output.report = false
            time = { step = 0.1, end = 0.1 }
            """;

    private static final String QUAD = """
            200 1 0 0
            2 0
            2 2
            0 0 1 1
            2 2
            0 0 1 1
            0 0
            1 0
            0 1
            1.5 1
            """;

    @TempDir
    Path folder;

    @Test
    void theRunKeepsItsGeometryAndNoticesAChange() throws IOException {
        Program program = new Program(folder);
        Files.writeString(folder.resolve("a.toml"), CASE);
        Files.writeString(folder.resolve("quad.g2"), QUAD);
        program.run("run", "a.toml", "--output", "first").succeeded();

        Files.writeString(folder.resolve("quad.g2"), QUAD.replace("1.5", "1.6"));
        assertThat(program.run("run", "a.toml", "--output", "first", "--resume").refusal())
                .contains("mesh.file", "checksum");
        program.run("run", "a.toml", "--output", "second", "--set", "initial.from=first")
                .succeeded();

        Files.delete(folder.resolve("quad.g2"));
        Files.move(folder.resolve("first"), folder.resolve("moved"));
        String[] resume = {"run", "moved/case.toml", "--output", "moved", "--resume", "--set", "time.end=0.2"};
        program.run(resume).succeeded();
        assertThat(Files.readAllLines(folder.resolve("moved/history.csv"))).hasSize(4);

        List<Path> copies;
        try (Stream<Path> files = Files.list(folder.resolve("moved"))) {
            copies = files.filter(file -> file.toString().endsWith(".g2")).toList();
        }
        assertThat(copies).hasSize(1);
        assertThat(copies.get(0)).hasContent(QUAD);
        Files.writeString(copies.get(0), QUAD.replace("1.5", "1.6"));
        assertThat(program.run(resume).refusal()).contains("has been changed");
    }
}
