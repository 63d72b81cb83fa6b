package subscale.io.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import subscale.io.hdf5.AtomicFile;
import subscale.io.hdf5.StorageException;

/** A text file that a run appends to. It stays open, so all of it can be put back if its name is removed. */
public final class GrowingFile implements AutoCloseable {
    private final Path file;
    private final FileChannel writing;
    private final FileChannel reading;
    private final Optional<Object> identity;

    /** Opens the file, which is made if need be. */
    public GrowingFile(Path file) {
        this.file = file;
        try {
            writing = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
            try {
                reading = FileChannel.open(file);
                identity = FolderLock.identity(file);
            } catch (IOException e) {
                writing.close();
                throw e;
            }
        } catch (IOException e) {
            throw StorageException.writing(file, e);
        }
    }

    public void append(String text) {
        try {
            for (ByteBuffer bytes = UTF_8.encode(text); bytes.hasRemaining(); ) {
                writing.write(bytes);
            }
        } catch (IOException e) {
            throw StorageException.writing(file, e);
        }
    }

    /** Waits until the text is on disk. */
    void force() {
        try {
            writing.force(false);
        } catch (IOException e) {
            throw StorageException.writing(file, e);
        }
    }

    public boolean isAt(Path name) {
        try {
            return identity.isPresent() && identity.equals(FolderLock.identity(name));
        } catch (IOException e) {
            throw StorageException.writing(name, e);
        }
    }

    /** Writes all the text under a name, closes this file, and returns that one. */
    public GrowingFile continuedAt(Path name) {
        RunFolder.makeFolder(name.toAbsolutePath().resolveSibling(""));
        AtomicFile.write(
                name, out -> Channels.newInputStream(reading.position(0)).transferTo(out));
        GrowingFile copy = new GrowingFile(name);
        close();
        return copy;
    }

    @Override
    public void close() {
        try (reading) {
            writing.close();
        } catch (IOException e) {
            throw StorageException.writing(file, e);
        }
    }
}
