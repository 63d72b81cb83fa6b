package subscale.parallel.comm;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import mpi.Intracomm;
import mpi.MPI;
import mpi.Request;
import mpi.Status;
import mpjbuf.Buffer;
import mpjbuf.BufferException;
import mpjbuf.NIOBuffer;
import mpjbuf.Type;
import org.jspecify.annotations.Nullable;

/**
 * One MPJ Express rank. MPJ keeps the rank in static fields, so every rank loads its own copy of this class, which
 * therefore may use only public types of the project. Call it only from the rank's thread.
 *
 * <p>Every send is non-blocking, because two multicore ranks that {@code Send} to each other deadlock.
 */
public final class MpjCommunicator implements MpiSession {
    private static final int TAG = 1;
    private static final double[] NOTHING = {};

    /** The multicore device searches all pending messages of all ranks for each match, so keep them few. */
    private static final int PEERS_AT_ONCE = 8;

    /** From this many values on, it pays to avoid MPJ's packing, which swaps the bytes of each value twice. */
    private static final int LONG_MESSAGE = 1024;

    /** About the cost of going to sleep and being woken. */
    private static final long POLL_NANOSECONDS = 50_000;

    private final List<String> arguments;
    private final Intracomm world;
    private final int rank;
    private final int size;
    private final boolean multicore;
    private final boolean polls;
    private final MessagePair[] pairs = new MessagePair[PEERS_AT_ONCE];

    /** Starts MPI, given the arguments that an MPJ starter passes to {@code main}. Collective. */
    public MpjCommunicator(String[] starterArguments) {
        arguments = List.of(MPI.Init(starterArguments));
        world = MPI.COMM_WORLD;
        rank = world.Rank();
        size = world.Size();
        multicore = starterArguments[2].equals("smpdev");
        polls = multicore && size <= Runtime.getRuntime().availableProcessors();
        Arrays.setAll(pairs, i -> new MessagePair());
    }

    @Override
    public List<String> arguments() {
        return arguments;
    }

    @Override
    public void finish() {
        MPI.Finalize();
    }

    @Override
    public int rank() {
        return rank;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public void sum(double[] values) {
        reduce(values, Double::sum);
    }

    @Override
    public void max(double[] values) {
        reduce(values, Math::max);
    }

    /**
     * Two binomial trees whose roots swap results; the operator commutes, so both get the same bits. MPJ's
     * {@code Allreduce} takes one more message in sequence, and its {@code MAX} drops NaN.
     */
    private void reduce(double[] values, DoubleBinaryOperator operator) {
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
            swap(rank - stride, values, values);
        }
        for (stride /= 2; stride > 0; stride /= 2) {
            if (rank + stride < size) {
                swap(rank + stride, values, NOTHING);
            }
        }
    }

    private void combine(int peer, double[] send, double[] values, DoubleBinaryOperator operator) {
        double[] theirs = new double[values.length];
        swap(peer, send, theirs);
        for (int i = 0; i < values.length; i++) {
            values[i] = operator.applyAsDouble(values[i], theirs[i]);
        }
    }

    /** The two arrays may be the same one. */
    private void swap(int peer, double[] send, double[] receive) {
        pairs[0].start(peer, send, receive);
        pairs[0].finish();
    }

    @Override
    public void barrier() {
        world.Barrier();
    }

    @Override
    public byte[] broadcast(byte[] bytes) {
        int[] length = {isRoot() ? bytes.length : 0};
        world.Bcast(length, 0, 1, MPI.INT, 0);
        byte[] result = isRoot() ? bytes : new byte[length[0]];
        world.Bcast(result, 0, result.length, MPI.BYTE, 0);
        return result;
    }

    @Override
    public void exchange(int[] peers, double[][] send, double[][] receive) {
        // Both ends of a pair give it the same place in this order, so working in batches cannot deadlock.
        Integer[] order = new Integer[peers.length];
        Arrays.setAll(order, i -> i);
        Arrays.sort(order, Comparator.comparingInt(i -> rank ^ peers[i]));
        for (int first = 0; first < order.length; first += PEERS_AT_ONCE) {
            int count = Math.min(PEERS_AT_ONCE, order.length - first);
            for (int c = 0; c < count; c++) {
                int i = order[first + c];
                pairs[c].start(peers[i], send[i], receive[i]);
            }
            for (int c = 0; c < count; c++) {
                pairs[c].finish();
            }
        }
    }

