package subscale.launcher.cli;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import subscale.io.BadInputException;
import subscale.io.text.TextFile;
import subscale.launcher.cluster.JobScript;

/** Where a batch system is to put a job, and how its ranks talk. */
final class QueueOptions {
    private static final int LONGEST_TEMPLATE = 1 << 20;

    @Option(
            names = {"--queue", "--partition"},
            paramLabel = "NAME",
            description = "The queue or partition.")
    private @Nullable String queue;

    @Option(names = "--account", paramLabel = "NAME", description = "The account to charge.")
    private @Nullable String account;

    @Option(names = "--template", paramLabel = "FILE", description = "Your own copy of a script in mpi-configs/.")
    private @Nullable Path template;

    @Option(names = "--mpi", paramLabel = "NAME", description = "native or mpj (default: native, if there is one).")
    private @Nullable MpiName mpi;

    @Option(
            names = "--threads",
            paramLabel = "K",
            description = "The ranks in each JVM on the native MPI (default: 1).")
    private @Nullable Integer threads;

    @Option(names = "--address", paramLabel = "NAME", description = "The network interface for MPJ, such as ib0.")
    private @Nullable String address;

    private enum MpiName {
        NATIVE,
        MPJ
    }

    boolean namesQueue() {
        return queue != null || account != null;
    }

    boolean shapesScript() {
        return template != null || mpi != null || threads != null || address != null;
    }

    void addTo(JobScript script) {
        script.directive("queue", queue);
        script.directive("account", account);
    }

    Optional<String> template() {
        return Optional.ofNullable(template).map(file -> TextFile.read(file, LONGEST_TEMPLATE));
    }

    Optional<String> address() {
        return Optional.ofNullable(address).map(HostOptions::checkedAddress);
    }

    /** Whether the job is to run on the native MPI; empty if nothing that was given decides it. */
    Optional<Boolean> wantsNativeMpi(boolean hosts) {
        Map<Boolean, String> wishes = new HashMap<>();
        if (hosts || address != null) {
            wishes.put(false, hosts ? "--hosts" : "--address");
        }
        if (threads != null) {
            wishes.put(true, "--threads");
        }
        template()
                .map(JobScript::startsTasks)
                .ifPresent(tasks -> wishes.put(tasks, "a template " + (tasks ? "with" : "without") + " {{tasks}}"));
        if (mpi != null) {
            wishes.put(mpi == MpiName.NATIVE, "--mpi " + mpi.name().toLowerCase(Locale.ROOT));
        }
        if (wishes.size() > 1) {
            throw new BadInputException("The job cannot run both on the native MPI, for " + wishes.get(true)
                    + ", and on MPJ Express, for " + wishes.get(false) + ". Give one of them.");
        }
        return wishes.keySet().stream().findAny();
    }

    /** The JVMs that the native MPI starts. */
    int tasks(int ranks) {
        int each = Math.min(ranks, Objects.requireNonNullElse(threads, 1));
        if (each < 1 || ranks % each != 0) {
            throw new BadInputException(
                    "--threads " + threads + " must be positive and divide the " + ranks + " ranks.");
        }
        return ranks / each;
    }
}
