package subscale.parallel.comm;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class CommunicatorTest {
    @Test
    void oneRankKeepsTheContract() {
        CommunicatorContract.verify(new SerialCommunicator());
    }

    @Property
    void threadsKeepTheContract(@ForAll @IntRange(min = 1, max = 5) int ranks) {
        ThreadRanks.run(ranks, CommunicatorContract::verify);
    }

    @Test
    void aFailingThreadEndsTheWaitingOnes() {
        RuntimeException failure = new IllegalStateException("rank 2 gave up");
        assertThatThrownBy(() -> ThreadRanks.run(3, comm -> {
                    if (comm.rank() == 2) {
                        throw failure;
                    }
                    comm.barrier();
                }))
                .isSameAs(failure);
    }
}