    @Override
    public long[][] allToAll(long[][] toRank) {
        long[][] fromRank = new long[size][];
        fromRank[rank] = toRank[rank].clone();
        for (int shift = 1; shift < size; shift++) {
            int to = (rank + shift) % size;
            int from = (rank - shift + size) % size;
            List<Request> sends = new ArrayList<>();
            sends.add(world.Isend(new int[] {toRank[to].length}, 0, 1, MPI.INT, to, TAG));
            if (toRank[to].length > 0) {
                sends.add(world.Isend(toRank[to], 0, toRank[to].length, MPI.LONG, to, TAG));
            }
            int[] length = new int[1];
            world.Recv(length, 0, 1, MPI.INT, from, TAG);
            fromRank[from] = new long[length[0]];
            if (length[0] > 0) {
                world.Recv(fromRank[from], 0, length[0], MPI.LONG, from, TAG);
            }
            sends.forEach(Request::Wait);
        }
        return fromRank;
    }

    private Status await(Request request) {
        if (polls) {
            long start = System.nanoTime();
            do {
                Status status = request.Test();
                if (status != null) {
                    return status;
                }
                Thread.onSpinWait();
            } while (System.nanoTime() - start < POLL_NANOSECONDS);
        }
        return request.Wait();
    }

    /** A message each way between this rank and one peer. What is sent is copied before {@code start} returns. */
    private final class MessagePair {
        private final NativeBuffer outgoing = new NativeBuffer();
        private final NativeBuffer incoming = new NativeBuffer();
        private @Nullable Request sending;
        private @Nullable Request receiving;
        private double[] destination = NOTHING;
        private int peer;

        void start(int to, double[] send, double[] receive) {
            if (to == rank) {
                throw new IllegalArgumentException("rank " + rank + " is not its own peer");
            }
            peer = to;
            destination = receive;
            sending = send.length == 0 ? null : send(send);
            receiving = receive.length == 0 ? null : receive(receive);
        }

        private Request send(double[] values) {
            return isNative(values)
                    ? world.Isend(outgoing.holding(values), 0, 1, MPI.PACKED, peer, TAG)
                    : world.Isend(values, 0, values.length, MPI.DOUBLE, peer, TAG);
        }

        private Request receive(double[] values) {
            return isNative(values)
                    ? world.Irecv(incoming.withRoomFor(values.length), 0, 1, MPI.PACKED, peer, TAG)
                    : world.Irecv(values, 0, values.length, MPI.DOUBLE, peer, TAG);
        }

        void finish() {
            if (receiving != null) {
                Status status = await(receiving);
                int received = isNative(destination) ? incoming.read(destination) : status.Get_count(MPI.DOUBLE);
                if (received != destination.length) {
                    throw new IllegalStateException("rank " + rank + " expected " + destination.length
                            + " values from rank " + peer + " but got " + received);
                }
            }
            if (sending != null) {
                await(sending);
            }
        }

        private boolean isNative(double[] values) {
            return multicore && values.length >= LONG_MESSAGE;
        }
    }

    /** Reused memory for one message in the machine's byte order, which the multicore device copies as it is. */
    private static final class NativeBuffer {
        /** MPJ's section header is a type code and, at this offset, the number of values. */
        private static final int COUNT_OFFSET = 4;

        private ByteBuffer bytes = ByteBuffer.allocate(0);

        /** MPJ retires a {@code Buffer} after one message, so each message wraps the memory anew. */
        Buffer withRoomFor(int count) {
            int capacity = Math.toIntExact(Buffer.SECTION_OVERHEAD + (long) Double.BYTES * count);
            if (bytes.capacity() < capacity) {
                bytes = ByteBuffer.allocateDirect(capacity).order(ByteOrder.nativeOrder());
            }
            return new Buffer(new NIOBuffer(capacity, bytes.clear()), 0, capacity);
        }

        Buffer holding(double[] values) {
            Buffer buffer = withRoomFor(values.length);
            try {
                buffer.putSectionHeader(Type.DOUBLE);
                buffer.write(values, 0, values.length);
            } catch (BufferException e) {
                throw new IllegalStateException("cannot pack " + values.length + " values", e);
            }
            return buffer;
        }

        /** Returns how many values the message held. */
        int read(double[] values) {
            bytes.clear().position(Buffer.SECTION_OVERHEAD).asDoubleBuffer().get(values);
            return bytes.getInt(COUNT_OFFSET);
        }
    }
}
