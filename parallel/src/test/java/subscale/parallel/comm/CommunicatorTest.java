package subscale.parallel.comm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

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
    void threadsCarryLongMessages() {
        ThreadRanks.run(3, CommunicatorContract::verifyLongMessages);
    }

    /** Messages of several pieces, to more peers than are served at once. */
    @Test
    void manyThreadsSwapLongMessages() {
        ThreadRanks.run(35, comm -> {
            int[] peers = IntStream.range(0, comm.size())
                    .filter(peer -> peer != comm.rank())
                    .toArray();
            double[] longOne = new double[PairwiseCommunicator.LONG_PIECE + 1];
            double[][] messages = Arrays.stream(peers)
                    .mapToObj(peer -> (peer + comm.rank()) % 7 == 0 ? longOne : new double[1])
                    .toArray(double[][]::new);
            longOne[longOne.length - 1] = comm.rank() + 1;
            double[][] received =
                    Arrays.stream(messages).map(sent -> new double[sent.length]).toArray(double[][]::new);
            comm.exchange(peers, messages, received);
            for (int i = 0; i < peers.length; i++) {
                assertThat(received[i][received[i].length - 1]).isEqualTo(received[i].length == 1 ? 0 : peers[i] + 1);
            }
        });
    }

    @Test
    void ranksInDifferentCallsAreTold() {
        assertThatThrownBy(() -> ThreadRanks.run(2, comm -> {
                    if (comm.isRoot()) {
                        comm.sum(1);
                    } else {
                        comm.max(1);
                    }
                }))
                .hasMessageContainingAll("a sum", "a maximum");
    }

    @Test
    @Timeout(60)
    void aRankThatWaitsForOneThatHasFinishedIsNamed() throws InterruptedException {
        List<ThreadCommunicator> team = ThreadCommunicator.team(2);
        BlockingQueue<String> reports = new LinkedBlockingQueue<>();
        ExecutorService thread = Executors.newSingleThreadExecutor();
        try (StallWatch watch = new StallWatch(2, 0.02, reports::add)) {
            thread.submit(() -> watch.during(team.get(1), () -> team.get(1).barrier()));
            watch.during(team.get(0), () -> {
                // Three times the period, in which this rank is at work.
                while (reports.size() < 30) {
                    LockSupport.parkNanos(1_000_000);
                }
                assertThat(reports).containsOnly("");
            });
            String report = "";
            while (report.isEmpty()) {
                report = reports.take();
            }
            assertThat(report)
                    .startsWith("Rank 0 has finished.\nRank 1 waits for rank 0 in a barrier at CommunicatorTest");
        } finally {
            thread.shutdownNow();
        }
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
