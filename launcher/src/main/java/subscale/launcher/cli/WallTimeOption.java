package subscale.launcher.cli;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option of the commands that can stop in time and be resumed. */
final class WallTimeOption {
    @Option(
            names = "--wall-time",
            paramLabel = "HH:MM:SS",
            description = "Stops with a checkpoint before this much time has passed.")
    private @Nullable String text;

    Optional<WallTime> limit() {
        return Optional.ofNullable(text).map(WallTime::parse);
    }
}
