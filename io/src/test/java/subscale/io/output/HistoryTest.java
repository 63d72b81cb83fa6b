package subscale.io.output;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files with a row per step: cut back, extended and outlined. */
class HistoryTest {
    private static final String OURS = "step,time,a\n0,0.0,1.5\n1,0.5,NaN\n";

    @TempDir
    private Path folder;

    private Path file(String text) throws IOException {
        return Files.writeString(folder.resolve("history.csv"), text);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                OURS + "2,1.0,3.0\n3,1.",
                OURS + "\0\0\0\0\n3,1.5,2.0\n",
                OURS + "1",
                "\uFEFFstep,time,a\r\n\r\n0,0.0,1.5\r\n1,0.5,\r\n,,\r\n",
                "step,time,a\r0,0.0,1.5\r1,0.5,nan",
                "sep=;\n\"step\";\"time\";\"a\";\n0;0,0;1,5;\n1;0,5;#N/A;\n",
                "step\ttime\ta\n0\t0.0\t1.5\n1\t0.5\t\n",
                "step, time, a\n0,\"0,0\",\"1,5\"\n1, 0.5, NaN\n\n"
            })
    void aSavedFileIsCutBackAndSpeltAsOurs(String text) throws IOException {
        for (Charset charset : List.of(UTF_8, UTF_16LE)) {
            Path file = Files.writeString(file(""), text, charset);
            Rewind rewind = new Rewind(file, 1);
            rewind.apply();
            assertThat(rewind.reachesTheStep()).isTrue();
            assertThat(Files.readString(file)).isEqualTo(OURS);
        }
    }

    @Test
    void rowsThatWouldBeLostAreRefused() throws IOException {
        Path sorted = file("step,time\n2,1\n1,0.5\n0,0\n");
        assertThatThrownBy(() -> new Rewind(sorted, 1)).hasMessageContaining("line 3 is out of order");
        Path typed = file("step,time\n0,zero\n1,0.5\n");
        assertThatThrownBy(() -> new Rewind(typed, 1)).hasMessageContaining("\"zero\" on line 2");
    }

    @Test
    void extendingKeepsEveryColumn() throws IOException {
        Path file = file(OURS);
        try (History history = History.extend(file, List.of("step", "b", "time"))) {
            history.append(2, 7, 1);
        }
        assertThat(file).hasContent("step,b,time,a\n0,NaN,0.0,1.5\n1,NaN,0.5,NaN\n2,7.0,1.0,NaN\n");
    }

    @Test
    void anEnvelopeKeepsTheEndsAndTheExtremesInBoundedRows() {
        var random = new SplittableRandom(16);
        for (int trial = 0; trial < 200; trial++) {
            double[] values =
                    random.doubles(1 + random.nextInt(trial < 100 ? 60 : 3000)).toArray();
            Envelope envelope = new Envelope(2, 40);
            IntStream.range(0, values.length).forEach(row -> envelope.add(new double[] {row, values[row]}));
            double[][] kept = envelope.columns();
            assertThat(kept[0].length).isBetween(Math.min(values.length, 18), 44);
            assertThat(kept[0]).isSorted().startsWith(0).endsWith(values.length - 1);
            assertThat(kept[1])
                    .startsWith(values[0])
                    .endsWith(values[values.length - 1])
                    .contains(
                            DoubleStream.of(values).min().orElseThrow(),
                            DoubleStream.of(values).max().orElseThrow());
        }
    }
}
