package subscale.launcher.ranks;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.util.Locale;
import java.util.Objects;
import subscale.io.BadInputException;
import subscale.simulation.run.StoppedException;

/** What the user is told when an exception ends the program, and the exit status. */
public record Failure(int status, String message) {
    public static final int RUN_FAILED = 3;

    /**
     * The project's own exception classes carry a complete message. Apart from those, trouble with files and lack of
     * memory, an exception is a bug and keeps its stack trace.
     */
    public static Failure of(Throwable thrown) {
        if (thrown instanceof BadInputException) {
            return new Failure(BadInputException.EXIT_STATUS, String.valueOf(thrown.getMessage()));
        }
        if (thrown instanceof StoppedException) {
            return new Failure(StoppedException.EXIT_STATUS, String.valueOf(thrown.getMessage()));
        }
        return new Failure(thrown instanceof Reported reported ? reported.status : RUN_FAILED, describe(thrown));
    }

    /** A failure that another JVM has already put into words. */
    public static final class Reported extends RuntimeException {
        private static final long serialVersionUID = 1;

        private final int status;

        public Reported(int status, String message) {
            super(message);
            this.status = status;
        }
    }

    private static String describe(Throwable thrown) {
        if (thrown.getClass().getName().startsWith("subscale.")) {
            return String.valueOf(thrown.getMessage());
        }
        if (thrown instanceof UncheckedIOException unchecked) {
            IOException cause = Objects.requireNonNull(unchecked.getCause());
            String context = String.valueOf(thrown.getMessage());
            String reason = describe(cause);
            if (context.equals(cause.toString())) {
                return reason;
            }
            return context.contains(reason) ? context : context + " (" + reason + ")";
        }
        if (thrown instanceof FileSystemException file && file.getReason() == null) {
            // These name only the file; the reason is the class, as in AccessDeniedException.
            String reason =
                    file.getClass().getSimpleName().replace("Exception", "").replaceAll("(?=\\p{Upper})", " ");
            return file.getMessage() + ":" + reason.toLowerCase(Locale.ROOT);
        }
        if (thrown instanceof IOException) {
            return String.valueOf(thrown.getMessage());
        }
        if (thrown instanceof OutOfMemoryError) {
            return "Out of memory (" + thrown.getMessage() + ") with a heap limit of "
                    + (Runtime.getRuntime().maxMemory() >> 20)
                    + " MB. Use a coarser mesh or smaller input files, or raise the limit,"
                    + " for example with SUBSCALE_JAVA_OPTS=-Xmx16g.";
        }
        StringWriter trace = new StringWriter();
        thrown.printStackTrace(new PrintWriter(trace));
        return "Internal error; please report it with the case file.\n"
                + trace.toString().stripTrailing();
    }
}
