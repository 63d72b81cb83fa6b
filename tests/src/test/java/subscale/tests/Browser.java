package subscale.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Headless Chromium. Where there is none, the test is skipped and says so. */
final class Browser {
    private Browser() {}

    /** Loads a file, runs its scripts, and returns the page as it then stands. */
    static String open(Path page) throws IOException, InterruptedException {
        Path dom = page.resolveSibling("dom.txt");
        Path log = page.resolveSibling("browser.log");
        Process process = new ProcessBuilder(
                        program(),
                        "--headless",
                        // The sandbox refuses to start as root, and the page is our own.
                        "--no-sandbox",
                        "--disable-gpu",
                        "--disable-dev-shm-usage",
                        "--disable-background-networking",
                        "--allow-file-access-from-files",
                        "--user-data-dir=" + page.resolveSibling("profile"),
                        "--dump-dom",
                        page.toUri().toString())
                .redirectOutput(dom.toFile())
                .redirectError(log.toFile())
                .start();
        try {
            assertThat(process.waitFor(3, TimeUnit.MINUTES) && process.exitValue() == 0)
                    .as(() -> "the browser's exit; see " + log)
                    .isTrue();
        } finally {
            process.destroyForcibly();
        }
        return Files.readString(dom);
    }

    private static String program() {
        return Stream.of("chromium", "chromium-browser", "google-chrome")
                .flatMap(name -> Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                        .map(folder -> Path.of(folder, name)))
                .filter(Files::isExecutable)
                .map(Path::toString)
                .findFirst()
                .orElseGet(() -> {
                    String message = "Skipped: chromium is not installed";
                    System.err.println(message);
                    return abort(message);
                });
    }
}
