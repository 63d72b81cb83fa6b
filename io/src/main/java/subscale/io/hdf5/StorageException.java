package subscale.io.hdf5;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import subscale.parallel.comm.Communicator;

/** A file could not be written, or could not be read as what it should be. The message names the file and the cause. */
public final class StorageException extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final int ATTEMPTS = 10;

    private final boolean missing;

    private StorageException(String message, boolean missing) {
        super(message);
        this.missing = missing;
    }

    public static StorageException writing(Path file, Exception cause) {
        var failure = new StorageException(
                "Cannot write " + file + ": " + reason(cause), cause instanceof NoSuchFileException);
        failure.initCause(cause);
        return failure;
    }

    public static StorageException reading(Path file, Exception cause) {
        var failure = reading(file, reason(cause));
        failure.initCause(cause);
        return failure;
    }

    public static StorageException reading(Path file, String reason) {
        return new StorageException("Cannot read " + file + ": " + reason, false);
    }

    /** Whether a write failed because its file or folder was removed meanwhile, so that another attempt may succeed. */
    public boolean isMissing() {
        return missing;
    }

    /** Throws on every rank if any has met a failure. Collective. */
    public static void agree(Communicator ranks, @Nullable StorageException own) {
        int teller = ranks.size() - (int) ranks.max(own == null ? 0 : ranks.size() - ranks.rank());
        if (teller == ranks.size()) {
            return;
        }
        StorageException told = ranks.rank() == teller ? own : null;
        String text = told == null ? "" : String.valueOf(told.getMessage());
        double[] letters = Arrays.copyOf(text.chars().asDoubleStream().toArray(), (int) ranks.max(text.length()));
        ranks.sum(letters);
        boolean missing = ranks.max(told != null && told.missing ? 1 : 0) > 0;
        int[] codes = Arrays.stream(letters).mapToInt(letter -> (int) letter).toArray();
        throw told == null ? new StorageException(new String(codes, 0, codes.length), missing) : told;
    }

    /** Does some work on rank 0, and throws its failure on every rank. Collective. */
    public static void onRoot(Communicator ranks, Runnable work) {
        StorageException failure = null;
        try {
            if (ranks.isRoot()) {
                work.run();
            }
        } catch (StorageException e) {
            failure = e;
        }
        agree(ranks, failure);
    }

    /** Does a write again if its folder is removed under it. A collective write must fail on every rank. */
    public static void retryIfMissing(Runnable write) {
        for (int attempt = 1; ; attempt++) {
            try {
                write.run();
                return;
            } catch (StorageException e) {
                if (!e.missing || attempt == ATTEMPTS) {
                    throw e;
                }
            }
        }
    }

    /** The JDK's commonest file exceptions give only a path as their message, and jhdf wraps the system's reason. */
    private static String reason(Throwable failure) {
        if (failure instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        if (failure instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (failure instanceof FileAlreadyExistsException existing) {
            return existing.getFile() + " is in the way";
        }
        if (failure instanceof FileSystemException system && system.getReason() != null) {
            return system.getReason();
        }
        Throwable cause = failure.getCause();
        if (cause != null && !(failure instanceof IOException)) {
            return reason(cause);
        }
        String message = failure.getMessage();
        return message == null ? failure.getClass().getSimpleName() : message;
    }
}
