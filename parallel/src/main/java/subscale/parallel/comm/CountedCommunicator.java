package subscale.parallel.comm;

/** Passes everything on to another communicator, and counts this rank's traffic. */
public final class CountedCommunicator implements Communicator {
    private final Communicator ranks;
    private long messages;
    private long bytes;
    private long collectives;
    private long nanoseconds;

    /**
     * The totals so far.
     *
     * @param messages those sent to single peers
     * @param bytes in those messages
     * @param collectives the calls in which all ranks take part
     * @param seconds in all calls, which is mostly waiting for other ranks
     */
    public record Traffic(long messages, long bytes, long collectives, double seconds) {}

    public CountedCommunicator(Communicator ranks) {
        this.ranks = ranks;
    }

    public Traffic traffic() {
        return new Traffic(messages, bytes, collectives, nanoseconds / 1e9);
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
    public int mostInThisJvm() {
        return ranks.mostInThisJvm();
    }

    @Override
    public void sum(double[] values) {
        long start = beginCollective();
        ranks.sum(values);
        end(start);
    }

    @Override
    public void max(double[] values) {
        long start = beginCollective();
        ranks.max(values);
        end(start);
    }

    @Override
    public void barrier() {
        long start = beginCollective();
        ranks.barrier();
        end(start);
    }

    @Override
    public byte[] broadcast(byte[] sent) {
        long start = beginCollective();
        byte[] received = ranks.broadcast(sent);
        end(start);
        return received;
    }

    @Override
    public void exchange(int[] peers, double[][] send, double[][] receive) {
        for (int p = 0; p < peers.length; p++) {
            messages += send[p].length > 0 ? 1 : 0;
            bytes += (long) Double.BYTES * send[p].length;
        }
        long start = System.nanoTime();
        ranks.exchange(peers, send, receive);
        end(start);
    }

    @Override
    public long[][] allToAll(long[][] toRank) {
        long start = beginCollective();
        long[][] received = ranks.allToAll(toRank);
        end(start);
        return received;
    }

    private long beginCollective() {
        collectives++;
        return System.nanoTime();
    }

    private void end(long start) {
        nanoseconds += System.nanoTime() - start;
    }
}
