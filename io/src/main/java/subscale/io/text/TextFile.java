package subscale.io.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import subscale.io.BadInputException;

/** Reads text as editors save it: UTF-8, UTF-16, UTF-32 or Windows-1252, with any line endings. */
public final class TextFile {
    private static final String BYTE_ORDER_MARK = "\uFEFF";
    private static final char REPLACEMENT = '\uFFFD';
    private static final String DOS_END_OF_FILE = "\u001A";

    /** The mark of UTF-32LE begins with that of UTF-16LE, so it comes first. */
    private static final List<Charset> MARKED =
            List.of(UTF_8, Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE);

    private static final int SAMPLE_BYTES = 4096;

    private TextFile() {}

    /** The {@linkplain #normalize normalized} text of a file, which is refused if larger than {@code maxBytes}. */
    public static String read(Path file, int maxBytes) {
        try {
            return decode(file.toString(), bytes(file, maxBytes));
        } catch (OutOfMemoryError e) {
            throw tooLargeForHeap(file, e);
        }
    }

    /** The same file as it is stored. */
    public static byte[] bytes(Path file, int maxBytes) {
        if (Files.isDirectory(file)) {
            throw new BadInputException(file + ": this is a folder, not a file");
        }
        try (InputStream in = Files.newInputStream(file)) {
            // A pipe has no size, so it is found too long only by reading it.
            byte[] bytes = Files.size(file) > maxBytes ? new byte[0] : in.readNBytes(maxBytes);
            if (in.read() >= 0) {
                throw new BadInputException(file + ": the file is larger than the limit of " + maxBytes + " bytes");
            }
            return bytes;
        } catch (NoSuchFileException e) {
            throw new BadInputException(file + ": no such file", e);
        } catch (AccessDeniedException e) {
            throw new BadInputException(file + ": no permission to read the file", e);
        } catch (IOException e) {
            throw new BadInputException(file + ": cannot read the file: " + e.getMessage(), e);
        } catch (OutOfMemoryError e) {
            throw tooLargeForHeap(file, e);
        }
    }

    public static BadInputException tooLargeForHeap(Path file, OutOfMemoryError cause) {
        return new BadInputException(
                file + ": the file is too large to read with a heap limit of "
                        + (Runtime.getRuntime().maxMemory() >> 20) + " MB. If it is the right file, raise the limit,"
                        + " for example with SUBSCALE_JAVA_OPTS=-Xmx4g.",
                cause);
    }

    /** The characters of a file of any length, with its byte-order mark. Its start decides the encoding. */
    public static Reader open(Path file) throws IOException {
        byte[] start;
        try (InputStream in = Files.newInputStream(file)) {
            start = in.readNBytes(SAMPLE_BYTES);
        }
        return new InputStreamReader(Files.newInputStream(file), charsetOf(start));
    }

    /** The {@linkplain #normalize normalized} text of the bytes. The name is used in messages. */
    public static String decode(String name, byte[] bytes) {
        Charset charset = charsetOf(bytes);
        ByteBuffer unread = ByteBuffer.wrap(bytes);
        String text;
        try {
            text = charset.newDecoder().decode(unread).toString();
        } catch (CharacterCodingException e) {
            int line =
                    normalize(new String(bytes, 0, unread.position(), charset)).split("\n", -1).length;
            throw new BadInputException(
                    name + ":" + line + ": this line is not valid " + charset
                            + " text. Retype its special characters and save the file as UTF-8.",
                    e);
        }
        if (text.indexOf('\0') >= 0) {
            throw new BadInputException(name + ": this is not a text file: it holds zero bytes");
        }
        return normalize(text);
    }

    /** Drops byte-order and end-of-file marks, and makes every line ending a line feed. */
    public static String normalize(String text) {
        int start = 0;
        while (text.startsWith(BYTE_ORDER_MARK, start)) {
            start++;
        }
        int end = text.endsWith(DOS_END_OF_FILE) ? text.length() - 1 : text.length();
        return text.substring(start, end).replaceAll("\r{0,2}\n|\r", "\n");
    }

    private static Charset charsetOf(byte[] bytes) {
        for (Charset charset : MARKED) {
            byte[] mark = BYTE_ORDER_MARK.getBytes(charset);
            if (bytes.length >= mark.length && Arrays.equals(mark, 0, mark.length, bytes, 0, mark.length)) {
                return charset;
            }
        }
        // Unmarked UTF-16 shows itself by the zero half of each ASCII character.
        int[] zeros = new int[2];
        for (int i = 0; i < bytes.length; i++) {
            zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
        }
        if (Math.abs(zeros[0] - zeros[1]) > bytes.length / 4) {
            return zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE;
        }
        // Code-page text is valid UTF-8 only by rare accident, so mostly valid text is UTF-8 that has been damaged.
        String asUtf8 = new String(bytes, UTF_8);
        long invalid = asUtf8.chars().filter(c -> c == REPLACEMENT).count();
        long valid = asUtf8.chars().filter(c -> c > 127).count() - invalid;
        return valid >= invalid ? UTF_8 : Charset.forName("windows-1252");
    }
}
