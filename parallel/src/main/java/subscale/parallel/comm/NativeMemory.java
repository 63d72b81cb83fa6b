package subscale.parallel.comm;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;

/**
 * Memory outside the heap for one message and its request. It is never freed: MPI remembers which pages it has
 * registered with the network card, and a library loaded late may not see them go.
 */
final class NativeMemory {
    /** The request, which is a pointer or an int, and then the flag of {@code MPI_Test}. */
    private static final int PREAMBLE = 16;

    private final long address;
    private final ByteBuffer bytes;
    private final ByteBuffer preamble;
    private final DoubleBuffer numbers;

    NativeMemory(int capacity) {
        address = Native.malloc((long) PREAMBLE + capacity);
        if (address == 0) {
            throw new OutOfMemoryError("no room for a message of " + capacity + " bytes");
        }
        preamble = new Pointer(address).getByteBuffer(0, PREAMBLE).order(ByteOrder.nativeOrder());
        bytes = new Pointer(address).getByteBuffer(PREAMBLE, capacity).order(ByteOrder.nativeOrder());
        numbers = bytes.asDoubleBuffer();
    }

    /** This memory, or a new one at least twice its size. */
    NativeMemory withRoomFor(int capacity) {
        return capacity <= bytes.capacity() ? this : new NativeMemory(Math.max(capacity, 2 * bytes.capacity()));
    }

    long request() {
        return address;
    }

    long flag() {
        return address + Long.BYTES;
    }

    boolean isFlagged() {
        return preamble.getInt(Long.BYTES) != 0;
    }

    long data() {
        return address + PREAMBLE;
    }

    ByteBuffer bytes() {
        return bytes;
    }

    DoubleBuffer numbers() {
        return numbers;
    }
}
