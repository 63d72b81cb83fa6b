package subscale.io.hdf5;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.parallel.comm.SerialCommunicator;
import subscale.parallel.comm.ThreadRanks;

class Hdf5Test {
    private static final FileFormat FORMAT = new FileFormat("test", 2);
    private static final String LONG_TEXT = "Re_τ = 395\n".repeat(10_000);
    private static final double[] CUBE = box(0, 4, 0, 5, 0, 6);

    @TempDir
    private Path folder;

    private Path file;

    @BeforeEach
    void nameFile() {
        file = folder.resolve("a b.h5");
    }

    /** A box of the 4 x 5 x 6 array whose entry number i is i / 7. */
    private static double[] box(int z0, int nz, int y0, int ny, int x0, int nx) {
        return IntStream.range(0, nz * ny * nx)
                .mapToDouble(i -> (((z0 + i / (ny * nx)) * 5 + y0 + i / nx % ny) * 6 + x0 + i % nx) / 7.0)
                .toArray();
    }

    /** Six boxes dealt in turn, so that of seven ranks one has none. */
    private void write(int rankCount) {
        ThreadRanks.run(rankCount, ranks -> {
            var layout = new Hdf5Layout(FORMAT).reserve("g/h/cube", 4, 5, 6);
            if (ranks.isRoot()) {
                layout.attribute("step", 1L << 40)
                        .attribute("g/time", 0.1)
                        .attribute("only_attributes/title", "τ <&>")
                        .attribute("blank", "")
                        .attribute("names", List.of("b", "aa"))
                        .dataset("vector", new double[] {Double.NaN, -0.0, 1e-310})
                        .dataset("ρ", new double[0])
                        .dataset("g/matrix", new double[][] {{1, 2, 3}, {4, 5, 6}})
                        .dataset("g/counts", new long[] {Long.MIN_VALUE, 3})
                        .dataset("case", LONG_TEXT);
            }
            try (var writer = Hdf5Writer.create(ranks, file, layout)) {
                for (int b = ranks.rank(); b < 6; b += ranks.size()) {
                    int y0 = b % 2 * 2;
                    int ny = 2 + b % 2;
                    int x0 = b / 2 * 2;
                    writer.write("g/h/cube", new long[] {0, y0, x0}, new long[] {4, ny, 2}, box(0, 4, y0, ny, x0, 2));
                }
                writer.commit();
            }
            assertThat(file).exists();
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 7})
    void readsBackWhatRanksWrote(int ranks) {
        write(ranks);
        assertThat(folder.toFile().list()).containsExactly("a b.h5");
        try (var reader = Hdf5Reader.open(file, new FileFormat("test", 3))) {
            assertThat(reader.formatVersion()).isEqualTo(2);
            assertThat(reader.longAttribute("step")).isEqualTo(1L << 40);
            assertThat(reader.doubleAttribute("g/time")).isEqualTo(0.1);
            assertThat(reader.textAttribute("only_attributes/title")).isEqualTo("τ <&>");
            assertThat(reader.textAttribute("blank")).isEmpty();
            assertThat(reader.textListAttribute("names")).containsExactly("b", "aa");
            assertThat(reader.doubles("vector")).isEqualTo(new double[] {Double.NaN, -0.0, 1e-310});
            assertThat(reader.doubles("ρ")).isEmpty();
            assertThat(reader.matrix("g/matrix")).isDeepEqualTo(new double[][] {{1, 2, 3}, {4, 5, 6}});
            assertThat(reader.longs("g/counts")).containsExactly(Long.MIN_VALUE, 3);
            assertThat(reader.text("case")).isEqualTo(LONG_TEXT);
            assertThat(reader.doubles("g/h/cube")).isEqualTo(CUBE);
            double[] part = new double[2 * 3 * 4];
            reader.read("g/h/cube", new long[] {1, 2, 1}, new long[] {2, 3, 4}, part);
            assertThat(part).isEqualTo(box(1, 2, 2, 3, 1, 4));
            assertThatThrownBy(() -> reader.doubles("g/none")).hasMessageEndingWith("it has no g/none");
            assertThatThrownBy(() -> reader.doubles("g/counts")).isInstanceOf(StorageException.class);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 7})
    void h5pyReadsExactValues(int ranks) throws Exception {
        write(ranks);
        String script = """
                import numpy
                f = h5py.File(sys.argv[1])
                print(f.attrs["format"].decode(), f.attrs["format_version"], f.attrs["step"], f["g"].attrs["time"])
                print(numpy.array_equal(f["g/h/cube"], numpy.arange(120).reshape(4, 5, 6) / 7))
                print(f["vector"][:].tolist(), f["g/matrix"][1].tolist(), f["g/counts"][:].tolist(), f["\\u03c1"].shape)
                print(f["only_attributes"].attrs["title"].decode(), len(f["case"][()].decode()))
                """;
        assertThat(OutsideReader.python("h5py", script, file))
                .containsExactly(
                        "test 2 1099511627776 0.1",
                        "True",
                        "[nan, -0.0, 1e-310] [4.0, 5.0, 6.0] [-9223372036854775808, 3] (0,)",
                        "τ <&> " + LONG_TEXT.length());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 7})
    void h5dumpReadsExactValues(int ranks) throws Exception {
        write(ranks);
        assertThat(OutsideReader.h5dump(file)).anyMatch(line -> line.contains("( 4, 5, 6 )"));
        Path raw = folder.resolve("raw");
        OutsideReader.h5dump("-d", "/g/h/cube", "-b", "LE", "-o", raw, file);
        var dumped = ByteBuffer.wrap(Files.readAllBytes(raw)).order(ByteOrder.LITTLE_ENDIAN);
        double[] values = new double[dumped.capacity() / Double.BYTES];
        dumped.asDoubleBuffer().get(values);
        assertThat(values).isEqualTo(CUBE);
    }

