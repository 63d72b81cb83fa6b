package subscale.io.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import subscale.core.geometry.Mesh;
import subscale.core.space.Block;
import subscale.core.space.Index;
import subscale.core.space.LocalSpace;
import subscale.core.spline.Basis;
import subscale.parallel.comm.SerialCommunicator;
import subscale.parallel.comm.ThreadRanks;

class CheckpointTest {
    @TempDir
    private Path folder;

    /** The sums of a wall are one line of sites, which the ranks check in pieces. */
    @Test
    void damageAnywhereInALongLineIsFound() throws IOException {
        Path file = folder.resolve("step.h5");
        Mesh mesh = Mesh.box(Collections.nCopies(2, Basis.of(new double[] {0, 1}, 1, 0, false)));
        LocalSpace space = new LocalSpace(mesh, List.of(Block.whole(mesh, 0)), 1);
        Index sites = new Index(100_000, 1, 1);
        Piece all = new Piece(
                0,
                Index.ORIGIN,
                sites,
                new SplittableRandom(1).doubles(3 * sites.volume()).toArray());
        Checkpoint.write(
                new SerialCommunicator(),
                file,
                new Header(7, 0.7, 0.1, "title = 'wall'", new TreeMap<>(Map.of("part", new double[1]))),
                space,
                Map.of(Checkpoint.VALUES, new double[space.entries()]),
                List.of(new LatticeArray("sums", List.of(sites), 3, List.of(all))));
        ThreadRanks.run(
                3, ranks -> assertThat(Checkpoint.open(ranks, file).header().step())
                        .isEqualTo(7));

        byte[] bytes = Files.readAllBytes(file);
        bytes[bytes.length * 9 / 10] ^= 1;
        Files.write(file, bytes);
        ThreadRanks.run(3, ranks -> assertThatThrownBy(() -> Checkpoint.open(ranks, file))
                .hasMessageContaining("checksum"));
    }
}
