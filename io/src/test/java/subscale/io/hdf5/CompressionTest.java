package subscale.io.hdf5;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.parallel.comm.SerialCommunicator;

/** Our files after other programs have compressed them. */
class CompressionTest {
    private static final FileFormat FORMAT = new FileFormat("subscale-test", 1);
    private static final double[] VALUES =
            new SplittableRandom(1).doubles(7 * 9 * 11 * 4).toArray();

    @TempDir
    private Path folder;

    private Path original;
    private Path copy;

    @BeforeEach
    void write() {
        original = folder.resolve("original.h5");
        copy = folder.resolve("copy.h5");
        Hdf5Layout layout = new Hdf5Layout(FORMAT)
                .dataset("case", "title = 'τ'\n".repeat(200))
                .dataset("state/sums", VALUES)
                .reserve("patch_0/values", 7, 9, 11, 4)
                .dimension("k", 7)
                .dimension("j", 9)
                .dimension("i", 11)
                .dimension("field", List.of("u", "v", "w", "p"))
                .describe("patch_0/values", "values", List.of("k", "j", "i", "field"));
        try (Hdf5Writer writer = Hdf5Writer.create(new SerialCommunicator(), original, layout)) {
            writer.write("patch_0/values", new long[4], new long[] {7, 9, 11, 4}, VALUES);
            writer.commit();
        }
    }

    @Test
    void h5repackCompressesThem() throws Exception {
        OutsideReader.h5repack("-f", "GZIP=4", original, copy);
        assertThat(String.join("", OutsideReader.h5dump("-p", "-H", copy))).contains("DEFLATE");
        assertSameContent();
    }

    @ParameterizedTest
    @ValueSource(strings = {"compression='gzip', shuffle=True, fletcher32=True", "compression='lzf'", "dtype='>f8'"})
    void aCopyByH5pyReadsTheSame(String options) throws Exception {
        OutsideReader.python("h5py", """
                with h5py.File(sys.argv[1]) as old, h5py.File(sys.argv[2], "w") as new:
                    def copy(name, item):
                        if isinstance(item, h5py.Dataset) and item.shape and item.dtype == float:
                            new.create_dataset(name, data=item[()], chunks=tuple(1 + n // 3 for n in item.shape), %s)
                        elif isinstance(item, h5py.Dataset):
                            new[name] = item[()]
                    old.visititems(copy)
                    new.attrs.update(old.attrs)
                """.formatted(options), original, copy);
        assertSameContent();
    }

    private void assertSameContent() {
        try (Hdf5Reader plain = Hdf5Reader.open(original, FORMAT);
                Hdf5Reader packed = Hdf5Reader.open(copy, FORMAT)) {
            assertThat(packed.text("case")).isEqualTo(plain.text("case"));
            assertThat(packed.doubles("state/sums")).containsExactly(VALUES);
            assertThat(packed.doubles("patch_0/values")).containsExactly(VALUES);
            assertThat(box(packed)).containsExactly(box(plain));
        }
    }

    private static double[] box(Hdf5Reader reader) {
        double[] values = new double[4 * 5 * 6 * 4];
        reader.read("patch_0/values", new long[] {2, 3, 5, 0}, new long[] {4, 5, 6, 4}, values);
        return values;
    }
}
