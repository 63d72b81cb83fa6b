package subscale.io.hdf5;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;

/** Bytes being put together, with numbers in little-endian order. */
final class Encoded {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    Encoded bytes(int... values) {
        for (int value : values) {
            out.write(value);
        }
        return this;
    }

    Encoded number(int width, long value) {
        for (int i = 0; i < width; i++) {
            out.write((int) (value >>> (8 * i)));
        }
        return this;
    }

    Encoded add(byte[] bytes) {
        out.writeBytes(bytes);
        return this;
    }

    Encoded add(Encoded other) {
        return add(other.toArray());
    }

    /** Text in UTF-8, with no end mark. */
    Encoded text(String text) {
        return add(text.getBytes(UTF_8));
    }

    /** Adds zeros up to a length. */
    Encoded paddedTo(int length) {
        return add(new byte[length - size()]);
    }

    int size() {
        return out.size();
    }

    byte[] toArray() {
        return out.toByteArray();
    }
}
