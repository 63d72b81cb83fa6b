package subscale.tests;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/**
 * Runs the built program in a process of its own, from a test's temporary folder. Tiny cases spend their time warming
 * up, so the JVM is set to {@link QuickStart start quickly} unless a test asks for {@link #asShipped}.
 */
public final class Program {
    public static final Path ROOT = Path.of(System.getProperty("subscale.root"));
    public static final Path RESOURCES = ROOT.resolve("tests/src/test/resources");
    public static final Path JAR = ROOT.resolve("launcher/target/launcher.jar");

    private static final String JAVA_HOME = System.getProperty("java.home");
    public static final String JAVA = Path.of(JAVA_HOME, "bin", "java").toString();
    private static final String CLASS_PATH = System.getProperty("java.class.path");
    private static final String TOOL_OPTIONS = "JAVA_TOOL_OPTIONS";
    private static final String JVM_NOTICES = "(?m)^(WARNING: Using incubator modules|(NOTE: )?Picked up ).*\\R";

    /** Without MPJ Express, tests on several ranks run on plain threads. */
    private static final String NO_MPJ = "(?m)^.*, so the ranks run as plain threads\\.\\R";

    /** Only a hang should reach this. */
    private static final Duration PATIENCE = Duration.ofMinutes(5);

    private final Path folder;

    /** No test may download MPJ Express from its makers. */
    private final Map<String, String> environment =
            new HashMap<>(Map.of("JAVA_HOME", JAVA_HOME, "SUBSCALE_MPJ_URL", ""));

    private Meanwhile meanwhile = process -> {};
    private String[] starter = {};
    private boolean quick = true;
    private Duration patience = PATIENCE;

    /** What a test does while the program runs. */
    @FunctionalInterface
    public interface Meanwhile {
        void accept(Process process) throws IOException, InterruptedException;
    }

    public Program(Path folder) {
        this.folder = folder;
    }

    /** A copy that runs {@code action} after starting each process, and then waits for the process to end. */
    public Program meanwhile(Meanwhile action) {
        Program copy = copy();
        copy.meanwhile = action;
        return copy;
    }

    /** A copy whose processes are started by this command, such as mpirun with its options. */
    Program behind(List<String> command) {
        Program copy = copy();
        copy.starter = command.toArray(String[]::new);
        return copy;
    }

    Program unlessSet(String variable, String value) {
        environment.putIfAbsent(variable, value);
        return this;
    }

    private Program copy() {
        Program copy = new Program(folder);
        copy.environment.putAll(environment);
        copy.meanwhile = meanwhile;
        copy.starter = starter;
        copy.quick = quick;
        return copy;
    }

    /** From now on JVMs have the options of bin/subscale: SIMD kernels and the optimising compiler. */
    public Program asShipped() {
        quick = false;
        return this;
    }

