package subscale.parallel.exchange;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RunsTest {
    /** Adjacent, strided, falling, repeated and single items. */
    private static final int[] SOURCES = {0, 1, 2, 3, 5, 8, 11, 10, 9, 4, 4, 4, 7, 0};

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 4, 5, 9})
    void movesWhatAListOfItemsWould(int width) {
        int[] first = IntStream.of(SOURCES).map(item -> item * width).toArray();
        int[] second =
                IntStream.range(0, first.length).map(item -> item * width).toArray();
        Runs runs = new Runs(first, second, width);
        assertArrayEquals(first, runs.firstPlaces().toArray());

        double[] source = new SplittableRandom(1).doubles(12L * width).toArray();
        double[] copies = new double[second.length * width];
        double[] sums = source.clone();
        for (int i = 0; i < copies.length; i++) {
            copies[i] = source[first[i / width] + i % width];
            sums[first[i / width] + i % width] += copies[i];
        }
        double[] target = new double[copies.length];
        runs.move(source, target, true, false);
        assertArrayEquals(copies, target);
        runs.move(target, source, false, true);
        assertArrayEquals(sums, source);
    }
}
