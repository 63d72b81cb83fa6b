package subscale.tests;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** JVM options for processes that live for seconds: plain kernels, the fast compiler, and classes from an archive. */
final class QuickStart {
    static final String COMPILER = "-XX:TieredStopAtLevel=1";

    private static final String COLLECTOR = "-XX:+UseSerialGC";

    /** Making the archive costs what it saves in about this many starts, so a single test does without. */
    private static final int STARTS_WITHOUT_ARCHIVE = 8;

    private static final AtomicInteger STARTS = new AtomicInteger();

    private QuickStart() {}

    static String[] options() {
        String memory = "-XX:MaxRAMPercentage=75";
        return STARTS.incrementAndGet() <= STARTS_WITHOUT_ARCHIVE
                ? new String[] {COLLECTOR, memory}
                // A JVM that cannot use the archive goes on without it, and must not say so on standard output.
                : new String[] {COLLECTOR, memory, "-Xlog:disable", "-XX:SharedArchiveFile=" + Archive.FILE};
    }

    /** The classes that a run on two ranks loads. Made on first use. */
    private static final class Archive {
        static final Path FILE = make();

        private static Path make() {
            try {
                Path folder = Files.createTempDirectory("subscale");
                Path archive = folder.resolve("classes.jsa");
                Files.writeString(folder.resolve("case.toml"), TinyChannel.CASE);
                String[] args = {"run", "case.toml", "--ranks", "2", "--set", TinyChannel.endAt(1)};
                String record = "-XX:ArchiveClassesAtExit=" + archive;
                new Program(folder).execute(args, Program.JAVA, COLLECTOR, record, "-jar", Program.JAR.toString());
                try (Stream<Path> files = Files.walk(folder)) {
                    // They go in the reverse order, so folders go last.
                    files.forEach(file -> file.toFile().deleteOnExit());
                }
                return archive;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