    /** Waits for something that a process is to bring about, and fails if it ends first. */
    public static void await(Process process, BooleanSupplier condition) throws InterruptedException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!condition.getAsBoolean()) {
            if (process.waitFor(10, TimeUnit.MILLISECONDS) || System.nanoTime() > deadline) {
                throw new AssertionError("waited in vain for " + process);
            }
        }
    }

    /** Sets a variable for the processes started from now on. */
    public Program with(String variable, String value) {
        environment.put(variable, value);
        return this;
    }

    /** Runs launcher.jar. */
    public Outcome run(String... args) {
        return execute(args, java("-jar", JAR.toString()));
    }

    /** Runs launcher.jar on real MPJ ranks, even if there is only one, as bin/mpjrun.sh does. */
    public Outcome onRanks(int ranks, String... args) {
        return execute(args, java("-Dsubscale.np=" + ranks, "-jar", JAR.toString()));
    }

    /** Runs {@code java -jar launcher.jar} with no options, so without SIMD. */
    public Outcome plainJava(String... args) {
        return execute(args, JAVA, "-jar", JAR.toString());
    }

    /** Runs launcher.jar as MPJ's own mpjrun.sh does. That merges the streams, and its status says nothing. */
    public Outcome stockMpjrun(int ranks, String... args) {
        return execute(args, concat(stockStarter(ranks), JAR.toString()));
    }

    /** Runs a test's main class as MPJ's own mpjrun.sh does. */
    public Outcome stockMpjrun(int ranks, Class<?> main, String... args) {
        return execute(args, concat(stockStarter(ranks), "-cp", CLASS_PATH, main.getName()));
    }

    /** Runs a test's main class. */
    public Outcome main(Class<?> main, String... args) {
        // An archive of classes serves only a class path that starts like its own.
        return execute(args, java("-cp", JAR + File.pathSeparator + CLASS_PATH, main.getName()));
    }

    /** Runs another program. */
    public Outcome tool(String program, String... args) {
        return execute(args, program);
    }

    /** From now on a process may take an hour. */
    public Program patient() {
        patience = Duration.ofHours(1);
        return this;
    }

    /** Runs a script of bin/. */
    public Outcome script(String name, String... args) {
        return execute(args, ROOT.resolve("bin").resolve(name).toString());
    }

    private String[] java(String... target) {
        String[] options = quick ? QuickStart.options() : new String[] {"@" + ROOT.resolve("config/jvm.options")};
        return concat(concat(new String[] {JAVA}, options), target);
    }

    /** The folder of MPJ Express. A test that calls this is skipped if there is none. */
    public static Path mpjHome() {
        Optional<Path> home = Stream.of(System.getenv("MPJ_HOME"), ROOT + "/.mpj")
                .filter(Objects::nonNull)
                .map(Path::of)
                .filter(folder -> Files.exists(folder.resolve("lib/starter.jar")))
                .findFirst();
        assumeTrue(home.isPresent(), "MPJ Express is not set up");
        return home.orElseThrow();
    }

    private String[] stockStarter(int ranks) {
        String home = mpjHome().toString();
        with("MPJ_HOME", home);
        return new String[] {JAVA, "-jar", home + "/lib/starter.jar", "-np", Integer.toString(ranks)};
    }

    private static String[] concat(String[] first, String... second) {
        return Stream.concat(Stream.of(first), Stream.of(second)).toArray(String[]::new);
    }

    Outcome execute(String[] args, String... command) {
        List<Path> captures = new ArrayList<>();
        try {
            // Files, unlike pipes, never fill up. They lie outside the folder, which holds only what the program wrote.
            captures.add(Files.createTempFile("subscale", ".out"));
            captures.add(Files.createTempFile("subscale", ".err"));
            ProcessBuilder builder = new ProcessBuilder(concat(starter, concat(command, args)))
                    .directory(folder.toFile())
                    .redirectOutput(captures.get(0).toFile())
                    .redirectError(captures.get(1).toFile());
            builder.environment().putAll(environment);
            if (quick) {
                // The variable also reaches the JVMs that scripts and starters launch.
                builder.environment().merge(TOOL_OPTIONS, QuickStart.COMPILER, (old, added) -> old + " " + added);
            }
            boolean ended;
            Process process = builder.start();
            try {
                process.getOutputStream().close();
                meanwhile.accept(process);
                ended = process.waitFor(patience.toSeconds(), TimeUnit.SECONDS);
            } finally {
                process.descendants().forEach(ProcessHandle::destroyForcibly);
                process.destroyForcibly();
            }
            Outcome outcome = new Outcome(
                    process.waitFor(),
                    Files.readString(captures.get(0)).replaceAll(Fabric.MULTICORE.isInstalled() ? "^$" : NO_MPJ, ""),
                    Files.readString(captures.get(1)).replaceAll(JVM_NOTICES, ""));
            if (!ended) {
                throw new AssertionError(builder.command() + " hung: " + outcome);
            }
            return outcome;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        } finally {
            captures.forEach(file -> file.toFile().delete());
        }
    }
}
