package subscale.io.output;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import subscale.io.BadInputException;
import subscale.io.hdf5.StorageException;
import subscale.parallel.comm.Communicator;

/**
 * Keeps other jobs out of an output folder. Rank 0 holds the operating system's lock on a file there, which ends with
 * the process however that ends, so the file that a killed job leaves behind means nothing.
 */
public final class FolderLock implements AutoCloseable {
    private static final String NAME = "run.lock";

    /** The files locked in this JVM. Closing any channel to one would free its lock, so none is opened twice. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path folder;
    /** The folders made for the lock, innermost first. */
    private final List<Path> made = new ArrayList<>();

    private @Nullable Path file;
    private @Nullable FileChannel channel;
    private Optional<Object> locked = Optional.empty();

    private FolderLock(Path folder) {
        this.folder = folder;
    }

    /**
     * Locks a folder, making it if need be. Collective.
     *
     * @throws BadInputException on every rank, if another job holds the folder or it cannot be written
     */
    public static FolderLock acquire(Communicator ranks, Path folder, Consumer<String> warnings) {
        var lock = new FolderLock(folder);
        try {
            RootCheck.run(ranks, () -> lock.take(warnings));
        } catch (RuntimeException refused) {
            lock.close();
            throw refused;
        }
        return lock;
    }

    private void take(Consumer<String> warnings) {
        Housekeeping.requireFolder(folder);
        try {
            for (Path p = folder.toAbsolutePath(); p != null && Files.notExists(p, NOFOLLOW_LINKS); p = p.getParent()) {
                made.add(p);
            }
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            Path name = folder.toRealPath().resolve(NAME);
            if (!HELD.add(name)) {
                throw inUse();
            }
            file = name;
            while (channel == null) {
                channel = lock(name, warnings);
            }
        } catch (IOException e) {
            throw StorageException.writing(folder, e);
        }
    }

    /** Whether the locked file is still in the folder. Called by rank 0. */
    public boolean isIntact() {
        try {
            return channel != null && locked.equals(identity(folder.resolve(NAME)));
        } catch (IOException e) {
            return false;
        }
    }

    /** Locks the folder again, making it if need be, unless another job has done so first. Called by rank 0. */
    public boolean renew() {
        made.clear();
        close();
        try {
            take(warning -> {});
            return true;
        } catch (BadInputException taken) {
            return false;
        }
    }

    /** Null if the name did not stand for one file throughout: it is new, or a job that just ended removed it. */
    private @Nullable FileChannel lock(Path name, Consumer<String> warnings) throws IOException {
        Optional<Object> before = identity(name);
        FileChannel opened = FileChannel.open(name, CREATE, WRITE);
        boolean keep = false;
        try {
            if (before.isPresent()) {
                requireLock(opened, warnings);
                keep = before.equals(identity(name));
                locked = before;
            }
            return keep ? opened : null;
        } finally {
            if (!keep) {
                opened.close();
            }
        }
    }

    private void requireLock(FileChannel opened, Consumer<String> warnings) {
        try {
            if (opened.tryLock() == null) {
                throw inUse();
            }
        } catch (IOException e) {
            // Lustre has no locks unless it is mounted with them, and that is no reason to refuse all runs.
            warnings.accept("The file system of " + folder + " has no locks (" + e.getMessage()
                    + "), so nothing keeps a second job out of that folder.");
        }
    }

    static Optional<Object> identity(Path name) throws IOException {
        try {
            Object key = Files.readAttributes(name, BasicFileAttributes.class).fileKey();
            return Optional.of(key == null ? name : key);
        } catch (NoSuchFileException absent) {
            return Optional.empty();
        }
    }

    private BadInputException inUse() {
        return new BadInputException("Another job is running in " + folder + ". Choose another output folder, or stop"
                + " that job by creating the file " + RunFolder.at(folder).stopFile() + " and wait for it to end.");
    }

    /** Also removes the folders made for the lock if they are empty, so that a refused run leaves nothing. */
    @Override
    public void close() {
        try (FileChannel held = channel) {
            // A file of that name that has content is the user's.
            if (held != null && file != null && locked.equals(identity(file)) && Files.size(file) == 0) {
                Files.deleteIfExists(file);
            }
            for (Path empty : made) {
                Files.deleteIfExists(empty);
            }
        } catch (IOException ignored) {
            // A folder that holds a run stays, and a file that stays is no longer locked.
        } finally {
            if (file != null) {
                HELD.remove(file);
            }
            file = null;
            channel = null;
        }
    }
}
