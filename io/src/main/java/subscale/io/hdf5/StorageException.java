package subscale.io.hdf5;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** A file could not be written, or could not be read as what it should be. The message names the file and the cause. */
public final class StorageException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private StorageException(String verb, Path file, String reason) {
        super("Cannot " + verb + " " + file + ": " + reason);
    }

    public static StorageException writing(Path file, Exception cause) {
        var failure = new StorageException("write", file, reason(cause));
        failure.initCause(cause);
        return failure;
    }

    public static StorageException reading(Path file, Exception cause) {
        var failure = reading(file, reason(cause));
        failure.initCause(cause);
        return failure;
    }

    public static StorageException reading(Path file, String reason) {
        return new StorageException("read", file, reason);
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
