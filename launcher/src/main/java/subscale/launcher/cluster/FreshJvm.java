package subscale.launcher.cluster;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import subscale.launcher.ranks.NativeMpi;

/** Runs this program again in a JVM of its own, which ends with this one. */
public final class FreshJvm {
    private FreshJvm() {}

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
