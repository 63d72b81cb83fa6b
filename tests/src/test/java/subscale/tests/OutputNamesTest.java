package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.io.BadInputException;
import subscale.io.output.Table;
import subscale.report.reference.OnLine;

/** Names that are made by joining the user's names. */
class OutputNamesTest {
    private static final String SQUARE = """
            mesh = { box = [[0, 1], [0, 1]], elements = 2, degree = 1 }
            time = { step = 0.1, end = 0.2 }
            solver.kernels = "plain"
            lines.l = { from = [0, 0.5], to = [1, 0.5], points = 2 }
            """;

    private static final String SYSTEM = SQUARE + """
            physics = { model = "transport", A0 = [[1, 0], [0, 1]], Kxx = [[1, 0], [0, 1]], S0 = [1, 2] }
            boundary.default = {}
            averages = {}
            """;

    @TempDir
    private Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [c, c_mean]       | title=a                                   | "c_mean" in the files of the lines
            [c, c_rms_error]  | title=a                                   | "c_rms_error" in the files of the lines
            [c, c_rms]        | lines={}                                  | "c_rms" in the mean fields
            [c, distance]     | title=a                                   | the built-in distance
            [p, pressure]     | title=a                                   | "p" in the files of the lines
            [c, b_c]          | probes={a = [0, 0], a_b = [1, 1]}         | "a_b_c" in probes.csv
            [c, d]            | mesh.boundaries={'a b' = [xmin], a_b = [xmax]} | "c_flux_a_b" in history.csv
            [c, c_flux_a]     | mesh.boundaries={a_mean = [xmin]}         | "c_flux_a_mean" in history.csv
            """)
    void twoThingsWithOneNameAreRefused(String unknowns, String more, String message) throws IOException {
        String[] overrides = {
            "physics.unknowns=" + unknowns,
            more.replaceAll("\\[(xm..)]", "['$1']"),
            more.startsWith("mesh") ? "boundary.default.c=0" : "title=a"
        };
        assertThatThrownBy(() -> Run.of(folder, 1, SYSTEM, overrides))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
        assertThat(folder).isEmptyDirectory();
    }

    @ParameterizedTest
    @CsvSource({"a/b, a b, force_x_a_b", "Wall, wall, wall.csv"})
    void soAreWalls(String first, String second, String message) {
        String flow = SQUARE + "physics.viscosity = 1\nboundary.default.type = 'wall'\n";
        String names = "mesh.boundaries={'" + first + "' = ['xmin'], '" + second + "' = ['xmax']}";
        assertThatThrownBy(() -> Run.of(folder, 1, flow, names)).hasMessageContainingAll(message, first, second);
    }

    @Test
    void namesThatOnlyLookAlikeAllAppear() {
        Run run = Run.of(folder, 3, SYSTEM.replace("averages = {}", ""), "physics.unknowns=[c, c_mean]");
        Table line = Table.readCsv(run.folder().resolve("lines/l.csv"));
        assertThat(line.column("c")).containsExactly(new double[] {0.2, 0.2}, within(1e-2));
        assertThat(line.column("c_mean")[0] / line.column("c")[0]).isCloseTo(2, within(1e-5));
        assertThat(new OnLine(line).isAveraged()).isFalse();
    }
}
