package subscale.launcher.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The arguments of a command that takes a case for one number of ranks. */
final class CaseOptions extends CaseArguments {
    @Option(names = "--ranks", paramLabel = "N", description = "The number of ranks (default: 1).")
    private @Nullable Integer ranks;

    int ranks(Launch launch) {
        return launch.ranks(ranks);
    }
}
