package subscale.parallel.comm;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Every operation of a communicator, made of {@link Swap swaps} between two ranks. A transport supplies only those, so
 * reductions have the same bits on all transports. Call it only from the rank's thread.
 */
public abstract class PairwiseCommunicator implements Communicator {
    /** The numbers in the longest message of a fast transport. Its copies then stay in the second-level cache. */
    protected static final int LONG_PIECE = 1 << 16;

    static final double[] NOTHING = {};
    static final int NOBODY = -1;

    private final int longestPiece;
    private final @Nullable Transfer[] transfers;
    private final double[] token = new double[1];
    private double[] theirs = NOTHING;
    private long[] order = {};

    // The stall watch reads these from its own thread.
    private final AtomicLong moves = new AtomicLong();
    private volatile Operation operation = Operation.BARRIER;
    private volatile int awaited = NOBODY;

    /**
     * @param peersAtOnce how many swaps may be under way
     * @param longestPiece longer arrays go in several messages, so that no buffer grows with them
     */
    protected PairwiseCommunicator(int peersAtOnce, int longestPiece) {
        this.longestPiece = longestPiece;
        transfers = new Transfer[peersAtOnce];
    }

    protected abstract Swap newSwap();

    final long moves() {
        return moves.get();
    }

    final Operation operation() {
        return operation;
    }

    /** The peer of the swap that this rank is in, or {@link #NOBODY} while it works. */
    final int awaited() {
        return awaited;
    }

    @Override
    public final void sum(double[] values) {
        operation = Operation.SUM;
        reduce(values, Double::sum);
    }

    @Override
    public final void max(double[] values) {
        operation = Operation.MAX;
        reduce(values, Math::max);
    }

    @Override
    public final void barrier() {
        operation = Operation.BARRIER;
        reduce(token, Math::max);
    }

    /** Two binomial trees whose roots swap results; the operator commutes, so both get the same bits. */
    private void reduce(double[] values, DoubleBinaryOperator operator) {
        int rank = rank();
        int size = size();
        if (size == 1) {
            return;
        }
        int secondRoot = Integer.highestOneBit(size - 1);
        int stride = 1;
        for (; stride < secondRoot && (rank & stride) == 0; stride *= 2) {
            if (rank + stride < size) {
                combine(rank + stride, NOTHING, values, operator);
            }
        }
        if (stride == secondRoot) {
            combine(rank ^ secondRoot, values, values, operator);
        } else {
            swap(rank - stride, values, NOTHING);
            swap(rank - stride, NOTHING, values);
        }
        passDown(stride, values);
    }

    private void combine(int peer, double[] send, double[] values, DoubleBinaryOperator operator) {
        if (theirs.length < values.length) {
            theirs = new double[values.length];
        }
        transfer(0).start(peer, send, theirs, values.length);
        transfer(0).finish();
        for (int i = 0; i < values.length; i++) {
            values[i] = operator.applyAsDouble(values[i], theirs[i]);
        }
        if (theirs.length > longestPiece) {
            theirs = NOTHING;
        }
    }

    /** To this rank's children in a binomial tree, where its parent is {@code stride} ranks away. */
    private void passDown(int stride, double[] values) {
        for (int step = stride / 2; step > 0; step /= 2) {
            if (rank() + step < size()) {
                swap(rank() + step, values, NOTHING);
            }
        }
    }

    private void swap(int peer, double[] send, double[] receive) {
        transfer(0).start(peer, send, receive, receive.length);
        transfer(0).finish();
    }

    @Override
    public final byte[] broadcast(byte[] bytes) {
        operation = Operation.BROADCAST;
        double[] length = {bytes.length};
        spread(length);
        double[] words = new double[(int) Math.ceil(length[0] / Double.BYTES)];
        ByteBuffer padded = ByteBuffer.allocate(Double.BYTES * words.length);
        if (isRoot()) {
            padded.put(0, bytes).asDoubleBuffer().get(words);
        }
        spread(words);
        padded.asDoubleBuffer().put(words);
        return isRoot() ? bytes : Arrays.copyOf(padded.array(), (int) length[0]);
    }

    private void spread(double[] values) {
        int stride = isRoot() ? 2 * Integer.highestOneBit(size()) : Integer.lowestOneBit(rank());
        if (!isRoot()) {
            swap(rank() - stride, NOTHING, values);
        }
        passDown(stride, values);
    }

    @Override
    public final void exchange(int[] peers, double[][] send, double[][] receive) {
        operation = Operation.EXCHANGE;
        swapWithEach(peers, send, receive);
    }

