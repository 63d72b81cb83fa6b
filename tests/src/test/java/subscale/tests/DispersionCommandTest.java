package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.io.BadInputException;
import subscale.io.output.Table;
import subscale.report.page.DispersionReport;

class DispersionCommandTest {
    @TempDir
    private Path folder;

    @Test
    void writesTablesAndPlotsAndReplacesItsOwn() {
        Program program = new Program(folder);
        assertThat(program.run("dispersion", "--degrees", "0,2").refusal()).contains("--degrees must be from 1");
        assertThat(folder).isEmptyDirectory();

        assertThat(program.run("dispersion").succeeded().stdout()).contains("spline, p = 4", "C0, p = 4");
        Path output = folder.resolve("dispersion");
        assertThat(output.resolve("report.html")).content().contains("wave-c0.svg", "heat-splines-error.svg");
        assertThat(output.resolve("figures").toFile().list()).hasSize(8);

        new DispersionReport(List.of(2), 2).write(output, message -> {});
        Table wave = Table.readCsv(output.resolve("wave.csv"));
        assertThat(wave.names()).containsExactly("theta", "spline_2", "c0_2");
        assertThat(wave.column("spline_2")).containsExactly(new double[] {25 / (8 * Math.PI), 0}, within(1e-14));
        assertThat(wave.column("c0_2")).containsExactly(new double[] {Math.sqrt(10) / Math.PI, 0}, within(1e-14));
        assertThat(Table.readCsv(output.resolve("heat.csv")).column("c0_2"))
                .containsExactly(new double[] {10 / (Math.PI * Math.PI), 15 / (Math.PI * Math.PI)}, within(1e-14));
    }

    @ParameterizedTest
    @ValueSource(strings = {"heat.csv", "report.html", "summary.json"})
    void otherResultsAreKept(String name) throws IOException {
        Files.writeString(folder.resolve(name), "mine");
        assertThatThrownBy(() -> new DispersionReport(List.of(1), 2).write(folder, message -> {}))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(name);
        assertThat(folder.toFile().list()).containsExactly(name);
    }
}
