package subscale.launcher.cluster;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One JVM of a job as the starter sees it: a local process, such as ssh, that lives as long as the JVM. */
final class RemoteJvm {
    private static final int KILLED = 128 + 9;

    private final String name;
    private final List<String> shell;
    private final String script;
    private final Consumer<String> errorLines;
    private volatile Process process;
    private volatile Thread errors;
    private volatile @Nullable Path file;

    RemoteJvm(Hosts hosts, String host, Ticket ticket, List<String> command, Consumer<String> errorLines)
            throws IOException {
        this.errorLines = errorLines;
        name = ticket + " on " + host;
        shell = hosts.shellOn(host);
        script = Shell.surroundings() + "\nexport " + Ticket.VARIABLE + "=" + Shell.quote(ticket.text()) + "\nexec "
                + Shell.words(command) + "\n";
        process = start(shell);
        errors = relayErrors(process, errorLines);
        try (Writer input = process.outputWriter(StandardCharsets.UTF_8)) {
            input.write(script);
        } catch (IOException endedEarly) {
            // Its exit status and its error stream say why.
        }
    }

    private static Process start(List<String> command) throws IOException {
        return new ProcessBuilder(command)
                .redirectOutput(ProcessBuilder.Redirect.INHERIT)
                .start();
    }

    private static Thread relayErrors(Process process, Consumer<String> errorLines) {
        return Link.background("errors", () -> {
            try (BufferedReader reader = process.errorReader(StandardCharsets.UTF_8)) {
                // The starter has shown the JVM's notices once already.
                reader.lines()
                        .filter(line -> !line.matches("(WARNING: Using incubator modules|(NOTE: )?Picked up ).*"))
                        .forEach(errorLines);
            } catch (IOException | UncheckedIOException killed) {
                // The stream closes with the process.
            }
        });
    }

    String name() {
        return name;
    }

    /** A shell that ends well, though its JVM has not {@code arrived}, has not had our input. */
    void whenEnded(BooleanSupplier arrived, Runnable action) {
        Link.background("exit", () -> {
            if (process.onExit().join().exitValue() == 0 && !arrived.getAsBoolean()) {
                restartFromAFile();
            }
            process.onExit().join();
            action.run();
        });
    }

    /** For remote shells such as pbs_tmrsh. Only its owner can read the file, and it removes itself. */
    private void restartFromAFile() {
        try {
            Path written = Files.createTempFile(Path.of("").toAbsolutePath(), ".subscale", ".sh");
            file = written;
            Files.writeString(written, "rm -f " + Shell.quote(written.toString()) + "\n" + script);
            process = start(
                    Stream.concat(shell.stream(), Stream.of(written.toString())).toList());
            errors = relayErrors(process, errorLines);
        } catch (IOException e) {
            errorLines.accept("The remote shell passes on no input, and a script for it cannot be written: " + e);
        }
    }

    /** Why the JVM is gone: its exit status if that comes soon, or else {@code symptom}. */
    String fate(String symptom) throws InterruptedException {
        if (!process.waitFor(2, TimeUnit.SECONDS)) {
            return symptom;
        }
        return process.exitValue() == KILLED
                ? "its JVM was killed (signal 9), by a user or for lack of memory"
                : "its process ended with status " + process.exitValue();
    }

    /** Lets the process deliver its output until {@code deadline}, in {@link System#nanoTime}, and then kills it. */
    void end(long deadline) throws InterruptedException {
        if (!process.waitFor(deadline - System.nanoTime(), TimeUnit.NANOSECONDS)) {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
        TimeUnit.NANOSECONDS.timedJoin(errors, deadline - System.nanoTime());
        Optional.ofNullable(file).ifPresent(unused -> unused.toFile().delete());
    }
}
