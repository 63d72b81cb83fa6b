package subscale.launcher.cli;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import subscale.launcher.cluster.JobScript;

/** Where a batch system is to put a job. */
final class QueueOptions {
    @Option(
            names = {"--queue", "--partition"},
            paramLabel = "NAME",
            description = "The queue or partition.")
    private @Nullable String queue;

    @Option(names = "--account", paramLabel = "NAME", description = "The account to charge.")
    private @Nullable String account;

    void addTo(JobScript script) {
        script.directive("queue", queue);
        script.directive("account", account);
    }

    /** These options, as arguments for another command; empty if none was given. */
    List<String> words() {
        return Stream.concat(
                        Stream.ofNullable(queue).map("--queue="::concat),
                        Stream.ofNullable(account).map("--account="::concat))
                .toList();
    }
}
