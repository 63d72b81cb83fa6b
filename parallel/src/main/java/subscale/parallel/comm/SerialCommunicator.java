package subscale.parallel.comm;

/** A job of one rank. It needs no MPI library. */
public final class SerialCommunicator implements Communicator {
    @Override
    public int rank() {
        return 0;
    }

    @Override
    public int size() {
        return 1;
    }

    @Override
    public void sum(double[] values) {}

    @Override
    public void max(double[] values) {}

    @Override
    public void barrier() {}

    @Override
    public byte[] broadcast(byte[] bytes) {
        return bytes;
    }

    @Override
    public void exchange(int[] peers, double[][] send, double[][] receive) {
        if (peers.length > 0) {
            throw new IllegalArgumentException("a single rank has no peers, but was given rank " + peers[0]);
        }
    }

    @Override
    public long[][] allToAll(long[][] toRank) {
        return new long[][] {toRank[0].clone()};
    }
}
