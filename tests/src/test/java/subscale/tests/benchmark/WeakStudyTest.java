package subscale.tests.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import subscale.tests.benchmark.MeteredRank.Counts;

/** A small weak study, whose walls grow with the ranks, so that gathering one would show. */
class WeakStudyTest {
    @TempDir
    private Path folder;

    /** With no homogeneous direction the walls stay surfaces. */
    private Map<WeakStudy.Part, Counts> count(int side) {
        return WeakStudy.count(
                folder,
                WeakStudy.CHANNEL,
                side * side,
                "mesh.box=[[0, %d], [-1, 1], [0, %d]]".formatted(2 * side, 2 * side),
                "mesh.elements=[%d, 2, %d]".formatted(6 * side, 6 * side),
                "statistics={start=0, homogeneous=[], fields=false}");
    }

    @Test
    void nineTimesTheRanksAndTheMeshLeaveEachRankItsShare() {
        Map<WeakStudy.Part, Counts> few = count(2);
        Map<WeakStudy.Part, Counts> many = count(6);
        few.forEach((part, before) -> {
            Counts after = Objects.requireNonNull(many.get(part));
            assertThat(after.received()).as("bytes received in " + part).isLessThan(3 * before.received());
            assertThat(after.largest()).as("the largest call in " + part).isLessThan(3 * before.largest());
            assertThat(after.allocated()).as("bytes allocated in " + part).isLessThan(3 * before.allocated());
        });
    }
}
