package subscale.io.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import subscale.io.hdf5.OutsideReader;

class TextFilesTest {
    @TempDir
    private Path folder;

    @Test
    void historyIsReadableAfterEachRow() {
        Path file = folder.resolve("history.csv");
        try (var history = History.create(file, List.of("step", "time", "residuals"))) {
            assertThat(History.read(file).rows()).isZero();
            history.append(0, 0, 0);
            history.append(3e9, 0.1 + 0.2, 5);
            history.append(2, 2e23, Double.NaN);
            assertThat(file).hasContent("step,time,residuals\n0,0.0,0\n3000000000,0.30000000000000004,5\n2,2e23,NaN");
            assertThat(History.read(file).column("time")).containsExactly(0, 0.1 + 0.2, 2e23);
            assertThatIllegalArgumentException().isThrownBy(() -> history.append(1, 2));
        }
    }

    @Test
    void readingDropsACutRowAndNamesABadOne() throws Exception {
        Path file = Files.writeString(folder.resolve("history.csv"), "step,time\r\n0,0.5\r\n1,1.2");
        assertThat(History.read(file).column("time")).containsExactly(0.5);
        Files.writeString(file, "step,time\n0,x\n");
        assertThatThrownBy(() -> History.read(file)).hasMessageEndingWith("\"x\" on line 2 is not a number");
        Files.writeString(file, "step,time\n0\n");
        assertThatThrownBy(() -> History.read(file)).hasMessageEndingWith("line 2 has 1 cells, not 2");
    }

    @Test
    void numbersAreExactAndAsShortAsPythons() throws Exception {
        var random = new SplittableRandom(1);
        double[] values = DoubleStream.concat(
                        IntStream.rangeClosed(-1074, 1023).mapToDouble(e -> Math.scalb(1.0, e)),
                        DoubleStream.concat(
                                random.longs(3000).mapToDouble(Double::longBitsToDouble),
                                DoubleStream.of(-0.0, 1e23, 100, 0.001, Double.MAX_VALUE)))
                .filter(Double::isFinite)
                .toArray();
        Path file = folder.resolve("table.csv");
        Table table = Table.of("x", values);
        table.writeCsv(file);
        assertThat(Table.readCsv(file)).isEqualTo(table);
        String script = """
                cells = open(sys.argv[1]).read().split()[1:]
                print(len(cells), [c for c in cells if decimal.Decimal(c) != decimal.Decimal(repr(float(c)))])
                """;
        assertThat(OutsideReader.python("decimal", script, file)).containsExactly(values.length + " []");
    }

    @Test
    void tablesAreImmutableAndChecked() {
        double[] values = {1, 2};
        Table table = Table.of("y", values).with("u", values);
        values[0] = 9;
        table.column("u")[0] = 9;
        assertThat(table).isEqualTo(Table.of(List.of("y", "u"), new double[][] {{1, 2}, {1, 2}}));
        assertThatIllegalArgumentException().isThrownBy(() -> table.with("v", new double[3]));
        for (String name : List.of("u", "", "a,b", "a/b", "a\nb", "=1+1")) {
            assertThatIllegalArgumentException().isThrownBy(() -> table.with(name, values));
        }
    }

    @Test
    void summaryKeepsItsOrderAndIsValidJson() throws Exception {
        Map<String, Object> entries = new LinkedHashMap<>();
        entries.put("status", "a\"b\n");
        entries.put("steps", 10L);
        entries.put("error_l2", Map.of("velocity", Double.NaN));
        entries.put("all", List.of(true, new double[] {1e-7, Double.NEGATIVE_INFINITY}));
        Path file = folder.resolve("summary.json");
        Summary.write(file, entries);
        assertThat(Files.readString(file)).isEqualToIgnoringWhitespace("""
                {"format": "subscale-summary", "format_version": 1, "status": "a\\"b\\n", "steps": 10,
                 "error_l2": {"velocity": null}, "all": [true, [1e-7, null]]}
                """);
    }
}
