package subscale.launcher.cluster;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import subscale.io.BadInputException;
import subscale.io.hdf5.AtomicFile;

/** What runs a job script. Each has templates of its name in mpi-configs/, which the build copies into the jar. */
public enum Scheduler {
    SLURM("sbatch"),
    PBS("qsub"),
    /** No batch system: the script starts at once, in the background. */
    HOSTFILE("nohup");

    private final String program;

    Scheduler(String program) {
        this.program = program;
    }

    /** PBS if only that is installed, and otherwise Slurm. */
    public static Scheduler installed() {
        return Shell.has(PBS.program) && !Shell.has(SLURM.program) ? PBS : SLURM;
    }

    /** The command that takes a job. */
    public String program() {
        return program;
    }

    public String template(boolean nativeMpi) {
        return shipped(name().toLowerCase(Locale.ROOT) + (nativeMpi ? "-mpi.sh" : ".sh"));
    }

    static String shipped(String file) {
        try (InputStream stream = Scheduler.class.getResourceAsStream("/mpi-configs/" + file)) {
            return new String(Objects.requireNonNull(stream, file).readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read the template " + file, e);
        }
    }

    /** Writes the script to {@code file} and submits it. Returns what to tell the user. */
    public String submit(String script, Path file) {
        if (!Shell.has(program)) {
            throw new BadInputException("There is no " + program + " on this machine. Submit from a login node,"
                    + " give --hosts FILE to run without a batch system, or see the script with --dry-run.");
        }
        try {
            Files.createDirectories(Objects.requireNonNull(file.getParent()));
            // A shell reads its script as it goes, so a running job must keep the old file.
            AtomicFile.writeText(file, script);
            return "Wrote " + file + "\n" + (this == HOSTFILE ? detach(file) : enqueue(file));
        } catch (IOException e) {
            throw new UncheckedIOException("cannot submit " + file, e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    private String enqueue(Path file) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(program, file.toString())
                .redirectErrorStream(true)
                .start();
        process.getOutputStream().close();
        String answer = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
        if (process.waitFor() != 0) {
            throw new IOException(program + " refused it: " + answer);
        }
        return answer;
    }

    private String detach(Path file) throws IOException {
        Path log = Path.of(file + ".log");
        Process process = new ProcessBuilder(program, "bash", file.toString())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
                .start();
        process.getOutputStream().close();
        return "Started process " + process.pid() + ", which writes to " + log;
    }
}
