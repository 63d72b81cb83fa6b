package subscale.parallel.exchange;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import subscale.core.geometry.Mesh;
import subscale.core.space.LocalSpace;
import subscale.core.space.Numbering;
import subscale.parallel.comm.ThreadRanks;
import subscale.parallel.operator.FlowBox;
import subscale.parallel.partition.Partition;

class GhostsTest {
    private static final int FIELDS = 2;

    /** With at most four elements in a direction, most blocks are thinner than the degree. */
    @Property(seed = "1", tries = 60)
    void copiesFollowTheirOneOwner(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 6) int degree,
            @ForAll @IntRange(min = 1, max = 8) int wanted) {
        Random random = new Random(seed);
        List<String> axes = Stream.generate(() -> (1 + random.nextInt(4)) + (random.nextBoolean() ? "p" : "w"))
                .limit(2 + random.nextInt(2))
                .toList();
        Mesh mesh = FlowBox.mesh(String.join(" ", axes), degree, random.nextInt(degree));
        Partition partition = new Partition(mesh, (int) Math.min(wanted, mesh.elements()));
        List<LocalSpace> spaces = IntStream.range(0, partition.ranks())
                .mapToObj(rank -> new LocalSpace(mesh, partition.blocks(rank), FIELDS))
                .toList();
        assertEquals(
                new Numbering(mesh).count(),
                spaces.stream().mapToLong(LocalSpace::ownedPoints).sum());

        ThreadRanks.run(partition.ranks(), ranks -> {
            LocalSpace space = spaces.get(ranks.rank());
            Ghosts ghosts = new Ghosts(ranks, partition, space);
            int owned = space.ownedPoints() * FIELDS;
            double[] labels = new double[space.entries()];
            Arrays.setAll(labels, i -> 1.0 + space.number(i / FIELDS) * FIELDS + i % FIELDS);
            double[] vector = labels.clone();
            Arrays.fill(vector, owned, vector.length, Double.NaN);
            ghosts.update(vector);
            assertArrayEquals(labels, vector);

            ghosts.accumulate(vector);
            for (int i = 0; i < vector.length; i++) {
                long number = space.number(i / FIELDS);
                long copies =
                        spaces.stream().filter(other -> other.find(number) >= 0).count();
                assertEquals(i < owned ? copies * labels[i] : 0, vector[i]);
            }

            int[][] shared = ghosts.shared();
            for (int rank = 0; rank < shared.length; rank++) {
                LocalSpace other = spaces.get(rank);
                long[] common = IntStream.range(0, space.points())
                        .mapToLong(space::number)
                        .filter(number -> other != space && other.find(number) >= 0)
                        .sorted()
                        .toArray();
                assertArrayEquals(
                        common,
                        Arrays.stream(shared[rank]).mapToLong(space::number).toArray());
            }
        });
    }
}
