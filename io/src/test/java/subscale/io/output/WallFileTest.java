package subscale.io.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import subscale.io.hdf5.AtomicFile;
import subscale.io.hdf5.StorageException;
import subscale.parallel.comm.SerialCommunicator;
import subscale.parallel.comm.ThreadRanks;

class WallFileTest {
    @TempDir
    private Path folder;

    /** A lattice with 64 rows at each x, across which the pressure alternates. */
    private static Table rows(int from, int to) {
        return Table.of(
                List.of("x", "y", "area", "pressure"),
                Stream.<IntToDoubleFunction>of(row -> row >> 6, row -> row % 64, row -> 0.1, row -> row % 2)
                        .map(column ->
                                IntStream.range(from, to).mapToDouble(column).toArray())
                        .toArray(double[][]::new));
    }

    @Test
    void ranksWriteTheBytesThatOneWould() throws IOException {
        RunFolder run = RunFolder.at(folder);
        int[] firsts = {0, 0, 70, 70, 300};
        run.writeWall(new SerialCommunicator(), "body", rows(0, 500));
        ThreadRanks.run(4, ranks -> run.writeWall(ranks, "body", rows(firsts[ranks.rank()], firsts[ranks.rank() + 1])));
        rows(0, 300).writeCsv(folder.resolve("alone.csv"));
        assertThat(run.wall("body")).hasSameBinaryContentAs(folder.resolve("alone.csv"));
        try (Stream<Path> files = Files.list(run.walls())) {
            assertThat(files).containsExactly(run.wall("body"));
        }
    }

    @Test
    void aFailureReachesEveryRankAndLeavesTheOldFile() throws IOException {
        RunFolder run = RunFolder.at(folder);
        run.writeWall(new SerialCommunicator(), "body", rows(0, 5));
        Files.createDirectories(AtomicFile.partial(run.wall("body")).resolve("in-the-way"));
        ThreadRanks.run(3, ranks -> assertThatThrownBy(() -> run.writeWall(ranks, "body", rows(0, 9)))
                .isInstanceOf(StorageException.class)
                .hasMessageContaining("body.csv"));
        assertThat(Table.readCsv(run.wall("body"))).isEqualTo(rows(0, 5));
    }

    @Test
    void aSampleKeepsTheOrderAndTheIntegrals() {
        Path file = folder.resolve("wall.csv");
        rows(0, 6400).writeCsv(file);
        assertThat(WallSample.read(file)).isEqualTo(rows(0, 6400));
        Table sample = WallSample.read(file, 1000);
        assertThat(sample.rows()).isBetween(500, 1000);
        assertThat(sample.column("x")).isSorted().startsWith(0).endsWith(99);
        assertThat(Arrays.stream(sample.column("area")).sum()).isCloseTo(640, withinPercentage(1e-9));
        assertThat(Arrays.stream(sample.column("pressure")).average().orElseThrow())
                .isCloseTo(0.5, withinPercentage(2));
    }
}
