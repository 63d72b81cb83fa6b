package subscale.parallel.exchange;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.parallel.comm.ThreadRanks;

class RowSortTest {
    /** All rows start on the ranks that hold a wall, here every third, and the first key has many ties. */
    @ParameterizedTest
    @CsvSource({"1, 300", "5, 0", "5, 7", "16, 2000"})
    void theStretchesAreTheSortedRowsAndAboutEven(int count, int each) {
        double[][] stretches = new double[count][];
        ThreadRanks.run(count, ranks -> {
            double[] rows = rowsOf(ranks.rank(), each);
            double[] keys = Arrays.stream(rows).map(RowSortTest::key).toArray();
            stretches[ranks.rank()] = RowSort.of(ranks, List.of(keys, rows), List.<double[]>of(rows))[0];
        });
        double[] sorted = IntStream.range(0, count)
                .boxed()
                .flatMapToDouble(rank -> Arrays.stream(rowsOf(rank, each)))
                .boxed()
                .sorted(Comparator.comparingDouble(RowSortTest::key).thenComparingDouble(row -> row))
                .mapToDouble(row -> row)
                .toArray();
        assertArrayEquals(
                sorted, Arrays.stream(stretches).flatMapToDouble(Arrays::stream).toArray());
        for (double[] stretch : stretches) {
            assertTrue(stretch.length <= Math.max(128, 2 * sorted.length / count), stretch.length + " rows");
        }
    }

    private static double[] rowsOf(int rank, int each) {
        return new SplittableRandom(rank).doubles(rank % 3 == 0 ? each : 0).toArray();
    }

    private static double key(double row) {
        return Math.rint(3 * Math.sin(100 * row));
    }
}
