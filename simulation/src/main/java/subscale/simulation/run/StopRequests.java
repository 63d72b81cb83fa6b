package subscale.simulation.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import subscale.parallel.comm.Communicator;

/** Lets the ranks agree, with one reduction of one number, on whether any of them has a reason to stop. */
final class StopRequests implements Supplier<Optional<String>> {
    private static final int NONE = -1;

    private final Communicator ranks;
    private final Path stopFile;
    private final WallClock clock;

    /** The wall time counts from now. */
    StopRequests(Communicator ranks, Path stopFile, OptionalDouble wallSeconds) {
        this.ranks = ranks;
        this.stopFile = stopFile;
        clock = new WallClock(wallSeconds.orElse(Double.POSITIVE_INFINITY), () -> System.nanoTime() / 1e9);
    }

    /** The reason to stop, the same on every rank. Collective. */
    @Override
    @SuppressWarnings("EnumOrdinal")
    public Optional<String> get() {
        int agreed = (int) ranks.max(here().map(StopRequests::code).orElse(NONE));
        return agreed == NONE ? Optional.empty() : Optional.of(StopReason.values()[agreed].text());
    }

    @SuppressWarnings("EnumOrdinal") // All ranks run the same jar.
    private static int code(StopReason reason) {
        return reason.ordinal();
    }

    private Optional<StopReason> here() {
        if (ranks.isRoot() && Files.exists(stopFile)) {
            consumeStopFile();
            return Optional.of(StopReason.STOP_FILE);
        }
        return Signals.received().or(() -> clock.isRunningOut() ? Optional.of(StopReason.WALL_TIME) : Optional.empty());
    }

    private void consumeStopFile() {
        try {
            Files.deleteIfExists(stopFile);
        } catch (IOException ignored) {
            // The checkpoint matters more. The next job will stop too, and name the file.
        }
    }
}
