package subscale.simulation.run;

import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import subscale.io.hdf5.StorageException;
import subscale.io.output.GrowingFile;

/** What a run tells its user: messages and progress, with a copy in the run's log. Any thread may call it. */
public final class Console implements AutoCloseable {
    private static final long SECOND = 1_000_000_000L;
    private static final long REDRAW_INTERVAL = SECOND / 10;
    private static final long SHORTEST_LINE_INTERVAL = 2 * SECOND;
    private static final long LONGEST_LINE_INTERVAL = 300 * SECOND;

    /** Terminal control: clear the line and stop wrapping, so that a narrow window still holds one line. */
    private static final String BEGIN_LIVE_LINE = "\r\033[K\033[?7l";

    private static final String END_LIVE_LINE = "\033[?7h";
    private static final String ERASE_LIVE_LINE = "\r\033[K";

    private final PrintWriter out;
    private final PrintWriter err;
    private final boolean live;
    private final LongSupplier nanoseconds;
    private final long start;
    private final StringBuilder backlog = new StringBuilder();
    private @Nullable GrowingFile log;
    private boolean keepsLog = true;
    private @Nullable Progress unreported;
    private String lastRecorded = "";
    private boolean liveLineShown;
    private long nextRedraw;
    private long nextLine;

    Console(Writer out, Writer err, boolean live, LongSupplier nanoseconds) {
        this.out = new PrintWriter(out, true);
        this.err = new PrintWriter(err, true);
        this.live = live;
        this.nanoseconds = nanoseconds;
        this.start = nanoseconds.getAsLong();
    }

    /** Writes to the process's output streams, with a live progress line if that is a terminal. */
    public static Console standard() {
        return new Console(
                new OutputStreamWriter(System.out, StandardCharsets.UTF_8),
                new OutputStreamWriter(System.err, StandardCharsets.UTF_8),
                isTerminal(),
                System::nanoTime);
    }

    /** Writes plain lines to {@code writer}, which stays open. */
    public static Console to(Writer writer) {
        return new Console(writer, writer, false, System::nanoTime);
    }

    /** Shows nothing and keeps no log: the console of every rank but 0. */
    public static Console silent() {
        Console console = to(Writer.nullWriter());
        console.keepsLog = false;
        return console;
    }

    /** Shows text of one or more lines, after the latest progress. */
    public synchronized void message(String text) {
        settleProgress();
        out.println(text);
        record(text);
    }

    /** Shows why the run ends, on the error stream. A log that cannot be written does not hide it. */
    public synchronized void failure(String text) {
        try {
            settleProgress();
            record(text);
        } catch (StorageException e) {
            err.println(e.getMessage());
        }
        err.println(text);
    }

    /**
     * Call this after every step; the console decides how much to show. A value of {@code end}, {@code courant} or
     * {@code secondsLeft} that is not finite is left out.
     */
    public synchronized void progress(
            long step, double time, double end, double courant, int iterations, double secondsLeft) {
        Progress progress = new Progress(step, time, end, courant, iterations, secondsLeft);
        unreported = progress;
        long elapsed = nanoseconds.getAsLong() - start;
        if (elapsed >= nextLine) {
            // Lines thin out as the run goes on, so a week's log stays readable.
            nextLine = elapsed + Math.min(Math.max(elapsed / 20, SHORTEST_LINE_INTERVAL), LONGEST_LINE_INTERVAL);
            if (live) {
                record(progress.line());
            } else {
                settleProgress();
            }
        }
        if (live && elapsed >= nextRedraw) {
            nextRedraw = elapsed + REDRAW_INTERVAL;
            out.print(BEGIN_LIVE_LINE + progress.line() + END_LIVE_LINE);
            out.flush();
            liveLineShown = true;
        }
    }

    /** Appends everything shown so far, and from now on, to {@code runLog}. Only the first call has an effect. */
    public synchronized void copyTo(Path runLog) {
        if (keepsLog && log == null) {
            log = new GrowingFile(runLog);
            log.append(backlog.toString());
            backlog.setLength(0);
        }
    }

    /** Puts the whole log back if it has been removed. */
    synchronized void keepAt(Path runLog) {
        if (log != null && !Files.exists(runLog)) {
            log = log.continuedAt(runLog);
        }
    }

    /** Whether another file has the log's name. */
    synchronized boolean hasLost(Path runLog) {
        return log != null && !log.isAt(runLog) && Files.exists(runLog);
    }

    /** Whether some output could not be written, as to a full disk. */
    public static boolean hasStandardOutputFailed() {
        return System.out.checkError();
    }

    /** Shows the latest progress and closes the log. Later messages are still shown. */
    @Override
    public synchronized void close() {
        try (GrowingFile closing = log) {
            settleProgress();
            keepsLog &= closing == null;
        } finally {
            log = null;
        }
    }

    /** Turns the latest progress into a permanent line. */
    private void settleProgress() {
        if (liveLineShown) {
            out.print(ERASE_LIVE_LINE);
            liveLineShown = false;
        }
        if (unreported != null) {
            String line = unreported.line();
            unreported = null;
            out.println(line);
            if (!line.equals(lastRecorded)) {
                record(line);
            }
        }
    }

    private void record(String text) {
        lastRecorded = text;
        if (!keepsLog) {
            return;
        }
        if (log == null) {
            backlog.append(text).append('\n');
            return;
        }
        try {
            log.append(text + "\n");
        } catch (StorageException e) {
            keepsLog = false;
            throw e;
        }
    }

    @SuppressWarnings("SystemConsoleNull") // The check's advice, Console.isTerminal, is newer than Java 17.
    private static boolean isTerminal() {
        Object terminal = System.console();
        if (terminal == null || "dumb".equals(System.getenv("TERM"))) {
            return false;
        }
        try {
            // Java 22 to 24 have a console even when the output is redirected.
            return Boolean.TRUE.equals(
                    java.io.Console.class.getMethod("isTerminal").invoke(terminal));
        } catch (ReflectiveOperationException beforeJava22) {
            return true;
        }
    }

    private record Progress(long step, double time, double end, double courant, int iterations, double secondsLeft) {
        String line() {
            return "step " + step + "  time " + shortest(time)
                    + (Double.isFinite(end) ? " of " + shortest(end) : "")
                    + (Double.isFinite(courant) ? String.format(Locale.ROOT, "  Courant %.2f", courant) : "")
                    + "  iterations " + iterations
                    + (Double.isFinite(secondsLeft) ? "  left " + clock(Math.round(Math.max(0, secondsLeft))) : "");
        }

        private static String shortest(double value) {
            return Double.isFinite(value)
                    ? new BigDecimal(value, new MathContext(6))
                            .stripTrailingZeros()
                            .toPlainString()
                    : Double.toString(value);
        }

        private static String clock(long seconds) {
            return String.format(Locale.ROOT, "%d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
        }
    }
}
