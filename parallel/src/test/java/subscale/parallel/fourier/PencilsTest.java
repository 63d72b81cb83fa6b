package subscale.parallel.fourier;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import subscale.core.space.Index;

class PencilsTest {
    @ParameterizedTest
    @CsvSource({"0, 3", "0, 12", "1, 9", "2, 14", "2, 200"})
    void everySiteHasOnePlace(int along, int ranks) {
        Index extent = new Index(5, 11, 7);
        Pencils pencils = Pencils.of(extent, along, ranks);
        extent.forEach(site -> assertEquals(site, pencils.site(pencils.holder(site), pencils.item(site))));
        assertEquals(
                extent.volume(), IntStream.range(0, ranks).map(pencils::items).sum());
    }

    /** The two transposes of a channel of 256³ elements. Runs of single planes would meet 256 ranks and more. */
    @ParameterizedTest
    @CsvSource({"1024", "1000", "4096"})
    void transposesMeetAboutTheRootOfTheRanks(int ranks) {
        Index extent = new Index(129, 258, 256);
        List<Pencils> stages =
                Stream.of(0, 2, 1).map(d -> Pencils.of(extent, d, ranks)).toList();
        for (int rank = 0; rank < ranks; rank += 97) {
            int here = rank;
            for (int stage = 1; stage < stages.size(); stage++) {
                Pencils from = stages.get(stage - 1);
                Pencils to = stages.get(stage);
                long peers = IntStream.range(0, from.items(rank))
                        .map(item -> to.holder(from.site(here, item)))
                        .distinct()
                        .count();
                // In each band a tile overlaps the one like it, and at most its two neighbours.
                assertTrue(peers <= 3 * Math.sqrt(ranks), peers + " peers");
            }
        }
    }
}