    /** Both ends of a pair give it the same place in this order, so the first unfinished pair can always go on. */
    private void swapWithEach(int[] peers, double[][] send, double[][] receive) {
        if (order.length < peers.length) {
            order = new long[peers.length];
        }
        int count = 0;
        for (int i = 0; i < peers.length; i++) {
            if (peers[i] == rank()) {
                throw new IllegalArgumentException("rank " + rank() + " is not its own peer");
            }
            if (send[i].length > 0 || receive[i].length > 0) {
                order[count++] = ((long) (rank() ^ peers[i]) << Integer.SIZE) | i;
            }
        }
        Arrays.sort(order, 0, count);
        int started = 0;
        for (int finished = 0; finished < count; finished++) {
            for (; started < Math.min(count, finished + transfers.length); started++) {
                int i = (int) order[started];
                transfer(started).start(peers[i], send[i], receive[i], receive[i].length);
            }
            transfer(finished).finish();
        }
    }

    @Override
    public final long[][] allToAll(long[][] toRank) {
        operation = Operation.ALL_TO_ALL;
        int[] lengths = lengthsFromEach(toRank);
        int[] peers = IntStream.range(0, size())
                .filter(peer -> peer != rank() && (toRank[peer].length > 0 || lengths[peer] > 0))
                .toArray();
        double[][] send = new double[peers.length][];
        double[][] receive = new double[peers.length][];
        for (int i = 0; i < peers.length; i++) {
            // No arithmetic touches these, so every pattern of bits arrives as it is.
            send[i] = Arrays.stream(toRank[peers[i]])
                    .mapToDouble(Double::longBitsToDouble)
                    .toArray();
            receive[i] = new double[lengths[peers[i]]];
        }
        swapWithEach(peers, send, receive);
        long[][] fromRank = new long[size()][0];
        fromRank[rank()] = toRank[rank()].clone();
        for (int i = 0; i < peers.length; i++) {
            fromRank[peers[i]] = Arrays.stream(receive[i])
                    .mapToLong(Double::doubleToRawLongBits)
                    .toArray();
            send[i] = NOTHING;
            receive[i] = NOTHING;
        }
        return fromRank;
    }

    /** Bruck's algorithm: the entry for the rank at distance d travels by the bits of d, in log₂(size) rounds. */
    private int[] lengthsFromEach(long[][] toRank) {
        int size = size();
        double[] byDistance = new double[size];
        Arrays.setAll(byDistance, d -> toRank[(rank() + d) % size].length);
        for (int step = 1; step < size; step *= 2) {
            int bit = step;
            int[] moving = IntStream.range(0, size).filter(d -> (d & bit) != 0).toArray();
            double[] out = Arrays.stream(moving).mapToDouble(d -> byDistance[d]).toArray();
            double[] in = new double[out.length];
            int[] peers = {(rank() + step) % size, (rank() - step + size) % size};
            if (peers[0] == peers[1]) {
                swap(peers[0], out, in);
            } else {
                swapWithEach(peers, new double[][] {out, NOTHING}, new double[][] {NOTHING, in});
            }
            for (int i = 0; i < moving.length; i++) {
                byDistance[moving[i]] = in[i];
            }
        }
        return IntStream.range(0, size)
                .map(peer -> (int) byDistance[(rank() - peer + size) % size])
                .toArray();
    }

    private Transfer transfer(int number) {
        int slot = number % transfers.length;
        Transfer transfer = transfers[slot];
        if (transfer == null) {
            transfer = new Transfer();
            transfers[slot] = transfer;
        }
        return transfer;
    }

    /** An array of any length each way, piece by piece. */
    private final class Transfer {
        private final Swap swap = newSwap();
        private final Payload outgoing = new Payload();
        private final Payload incoming = new Payload();
        private final double[] receipt = new double[1];
        private double[] send = NOTHING;
        private double[] receive = NOTHING;
        private int expected;
        private int peer;

        void start(int to, double[] sent, double[] received, int count) {
            peer = to;
            send = sent;
            receive = received;
            expected = count;
            startPiece(0);
        }

        void finish() {
            finishPiece();
            for (long first = longestPiece; first < Math.max(send.length, expected); first += longestPiece) {
                startPiece((int) first);
                finishPiece();
            }
            // The caller's arrays may be large, and are not ours to keep alive.
            send = NOTHING;
            receive = NOTHING;
            outgoing.set(NOTHING, 0, 0);
            incoming.set(NOTHING, 0, 0);
        }

        private void startPiece(int first) {
            cut(outgoing, send, send.length, first);
            cut(incoming, receive, expected, first);
            enter();
            swap.start(operation, peer, outgoing, incoming);
            awaited = NOBODY;
        }

        /** The side that has run out answers each piece with a receipt, so that pieces cannot pile up unread. */
        private void cut(Payload piece, double[] values, int length, int first) {
            if (first > 0 && first >= length) {
                piece.set(receipt, 0, 1);
            } else {
                piece.set(values, first, Math.min(longestPiece, length - first));
            }
        }

        private void finishPiece() {
            enter();
            swap.finish();
            awaited = NOBODY;
        }

        private void enter() {
            moves.lazySet(moves.get() + 1);
            awaited = peer;
        }
    }
}