    /** The file is sparse, so its 34 GB take no space; being incomplete, it is read under its partial name. */
    @Test
    @EnabledOnOs({OS.LINUX, OS.MAC})
    void addressesPastTheRangeOfInt() throws Exception {
        long length = (1L << 31) + 10;
        var layout = new Hdf5Layout(FORMAT).reserve("a", 2, length).dataset("z", new long[] {7});
        long[] offset = {1, length - 2};
        long[] count = {1, 2};
        try (var writer = Hdf5Writer.create(new SerialCommunicator(), file, layout)) {
            writer.write("a", offset, count, new double[] {1.5, 2.5});
            try (var reader = Hdf5Reader.open(AtomicFile.partial(file), FORMAT)) {
                double[] values = new double[2];
                reader.read("a", offset, count, values);
                assertThat(values).containsExactly(1.5, 2.5);
                assertThat(reader.shape("a")).containsExactly(2, length);
                assertThat(reader.longs("z")).containsExactly(7);
            }
            String script = "f = h5py.File(sys.argv[1]); print(f['a'].shape, f['a'][1, -3:].tolist(), f['z'][0])";
            assertThat(OutsideReader.python("h5py", script, AtomicFile.partial(file)))
                    .containsExactly("(2, 2147483658) [0.0, 1.5, 2.5] 7");
        }
    }

    @Test
    void movesRunsLongerThanTheBuffer() {
        double[] values = IntStream.range(0, 300_001).asDoubleStream().toArray();
        var layout = new Hdf5Layout(FORMAT).reserve("a", values.length);
        try (var writer = Hdf5Writer.create(new SerialCommunicator(), file, layout)) {
            writer.write("a", new long[] {0}, new long[] {values.length}, values);
            writer.commit();
        }
        try (var reader = Hdf5Reader.open(file, FORMAT)) {
            assertThat(reader.doubles("a")).isEqualTo(values);
        }
    }

