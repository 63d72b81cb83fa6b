package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RanksTest {
    @TempDir
    private Path folder;

    /** Eleven ranks have more peers than MPJ is given at once. */
    @ParameterizedTest
    @ValueSource(ints = {1, 11})
    void realRanksKeepTheContract(int ranks) {
        assertThat(probe("contract", ranks)).isEqualTo(new Outcome(0, "contract done on " + ranks + " ranks\n", ""));
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void ranksOfTheStockStarterKeepTheContract() {
        assertThat(new Program(folder)
                        .stockMpjrun(3, RankProbe.class, "contract")
                        .stdout())
                .containsOnlyOnce("contract done on 3 ranks");
    }

    @Test
    void sixtyFourRanksStartTalkAndEnd() {
        assertThat(probe("ring", 64)).isEqualTo(new Outcome(0, "ring done on 64 ranks\n", ""));
    }

    @ParameterizedTest
    @CsvSource({
        "all-refuse, 2, no such key",
        "last-refuses, 2, no such key",
        "disk-full, 3, No space left on device",
        "memory, 3, Out of memory"
    })
    void aFailureEndsAllRanksWithOneLine(String scene, int status, String message) {
        Outcome outcome = probe(scene, 3).expect(status);
        assertThat(outcome.stdout()).isEmpty();
        assertThat(outcome.stderr()).startsWith(message).hasLineCount(1);
    }

    @Test
    void aBugKeepsItsStackTrace() {
        assertThat(probe("bug", 2).expect(3).stderr())
                .containsOnlyOnce("Internal error")
                .contains("RankProbe.fail");
    }

    @Test
    void aFailureEndsTheRanksOfTheStockStarter() {
        assertThat(new Program(folder)
                        .stockMpjrun(3, RankProbe.class, "disk-full")
                        .stdout())
                .containsOnlyOnce("No space left on device")
                .doesNotContain("done");
    }

    private Outcome probe(String scene, int ranks) {
        return new Program(folder).main(RankProbe.class, scene, Integer.toString(ranks));
    }
}
