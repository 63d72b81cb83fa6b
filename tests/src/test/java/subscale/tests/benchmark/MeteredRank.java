package subscale.tests.benchmark;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import subscale.parallel.comm.Communicator;

/** Passes everything on to a communicator, and counts what this rank's thread allocates and is handed. */
final class MeteredRank implements Communicator {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    private final Communicator ranks;
    private long uncounted = THREADS.getCurrentThreadAllocatedBytes();
    private long received;
    private long largest;
    private long peers;

    /**
     * What a rank did in one part of a run.
     *
     * @param allocated bytes, garbage included, outside the communicator
     * @param received bytes; a sum or a maximum counts as its one result
     * @param largest the most bytes received in one call, from all peers together
     * @param peers the most ranks that one exchange received from
     */
    record Counts(long allocated, long received, long largest, long peers) {
        Counts max(Counts other) {
            return new Counts(
                    Math.max(allocated, other.allocated),
                    Math.max(received, other.received),
                    Math.max(largest, other.largest),
                    Math.max(peers, other.peers));
        }
    }

    MeteredRank(Communicator ranks) {
        this.ranks = ranks;
    }

    void charge(long allocated) {
        uncounted -= allocated;
    }

    /** The counts since the last call. */
    Counts take() {
        long now = THREADS.getCurrentThreadAllocatedBytes();
        Counts counts = new Counts(now - uncounted, received, largest, peers);
        uncounted = now;
        received = 0;
        largest = 0;
        peers = 0;
        return counts;
    }

    private void pass(Runnable call) {
        long before = THREADS.getCurrentThreadAllocatedBytes();
        call.run();
        uncounted += THREADS.getCurrentThreadAllocatedBytes() - before;
    }

    private void count(long bytes) {
        received += bytes;
        largest = Math.max(largest, bytes);
    }

    @Override
    public int rank() {
        return ranks.rank();
    }

    @Override
    public int size() {
        return ranks.size();
    }

    @Override
    public void sum(double[] values) {
        pass(() -> ranks.sum(values));
        count((long) Double.BYTES * values.length);
    }

    @Override
    public void max(double[] values) {
        pass(() -> ranks.max(values));
        count((long) Double.BYTES * values.length);
    }

    @Override
    public void barrier() {
        pass(ranks::barrier);
    }

    @Override
    public byte[] broadcast(byte[] bytes) {
        byte[][] result = {bytes};
        pass(() -> result[0] = ranks.broadcast(bytes));
        count(result[0].length);
        return result[0];
    }

    @Override
    public void exchange(int[] others, double[][] send, double[][] receive) {
        pass(() -> ranks.exchange(others, send, receive));
        long values = 0;
        long senders = 0;
        for (int i = 0; i < others.length; i++) {
            values += receive[i].length;
            senders += Math.min(1, receive[i].length);
        }
        count(Double.BYTES * values);
        peers = Math.max(peers, senders);
    }

    @Override
    public long[][] allToAll(long[][] toRank) {
        long[][][] result = {toRank};
        pass(() -> result[0] = ranks.allToAll(toRank));
        long values = 0;
        for (long[] part : result[0]) {
            values += part.length;
        }
        count(Long.BYTES * values);
        return result[0];
    }
}
