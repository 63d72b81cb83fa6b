package subscale.io.hdf5;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.Arrays;

/** The place in a file of a contiguous row-major array of little-endian doubles, and the transfer of its boxes. */
final class StoredArray {
    private static final int BUFFER_VALUES = 1 << 17;

    private final String name;
    private final long address;
    private final long[] shape;

    /** Receives a stretch of values that is contiguous both in the box and in the file. */
    @FunctionalInterface
    interface Run {
        void transfer(long position, int from, int length) throws IOException;
    }

    StoredArray(String name, long address, long[] shape) {
        this.name = name;
        this.address = address;
        this.shape = shape.clone();
    }

    static long product(long[] lengths) {
        return Arrays.stream(lengths).reduce(1, Math::multiplyExact);
    }

    String name() {
        return name;
    }

    long address() {
        return address;
    }

    long[] shape() {
        return shape.clone();
    }

    void write(FileChannel channel, long[] offset, long[] count, double[] values) throws IOException {
        ByteBuffer buffer = bufferFor(values);
        forEachRun(offset, count, values.length, (position, from, length) -> {
            buffer.clear().limit(length * Double.BYTES);
            buffer.asDoubleBuffer().put(values, from, length);
            AtomicFile.writeFully(channel, buffer, position);
        });
    }

    void read(FileChannel channel, long[] offset, long[] count, double[] values) throws IOException {
        ByteBuffer buffer = bufferFor(values);
        forEachRun(offset, count, values.length, (position, from, length) -> {
            buffer.clear().limit(length * Double.BYTES);
            while (buffer.hasRemaining()) {
                if (channel.read(buffer, position + buffer.position()) < 0) {
                    throw new EOFException("it is truncated inside " + name);
                }
            }
            buffer.flip().asDoubleBuffer().get(values, from, length);
        });
    }

    /** Visits the box in as few runs as the buffer allows: trailing dimensions that it spans fully are merged. */
    void forEachRun(long[] offset, long[] count, int valueCount, Run run) throws IOException {
        requireBox(offset, count, valueCount);
        int outer = shape.length - 1;
        long merged = count[outer];
        while (outer > 0 && count[outer] == shape[outer]) {
            outer--;
            merged *= count[outer];
        }
        long[] index = new long[shape.length];
        for (long start = 0; start < valueCount; start += merged) {
            long first = 0;
            for (int d = 0; d < shape.length; d++) {
                first = first * shape[d] + offset[d] + index[d];
            }
            for (long done = 0; done < merged; done += BUFFER_VALUES) {
                int length = (int) Math.min(BUFFER_VALUES, merged - done);
                run.transfer(address + (first + done) * Double.BYTES, (int) (start + done), length);
            }
            for (int d = outer - 1; d >= 0; d--) {
                index[d] = (index[d] + 1) % count[d];
                if (index[d] != 0) {
                    break;
                }
            }
        }
    }

    private void requireBox(long[] offset, long[] count, int valueCount) {
        boolean inside = offset.length == shape.length && count.length == shape.length;
        for (int d = 0; inside && d < shape.length; d++) {
            inside = offset[d] >= 0 && count[d] >= 0 && count[d] <= shape[d] - offset[d];
        }
        if (!inside) {
            throw new IllegalArgumentException("The box at " + Arrays.toString(offset) + " of size "
                    + Arrays.toString(count) + " is not inside " + name + " of shape " + Arrays.toString(shape));
        }
        if (product(count) != valueCount) {
            throw new IllegalArgumentException("A box of size " + Arrays.toString(count) + " in " + name + " has "
                    + product(count) + " values, not " + valueCount);
        }
    }

    private static ByteBuffer bufferFor(double[] values) {
        return ByteBuffer.allocate(Math.min(values.length, BUFFER_VALUES) * Double.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN);
    }
}
