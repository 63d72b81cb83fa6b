package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import subscale.io.output.History;

/** Kinetic energies from an independent implementation of the same method, on real MPJ ranks. */
class CheckValuesTest {
    private static final Path CHECKS = Program.RESOURCES.resolve("checks");

    @TempDir
    Path folder;

    static Stream<Arguments> runs() {
        return Stream.of("rbvms-vortex", "rbvms-channel").flatMap(name -> Stream.of("fourier", "schwarz")
                .flatMap(solver -> Stream.of(1, 2, 3).map(ranks -> Arguments.of(name, solver, ranks))));
    }

    @ParameterizedTest
    @MethodSource("runs")
    void givesTheIndependentValues(String name, String solver, int ranks) throws IOException {

        double[] expected = Files.readAllLines(CHECKS.resolve("expected.csv")).stream()
                .filter(line -> line.startsWith(name + ","))
                .mapToDouble(line -> Double.parseDouble(line.split(",")[2]))
                .toArray();
        // SIMD kernels meet each case with each solver, and each rank count.
        boolean simd = ranks == (solver.equals("schwarz") ? 3 : name.equals("rbvms-vortex") ? 1 : 2);
        (simd ? new Program(folder).asShipped() : new Program(folder))
                .onRanks(
                        ranks,
                        "run",
                        CHECKS.resolve(name + ".toml").toString(),
                        "--set",
                        "solver.preconditioner=" + solver,
                        "--set",
                        "output.report=false")
                .succeeded();
        double[] energy =
                History.read(folder.resolve("runs/" + name + "/history.csv")).column("kinetic_energy");
        assertThat(energy).hasSize(4).containsExactly(expected, within(1e-9));
    }
}
