package subscale.parallel.comm;

import java.util.Arrays;

/**
 * The ranks of one job. Every method but {@link #exchange} is collective: all ranks call it, in the same order.
 * Reductions give bitwise the same result on every rank.
 */
public interface Communicator {
    int rank();

    int size();

    /** At most this many ranks share this one's heap. */
    default int mostInThisJvm() {
        return size();
    }

    /** Replaces each entry by its sum over the ranks. */
    void sum(double[] values);

    /** Replaces each entry by its largest value over the ranks; a NaN on any rank gives NaN. */
    void max(double[] values);

    void barrier();

    /** Returns rank 0's bytes on every rank; what the other ranks pass is ignored. */
    byte[] broadcast(byte[] bytes);

    /**
     * Sends {@code send[i]} to rank {@code peers[i]} and fills {@code receive[i]} from it. The two sides agree on the
     * lengths; an empty array means no message. A rank is not its own peer.
     */
    void exchange(int[] peers, double[][] send, double[][] receive);

    /** Sends {@code toRank[r]} to each rank r and returns what each rank sent here. Meant for set-up. */
    long[][] allToAll(long[][] toRank);

    /** On rank 0 the numbers of all ranks, one rank after another; empty on the others. Meant for output. */
    default double[] gather(double[] values) {
        long[][] sent = new long[size()][0];
        sent[0] = Arrays.stream(values).mapToLong(Double::doubleToLongBits).toArray();
        return Arrays.stream(allToAll(sent))
                .flatMapToLong(Arrays::stream)
                .mapToDouble(Double::longBitsToDouble)
                .toArray();
    }

    default boolean isRoot() {
        return rank() == 0;
    }

    default double sum(double value) {
        double[] values = {value};
        sum(values);
        return values[0];
    }

    default double max(double value) {
        double[] values = {value};
        max(values);
        return values[0];
    }
}
