package subscale.launcher.cluster;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** One JVM of a job as the starter sees it: a local process, such as ssh, that lives as long as the JVM. */
final class RemoteJvm {
    private static final int KILLED = 128 + 9;

    private final String name;
    private final Process process;
    private final Thread errors;

    RemoteJvm(Hosts hosts, String host, Ticket ticket, List<String> command, Consumer<String> errorLines)
            throws IOException {
        name = ticket + " on " + host;
        process = new ProcessBuilder(hosts.shellOn(host))
                .redirectOutput(ProcessBuilder.Redirect.INHERIT)
                .start();
        errors = Link.background("errors", () -> {
            try (BufferedReader reader = process.errorReader(StandardCharsets.UTF_8)) {
                // The starter has shown the JVM's notices once already.
                reader.lines()
                        .filter(line -> !line.matches("(WARNING: Using incubator modules|(NOTE: )?Picked up ).*"))
                        .forEach(errorLines);
            } catch (IOException | UncheckedIOException killed) {
                // The stream closes with the process.
            }
        });
        try (Writer script = process.outputWriter(StandardCharsets.UTF_8)) {
            script.write(Shell.surroundings() + "\nexport " + Ticket.VARIABLE + "=" + Shell.quote(ticket.text())
                    + "\nexec " + Shell.words(command) + "\n");
        } catch (IOException endedEarly) {
            // Its exit status and its error stream say why.
        }
    }

    String name() {
        return name;
    }

    void whenEnded(Runnable action) {
        Link.background("exit", () -> {
            process.onExit().join();
            action.run();
        });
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
    }
}
