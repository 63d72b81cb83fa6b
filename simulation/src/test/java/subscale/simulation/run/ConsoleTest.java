package subscale.simulation.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringWriter;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConsoleTest {
    private static final String FIRST = "step 1  time 0.1 of 100  Courant 0.50  iterations 4  left 1:01:01\n";
    private static final String SECOND = "step 2  time 0.2 of 100  Courant 0.50  iterations 4  left 1:01:01\n";

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();
    private long seconds;

    @TempDir
    private Path folder;

    @Test
    void aLogGetsPlainLinesAndAlwaysTheLastStep() {
        try (Console console = console(false)) {
            step(console, 1);
            step(console, 7);
            step(console, 2);
        }
        assertThat(out).hasToString(FIRST + SECOND);
    }

    @Test
    void aWeeksLogStaysShort() {
        try (Console console = console(false)) {
            for (; seconds < TimeUnit.DAYS.toSeconds(7); seconds++) {
                step(console, seconds);
            }
        }
        assertThat(out.toString().lines().count()).isBetween(2000L, 2200L);
    }

    @Test
    void aTerminalRedrawsOneLineWhileTheRunLogStaysPlain() {
        Path log = folder.resolve("run.log");
        try (Console console = console(true)) {
            console.message("header");
            console.copyTo(log);
            step(console, 1);
            seconds++;
            step(console, 2);
            assertThat(out.toString())
                    .startsWith("header\n\r")
                    .contains(FIRST.strip(), SECOND.strip())
                    .containsOnlyOnce("\n");
            console.failure("diverged");
        }
        assertThat(out.toString()).endsWith("\r\033[K" + SECOND);
        assertThat(err).hasToString("diverged\n");
        assertThat(log).hasContent("header\n" + FIRST + SECOND + "diverged\n");
    }

    @Test
    void unknownValuesAreLeftOut() {
        console(false).progress(3, 0.1 * 3, Double.POSITIVE_INFINITY, Double.NaN, 2, Double.NaN);
        assertThat(out).hasToString("step 3  time 0.3  iterations 2\n");
    }

    @Test
    void otherRanksKeepNoLog() {
        try (Console console = Console.silent()) {
            console.copyTo(folder.resolve("run.log"));
            console.message("header");
        }
        assertThat(folder).isEmptyDirectory();
    }

    private Console console(boolean live) {
        return new Console(out, err, live, () -> TimeUnit.SECONDS.toNanos(seconds));
    }

    private static void step(Console console, long step) {
        console.progress(step, 0.1 * step, 100, 0.5, 4, 3661);
    }
}
