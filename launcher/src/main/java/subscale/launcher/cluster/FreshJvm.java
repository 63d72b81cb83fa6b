package subscale.launcher.cluster;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import subscale.launcher.ranks.NativeMpi;
import subscale.simulation.run.Signals;

/** Runs this program again in a JVM of its own, which ends with this one. */
public final class FreshJvm {
    private static final String PARENT = "subscale.parent";
    private static final long POLL_MILLISECONDS = 200;

    private FreshJvm() {}

    /** In a JVM that is attended: makes its run stop with a checkpoint if the attending one is killed. */
    @SuppressWarnings("FutureReturnValueIgnored")
    public static void watchParent() {
        ProcessHandle.current()
                .parent()
                .filter(parent -> Long.toString(parent.pid()).equals(System.getProperty(PARENT)))
                .ifPresent(parent -> parent.onExit().thenRun(Signals::receiveForwarded));
    }

    /** Shares this JVM's terminal with it, sends it SIGTERM once {@code stop} holds, and returns its exit status. */
    public static int attend(Class<?> main, List<String> arguments, BooleanSupplier stop) {
        List<String> options =
                List.of("-D" + PARENT + "=" + ProcessHandle.current().pid());
        try {
            Process process = new ProcessBuilder(Shell.java(options, main, arguments))
                    .inheritIO()
                    .start();
            while (!process.waitFor(POLL_MILLISECONDS, TimeUnit.MILLISECONDS)) {
                if (stop.getAsBoolean()) {
                    process.destroy();
                    break;
                }
            }
            return process.waitFor();
        } catch (IOException e) {
            throw new UncheckedIOException("cannot start a JVM", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    /** Returns what it wrote to standard error, if it failed. */
    public static Optional<String> run(Class<?> main, List<String> arguments) {
        try {
            ProcessBuilder builder = new ProcessBuilder(Shell.java(List.of(), main, arguments));
            // If this JVM is a task of an MPI starter, its child is not.
            builder.environment().put(NativeMpi.VARIABLE, NativeMpi.NONE);
            Process process =
                    builder.redirectOutput(ProcessBuilder.Redirect.DISCARD).start();
            Runtime.getRuntime().addShutdownHook(new Thread(process::destroy));
            process.getOutputStream().close();
            String errors = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
            return process.waitFor() == 0
                    ? Optional.empty()
                    : Optional.of(errors.replaceFirst("WARNING: Using incubator.*", "")
                            .strip());
        } catch (IOException e) {
            throw new UncheckedIOException("cannot start a JVM", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }
}