    @Test
    void mergesContiguousRuns() throws Exception {
        var region = new StoredArray("a", 1000, new long[] {4, 5, 6});
        List<String> runs = new ArrayList<>();
        StoredArray.Run record = (position, from, length) -> runs.add(position + " " + from + " " + length);
        region.forEachRun(new long[] {1, 0, 0}, new long[] {2, 5, 6}, 60, record);
        region.forEachRun(new long[] {0, 1, 0}, new long[] {2, 2, 6}, 24, record);
        region.forEachRun(new long[] {0, 5, 0}, new long[] {2, 0, 6}, 0, record);
        assertThat(runs).containsExactly("1240 0 60", "1048 0 12", "1288 12 12");
    }

    @Test
    void anIncompleteFileNeverReplacesTheOldOne() throws Exception {
        write(1);
        byte[] before = Files.readAllBytes(file);
        try (var writer = Hdf5Writer.create(new SerialCommunicator(), file, new Hdf5Layout(FORMAT).reserve("a", 3))) {
            writer.write("a", new long[] {0}, new long[] {2}, new double[2]);
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> writer.write("a", new long[] {2}, new long[] {2}, new double[2]));
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> writer.write("a", new long[] {2}, new long[] {1}, new double[2]));
            assertThatThrownBy(writer::commit).hasMessageContaining("wrote 2 values to a");
        }
        assertThat(file).hasBinaryContent(before);
        assertThat(folder.toFile().list()).containsExactly("a b.h5");
    }

    @Test
    void refusesOtherFormatsAndNewerVersions() {
        write(1);
        assertThatThrownBy(() -> Hdf5Reader.open(file, new FileFormat("other", 2)))
                .hasMessage("Cannot read " + file + ": expected \"other\", but its format is \"test\"");
        assertThatThrownBy(() -> Hdf5Reader.open(file, new FileFormat("test", 1)))
                .hasMessageContaining("format version 2 and this program reads up to 1");
    }

    @Test
    void refusesCutAndDamagedFiles() throws Exception {
        write(1);
        byte[] whole = Files.readAllBytes(file);
        for (int length : new int[] {0, 5, 20, 100, whole.length / 2, whole.length - 1}) {
            Files.write(file, Arrays.copyOf(whole, length));
            assertThatThrownBy(() -> Hdf5Reader.open(file, FORMAT))
                    .isInstanceOf(StorageException.class)
                    .hasMessageContaining(file.toString())
                    .hasMessageContaining(length < 100 ? "" : "truncated");
        }
        whole[100] ^= 1;
        Files.write(file, whole);
        assertThatThrownBy(() -> Hdf5Reader.open(file, FORMAT)).hasMessageContaining("damaged");
    }

    @Test
    void namesTheFileAndTheCauseOfAFailure() {
        Path lost = folder.resolve("missing/a.h5");
        assertThatThrownBy(() -> Hdf5Writer.writeSmall(lost, new Hdf5Layout(FORMAT)))
                .hasMessage("Cannot write " + lost + ": no such file or folder");
        assertThatThrownBy(() -> Hdf5Reader.open(lost, FORMAT))
                .hasMessage("Cannot read " + lost + ": no such file or folder");
    }

    @Test
    void refusesWhatWouldCorruptAFile() {
        var layout = new Hdf5Layout(FORMAT).reserve("a", 1);
        List<Runnable> mistakes = List.of(
                () -> layout.attribute("case", LONG_TEXT),
                () -> layout.attribute("format", "other"),
                () -> layout.dataset("a", "again"),
                () -> layout.dataset("a/b", "inside a dataset"),
                () -> layout.dataset("b//c", "empty name"),
                () -> layout.dataset("b", "cut\0short"),
                () -> layout.dataset("b", new double[][] {{1}, {1, 2}}),
                () -> layout.reserve("b", -1));
        mistakes.forEach(mistake -> assertThatIllegalArgumentException().isThrownBy(mistake::run));
    }
}
