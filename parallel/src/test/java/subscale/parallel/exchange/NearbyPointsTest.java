package subscale.parallel.exchange;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import subscale.core.geometry.PointTree;
import subscale.parallel.comm.ThreadRanks;

class NearbyPointsTest {
    private static final int RANKS = 24;
    private static final List<double[]> PERIODS = List.<double[]>of(new double[] {RANKS, 0, 0});

    /** A wavy, periodic wall with a piece on every rank but each fifth. */
    private static List<double[]> piece(int rank) {
        return IntStream.range(0, rank % 5 == 0 ? 0 : 8)
                .mapToObj(i -> new double[] {rank + i / 8.0, 0.3 * Math.sin(rank + i / 8.0), i % 2, rank})
                .toList();
    }

    @Test
    void theNearestOfTheFetchedPointsIsTheNearestOfAll() {
        List<double[]> all = IntStream.range(0, RANKS)
                .boxed()
                .flatMap(rank -> piece(rank).stream())
                .toList();
        PointTree whole = new PointTree(all, PERIODS);
        ThreadRanks.run(RANKS, ranks -> {
            SplittableRandom random = new SplittableRandom(ranks.rank());
            List<double[]> places = Stream.generate(
                            () -> new double[] {ranks.rank() + random.nextDouble(), random.nextDouble(2), 0.5})
                    .limit(20)
                    .toList();
            List<double[]> near = NearbyPoints.fetch(ranks, piece(ranks.rank()), 4, places, PERIODS);
            assertTrue(near.size() < all.size() / 2, near.size() + " points");
            PointTree part = new PointTree(near, PERIODS);
            places.forEach(x ->
                    assertArrayEquals(whole.nearest(x).point(), part.nearest(x).point()));
        });
    }
}
