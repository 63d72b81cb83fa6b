package subscale.parallel.comm;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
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
public final class MpjCommunicator extends MpiSession {
    /**
     * Above 128 KiB the TCP devices wait for the receiver, and can then deadlock: their only reading thread needs a
     * lock that a blocked sender holds. These many numbers and MPJ's header stay below that.
     */
    private static final int EAGER_PIECE = 16_000;

    /** The multicore device searches all pending messages of all ranks for each match, so keep them few. */
    private static final int PEERS_AT_ONCE = 8;

    /** From this many values on, it pays to avoid MPJ's packing, which swaps the bytes of each value twice. */
    private static final int LONG_MESSAGE = 1024;

    private final List<String> arguments;
    private final Intracomm world;
    private final int rank;
    private final int size;
    private final boolean multicore;
    private final long pollNanoseconds;

    /** Starts MPI, given the arguments that an MPJ starter passes to {@code main}. Collective. */
    public MpjCommunicator(String[] starterArguments) {
        super(PEERS_AT_ONCE, isMulticore(starterArguments) ? LONG_PIECE : EAGER_PIECE);
        arguments = List.of(MPI.Init(starterArguments));
        world = MPI.COMM_WORLD;
        rank = world.Rank();
        size = world.Size();
        multicore = isMulticore(starterArguments);
        pollNanoseconds = multicore ? Polling.amongThreads(size) : 0;
    }

    private static boolean isMulticore(String[] starterArguments) {
        return starterArguments[2].equals("smpdev");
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
    protected Swap newSwap() {
        return new MessagePair();
    }

    private Status await(Request request) {
        if (pollNanoseconds > 0) {
            long start = System.nanoTime();
            do {
                Status status = request.Test();
                if (status != null) {
                    return status;
                }
                Thread.onSpinWait();
            } while (System.nanoTime() - start < pollNanoseconds);
        }
        return request.Wait();
    }

    private final class MessagePair implements Swap {
        private final NativeBuffer outgoing = new NativeBuffer();
        private final NativeBuffer incoming = new NativeBuffer();
        private @Nullable Request sending;
        private @Nullable Request receiving;
        private Operation operation = Operation.BARRIER;
        private Payload destination = new Payload();
        private int peer;

        @Override
        public void start(Operation of, int to, Payload send, Payload receive) {
            operation = of;
            peer = to;
            destination = receive;
            sending = send.length() == 0 ? null : send(send);
            receiving = receive.length() == 0 ? null : receive(receive);
        }

        private Request send(Payload piece) {
            return isNative(piece)
                    ? world.Isend(outgoing.holding(piece), 0, 1, MPI.PACKED, peer, operation.tag())
                    : world.Isend(piece.array(), piece.offset(), piece.length(), MPI.DOUBLE, peer, operation.tag());
        }

        private Request receive(Payload piece) {
            return isNative(piece)
                    ? world.Irecv(incoming.withRoomFor(piece.length()), 0, 1, MPI.PACKED, peer, operation.tag())
                    : world.Irecv(piece.array(), piece.offset(), piece.length(), MPI.DOUBLE, peer, operation.tag());
        }

        @Override
        public void finish() {
            if (receiving != null) {
                Status status = await(receiving);
                int received = isNative(destination) ? incoming.read(destination) : status.Get_count(MPI.DOUBLE);
                Swap.require(rank, operation, destination.length(), peer, operation, received);
            }
            if (sending != null) {
                await(sending);
            }
        }

        private boolean isNative(Payload piece) {
            return multicore && piece.length() >= LONG_MESSAGE;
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

        Buffer holding(Payload piece) {
            Buffer buffer = withRoomFor(piece.length());
            try {
                buffer.putSectionHeader(Type.DOUBLE);
                buffer.write(piece.array(), piece.offset(), piece.length());
            } catch (BufferException e) {
                throw new IllegalStateException("cannot pack " + piece.length() + " values", e);
            }
            return buffer;
        }

        /** Returns how many values the message held. */
        int read(Payload piece) {
            bytes.clear()
                    .position(Buffer.SECTION_OVERHEAD)
                    .asDoubleBuffer()
                    .get(piece.array(), piece.offset(), piece.length());
            return bytes.getInt(COUNT_OFFSET);
        }
    }
}
