package subscale.parallel.partition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.geometry.build.BackwardStep;
import subscale.core.geometry.build.Builder;
import subscale.core.geometry.build.Cylinder;
import subscale.core.geometry.build.Pipe;
import subscale.core.geometry.build.Refinement;
import subscale.core.space.Block;
import subscale.core.space.Index;
import subscale.core.space.Numbering;
import subscale.parallel.operator.FlowBox;

class PartitionTest {
    @Property(seed = "1", tries = 200)
    void everyElementHasOneHolderAndEveryRankAnElement(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 4) int patches) {
        Random random = new Random(seed);
        List<Patch> all = new ArrayList<>();
        for (int p = 0; p < patches; p++) {
            int most = 1 + random.nextInt(6);
            String shape = (1 + random.nextInt(most)) + "w " + (1 + random.nextInt(most)) + "p "
                    + (1 + random.nextInt(most)) + "w";
            all.add(FlowBox.mesh(shape, 1, 0).patch(0));
        }
        Mesh mesh = new Mesh(all, List.of(), Map.of());
        int elements = (int) mesh.elements();
        for (int ranks : new int[] {1, 2, 3, 7, 13, 61, 1 + random.nextInt(elements), elements}) {
            if (ranks <= elements) {
                assertCovers(mesh, ranks);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"2, 1", "8, 1", "64, 1", "3, 1.05", "5, 1.05", "7, 1.1", "13, 1.1", "31, 1.1", "55, 1.1"})
    void theBusiestRankHoldsLittleMoreThanItsShare(int ranks, double mostShares) {
        Mesh mesh = FlowBox.mesh("32p 32w 32p", 2, 1);
        Partition partition = new Partition(mesh, ranks);
        for (int rank = 0; rank < ranks; rank++) {
            assertThat((double) partition.elements(rank) * ranks / mesh.elements())
                    .isLessThanOrEqualTo(mostShares);
        }
    }

    static Stream<Builder> multipatch() {
        return Stream.of(
                new Pipe(1, 10, 0.6, 48, 10, 48, true),
                new Cylinder(2.2, 0.41, 0.2, 0.2, 0.05, 128, 32, 80),
                new Cylinder(30, 16, 8, 8, 0.5, 128, 32, 80),
                new BackwardStep(1, 1, 5, 30, 48, 256, 32, 32, 0));
    }

    @ParameterizedTest
    @MethodSource("multipatch")
    void balancesTheBuilders(Builder builder) {
        assertBalanced(new Refinement(0, List.of(2, 2, 2), Optional.empty(), Map.of()).apply(builder.layout()));
    }

    @Test
    void balancesManyPatchesOfUnequalSize() {
        Random random = new Random(2);
        List<Patch> patches = Stream.generate(() -> (1 + random.nextInt(16)) + "w " + (1 + random.nextInt(8)) + "w 4w")
                .limit(300)
                .map(shape -> FlowBox.mesh(shape, 1, 0).patch(0))
                .toList();
        assertBalanced(new Mesh(patches, List.of(), Map.of()));
    }

    private static void assertBalanced(Mesh mesh) {
        for (int ranks : new int[] {2, 3, 4, 5, 7, 8, 13, 16, 32, 64}) {
            Partition partition = new Partition(mesh, ranks);
            long most = IntStream.range(0, ranks)
                    .mapToLong(partition::elements)
                    .max()
                    .orElseThrow();
            assertThat((double) most * ranks / mesh.elements())
                    .as("on %d ranks", ranks)
                    .isLessThan(1.1);
        }
    }

    @Test
    void refusesMoreRanksThanElements() {
        assertThrows(IllegalArgumentException.class, () -> new Partition(FlowBox.mesh("2p 3w", 2, 1), 7));
    }

    private static void assertCovers(Mesh mesh, int ranks) {
        Partition partition = new Partition(mesh, ranks);
        assertEquals(ranks, partition.ranks());
        Set<Numbering.Site> seen = new HashSet<>();
        IntStream.range(0, ranks).forEach(rank -> {
            assertTrue(partition.elements(rank) > 0);
            for (Block block : partition.blocks(rank)) {
                block.extent().forEach(at -> {
                    Index element = block.from().plus(at);
                    assertTrue(Block.whole(mesh, block.patch()).contains(block.patch(), element));
                    assertTrue(seen.add(new Numbering.Site(block.patch(), element)));
                    assertEquals(rank, partition.holder(block.patch(), element));
                });
            }
        });
        assertEquals(mesh.elements(), seen.size());
    }
}
