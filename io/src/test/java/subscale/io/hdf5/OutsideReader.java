package subscale.io.hdf5;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs the programs that users read our files with, and skips the test, saying so, where one is not installed. */
public final class OutsideReader {
    private static final int MISSING_MODULE = 77;

    private OutsideReader() {}

    /** Runs a script that needs {@code module} and returns the lines it prints. */
    public static List<String> python(String module, String script, Object... arguments) throws Exception {
        String guarded = "import sys\ntry:\n    import " + module + "\nexcept ImportError:\n    sys.exit("
                + MISSING_MODULE + ")\n" + script;
        // Distributions install these modules for their own Python, which need not be first on the path.
        String python = Files.isExecutable(Path.of("/usr/bin/python3")) ? "/usr/bin/python3" : "python3";
        return run("Python module " + module, List.of(python, "-X", "utf8", "-c", guarded), arguments);
    }

    public static List<String> h5dump(Object... arguments) throws Exception {
        return run("h5dump", List.of("h5dump"), arguments);
    }

    public static void h5repack(Object... arguments) throws Exception {
        run("h5repack", List.of("h5repack"), arguments);
    }

    private static List<String> run(String name, List<String> program, Object... arguments) throws Exception {
        List<String> command = new ArrayList<>(program);
        for (Object argument : arguments) {
            command.add(argument.toString());
        }
        Path out = Files.createTempFile("reader", ".out");
        Path err = Files.createTempFile("reader", ".err");
        try {
            Process process;
            try {
                process = new ProcessBuilder(command)
                        .redirectOutput(out.toFile())
                        .redirectError(err.toFile())
                        .start();
            } catch (IOException e) {
                return skip(name);
            }
            boolean ended = process.waitFor(5, TimeUnit.MINUTES);
            process.destroyForcibly();
            assertThat(ended).as(name + " ended").isTrue();
            if (process.exitValue() == MISSING_MODULE) {
                return skip(name);
            }
            assertThat(process.exitValue()).as("%s", Files.readString(err)).isZero();
            return Files.readAllLines(out, UTF_8);
        } finally {
            Files.delete(out);
            Files.delete(err);
        }
    }

    private static List<String> skip(String name) {
        String message = "Skipped: " + name + " is not installed";
        System.err.println(message);
        return abort(message);
    }
}
