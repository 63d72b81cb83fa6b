package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.io.output.RunFolder;
import subscale.io.output.Table;

/** A steady flow, continued with a tiny step (Hsu et al. 2010, section 3.3). */
class LaminarSquareTest {
    @TempDir
    private Path folder;

    @ParameterizedTest
    @CsvSource({"transient, true", "steady, false", "element-vector, false"})
    void onlyTheTransientTauMovesThePressure(String tau, boolean moves) {
        String square = Run.shipped("laminar-square");
        Run steady = Run.of(folder, 1, square, "mesh.elements=8", "method.tau=" + tau, "time.steady=true");
        assertThat(steady.error("pressure")).isLessThan(0.02);
        Run tiny = Run.of(
                folder,
                1,
                square,
                "mesh.elements=8",
                "method.tau=" + tau,
                "time.step=1e-6",
                "time.end=1e-6",
                "initial.from=" + steady.folder().getFileName());
        double[] pressure = Table.readCsv(RunFolder.at(tiny.folder()).probes()).column("corner_p");
        assertThat(Math.abs(pressure[1] - pressure[0])).isBetween(moves ? 1e-2 : 0, moves ? Double.MAX_VALUE : 1e-5);
    }
}
