package subscale.io.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import subscale.io.hdf5.OutsideReader;

class StatisticsFileTest {
    private static final StatisticsFile STATISTICS = new StatisticsFile(
            Table.of("y_plus", new double[] {0, 1.5}).with("u_plus", new double[] {0, 0.1}),
            Map.of("spectrum", Table.of("k", new double[] {1, 2, 3}), "empty", Table.of("k", new double[0])),
            Map.of("re_tau", 395.25));

    @Test
    void readsBackWithColumnsInOrder(@TempDir Path folder) {
        STATISTICS.write(folder.resolve("statistics.h5"));
        assertThat(StatisticsFile.read(folder.resolve("statistics.h5"))).isEqualTo(STATISTICS);
    }

    @Test
    void h5pyReadsIt(@TempDir Path folder) throws Exception {
        STATISTICS.write(folder.resolve("statistics.h5"));
        String script = """
                f = h5py.File(sys.argv[1])
                print([c.decode() for c in f.attrs["columns"]], f.attrs["re_tau"])
                print(f["u_plus"][:].tolist(), f["spectrum/k"][:].tolist())
                """;
        assertThat(OutsideReader.python("h5py", script, folder.resolve("statistics.h5")))
                .containsExactly("['y_plus', 'u_plus'] 395.25", "[0.0, 0.1] [1.0, 2.0, 3.0]");
    }

    @Test
    void zeroedNumbersAreNamedAsDamage(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("statistics.h5");
        Table sums = Table.of("sums", new SplittableRandom(1).doubles(4000).toArray());
        new StatisticsFile(STATISTICS.main(), Map.of("batches", sums), Map.of()).write(file);
        byte[] bytes = Files.readAllBytes(file);
        Arrays.fill(bytes, 8192, 12288, (byte) 0);
        Files.write(file, bytes);
        assertThatThrownBy(() -> StatisticsFile.read(file)).hasMessageContainingAll("damaged", "/batches");
    }
}
