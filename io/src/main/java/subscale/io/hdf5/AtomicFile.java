package subscale.io.hdf5;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Replaces a file by writing beside it and renaming, so that a reader or a crash meets the old file or the new. */
public final class AtomicFile {
    /** Ends the name of a file while it is being written. */
    public static final String PARTIAL_SUFFIX = ".partial";

    /** Writes the content of a file that may be too long to hold. */
    @FunctionalInterface
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    private AtomicFile() {}

    /** Replaces {@code file} by {@code text} in UTF-8. */
    public static void writeText(Path file, String text) {
        write(file, text.getBytes(UTF_8));
    }

    public static void write(Path file, byte[] bytes) {
        write(file, out -> out.write(bytes));
    }

    public static void write(Path file, Content content) {
        try {
            try (FileChannel channel = createPartial(file)) {
                OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel));
                content.writeTo(out);
                out.flush();
                channel.force(true);
            }
            publish(file);
        } catch (IOException e) {
            throw StorageException.writing(file, e);
        } finally {
            discardPartial(file);
        }
    }

    public static Path partial(Path file) {
        return file.resolveSibling(file.getFileName() + PARTIAL_SUFFIX);
    }

    /** Opens an empty partial file, in place of any that a killed job left. */
    static FileChannel createPartial(Path file) throws IOException {
        Files.deleteIfExists(partial(file));
        return FileChannel.open(partial(file), CREATE_NEW, WRITE);
    }

    static void writeFully(FileChannel channel, ByteBuffer bytes, long position) throws IOException {
        long next = position;
        while (bytes.hasRemaining()) {
            next += channel.write(bytes, next);
        }
    }

    /** Renames the partial file, whose content must already be on disk. */
    static void publish(Path file) throws IOException {
        Files.move(partial(file), file, StandardCopyOption.ATOMIC_MOVE);
        try (FileChannel folder = FileChannel.open(file.toAbsolutePath().resolveSibling("."), READ)) {
            folder.force(true);
        } catch (IOException ignored) {
            // Some file systems cannot force a folder. The rename is still atomic there.
        }
    }

    static void discardPartial(Path file) {
        try {
            Files.deleteIfExists(partial(file));
        } catch (IOException ignored) {
            // The failure that led here is the one to report, and the next attempt replaces the leftover.
        }
    }
}
