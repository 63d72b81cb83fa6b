package subscale.io.hdf5;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;

/**
 * The type, the shape and the bytes of an attribute or a dataset, as the HDF5 file format specification encodes them.
 *
 * @param shape empty for a single value
 * @param data empty if the values are written later
 */
@SuppressWarnings("ArrayRecordComponent") // They are never compared.
record Hdf5Value(byte[] type, long[] shape, byte[] data) {
    /** An IEEE double: the bit of the sign, those of the exponent and of the mantissa, and the bias. */
    static final byte[] DOUBLE = type(0x11, 0x3f20, 8)
            .number(2, 0)
            .number(2, 64)
            .bytes(52, 11, 0, 52)
            .number(4, 1023)
            .toArray();

    static final byte[] LONG = integer(8);

    /** The address of a dataset. */
    static final byte[] REFERENCE = type(0x17, 0, 8).toArray();

    /** A list of references in the global heap. */
    static final byte[] REFERENCES = type(0x19, 0, 16).add(REFERENCE).toArray();

    /** UTF-8 text in the global heap. */
    static final byte[] LABEL = type(0x19, 0x101, 16)
            .add(type(0x10, 0, 1))
            .number(2, 0)
            .number(2, 8)
            .toArray();

    /** A dataset and one of its dimensions. */
    static final byte[] USE = type(0x36, 2, 12)
            .text("dataset")
            .bytes(0, 0)
            .add(REFERENCE)
            .text("dimension")
            .bytes(0, 8)
            .add(integer(4))
            .toArray();

    private static Encoded type(int versionAndClass, int flags, int size) {
        return new Encoded().bytes(versionAndClass).number(3, flags).number(4, size);
    }

    private static byte[] integer(int size) {
        return type(0x10, 8, size).number(2, 0).number(2, 8L * size).toArray();
    }

    static Hdf5Value of(double[] values, long... shape) {
        byte[] bytes = new byte[Math.multiplyExact(values.length, Double.BYTES)];
        view(bytes).asDoubleBuffer().put(values);
        return new Hdf5Value(DOUBLE, shape, bytes);
    }

    static Hdf5Value of(long[] values, long... shape) {
        byte[] bytes = new byte[Math.multiplyExact(values.length, Long.BYTES)];
        view(bytes).asLongBuffer().put(values);
        return new Hdf5Value(LONG, shape, bytes);
    }

    private static ByteBuffer view(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Texts in UTF-8, each padded to the longest and ended by a zero. */
    static Hdf5Value of(List<String> texts, long... shape) {
        int width = 1
                + texts.stream()
                        .mapToInt(text -> text.getBytes(UTF_8).length)
                        .max()
                        .orElse(0);
        Encoded data = new Encoded();
        texts.forEach(text -> data.add(new Encoded().text(text).paddedTo(width)));
        return new Hdf5Value(type(0x13, 0x10, width).toArray(), shape, data.toArray());
    }

    /** A text in ASCII, as the library's own attributes are. */
    static Hdf5Value ascii(String text) {
        byte[] data = new Encoded().text(text).bytes(0).toArray();
        return new Hdf5Value(type(0x13, 0, data.length).toArray(), new long[0], data);
    }

    /** The dataspace message, of version 2. */
    Encoded space() {
        Encoded space = new Encoded().bytes(2, shape.length, 0, shape.length == 0 ? 0 : 1);
        Arrays.stream(shape).forEach(length -> space.number(8, length));
        return space;
    }

    /** The bytes that all values take. */
    long size() {
        return Math.multiplyExact(
                StoredArray.product(shape),
                ByteBuffer.wrap(type).order(ByteOrder.LITTLE_ENDIAN).getInt(4));
    }
}
