package subscale.launcher.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;
import subscale.io.output.RunFolder;
import subscale.io.output.Signature;
import subscale.launcher.cluster.Hosts;
import subscale.launcher.cluster.JobScript;
import subscale.launcher.cluster.Scheduler;
import subscale.launcher.job.ReportedJob;
import subscale.launcher.ranks.NativeMpi;
import subscale.launcher.ranks.RankThreads;
import subscale.parallel.comm.MpiLibrary;
import subscale.simulation.Registry;
import subscale.simulation.run.Plan;

@Command(name = "submit", description = "Writes and submits a Slurm or PBS job that requeues itself until it is done.")
final class SubmitCommand implements Runnable {

    private final Launch launch;

    @Mixin
    private CaseOptions options = new CaseOptions();

    @Option(names = "--nodes", paramLabel = "N", description = "The nodes that share the ranks (default: 1).")
    private @Nullable Integer nodes;

    @Option(names = "--time", paramLabel = "[D-]HH:MM:SS", description = "Each job's limit (default: 24:00:00).")
    private @Nullable String time;

    @Mixin
    private QueueOptions queue;

    @Option(names = "--output", paramLabel = "DIR", description = "The output folder (default: runs/<case name>).")
    private @Nullable Path output;

    @Option(names = "--restarts", paramLabel = "N", description = "The most times to requeue (default: 100).")
    private int restarts = 100;

    @Option(names = "--scheduler", paramLabel = "NAME", description = "slurm or pbs (default: the one installed).")
    private @Nullable Scheduler scheduler;

    @Option(names = "--hosts", paramLabel = "FILE", description = "Starts on these hosts, without a batch system.")
    private @Nullable Path hosts;

    @Option(names = "--dry-run", description = "Prints the script and does nothing else.")
    private boolean dryRun;

    SubmitCommand(Launch launch, QueueOptions queue) {
        this.launch = launch;
        this.queue = queue;
    }

    @Override
    public void run() {
        if (launch.np() != null) {
            throw new BadInputException("Call submit through bin/subscale, with --ranks, and not through mpjrun.sh.");
        }
        Script script = script();
        launch.console()
                .message(
                        dryRun
                                ? script.text().stripTrailing()
                                : script.transport() + "\n" + system().submit(script.text(), script.file()));
    }

    /** A job, the file that it expects to be in, and a sentence on how its ranks talk. */
    record Script(String text, Path file, String transport) {}

    Script script() {
        Scheduler system = system();
        int ranks = options.ranks(launch);
        Case c = options.read();
        int hostCount = hosts == null
                ? Objects.requireNonNullElse(nodes, 1)
                : Math.min(ranks, Hosts.read(hosts).size());
        Path folder = (output == null ? Path.of("runs", c.name()) : output).toAbsolutePath();
        // Beside the output folder, which the run itself must create.
        String name = JobScript.word(String.valueOf(folder.normalize().getFileName()));
        Path file = folder.normalize().resolveSibling(name + ".job");

        Optional<Boolean> wish = queue.wantsNativeMpi(hosts != null);
        Optional<NativeMpi> installed = wish.orElse(ranks > 1) ? NativeMpi.installed() : Optional.empty();
        Optional<MpiLibrary> library = system == Scheduler.SLURM && wish.orElse(ranks > 1)
                ? NativeMpi.anyLibrary()
                : installed.map(NativeMpi::library);
        boolean nativeMpi = wish.orElse(library.isPresent());
        int tasks = nativeMpi ? queue.tasks(ranks) : hostCount;

        JobScript script =
                new JobScript(name, c.title(), ranks, tasks, hostCount, new Plan(c, Registry.BUILT_IN, ranks)::bytes);
        library.ifPresent(some -> script.mpi(some.family(), installed.map(NativeMpi::starter)));
        queue.addTo(script);
        script.restarts(restarts);
        script.path("output", folder);
        script.path("script", file);
        if (hosts != null) {
            script.path("hosts", hosts);
        }
        if (time != null || hosts == null) {
            script.limit(WallTime.parse("--time", Objects.requireNonNullElse(time, "24:00:00"))
                    .seconds());
        }
        List<String> arguments = new ArrayList<>(List.of("run"));
        arguments.addAll(options.words());
        arguments.addAll(List.of("--ranks", Integer.toString(ranks), "--output", folder.toString(), "--resume"));
        if (nativeMpi && tasks < ranks) {
            arguments.addAll(List.of("--threads", Integer.toString(ranks / tasks)));
        }
        queue.address()
                .filter(any -> tasks > 1 || hosts != null)
                .ifPresent(address -> arguments.addAll(List.of("--address", address)));
        String text = script.fill(
                queue.template().orElseGet(() -> system.template(nativeMpi && tasks > 1)), Main.class, arguments);
        if (RunFolder.at(folder).checkpointSteps().length == 0) {
            ReportedJob.check(c, ranks);
        } else {
            ReportedJob.requirePossible(c, ranks);
        }
        if (!dryRun) {
            Signature.requireReplaceable(file, Main.class.getName());
        }
        return new Script(text, file, transport(nativeMpi, library, tasks));
    }

    private String transport(boolean nativeMpi, Optional<MpiLibrary> library, int tasks) {
        if (tasks == 1 && hosts == null) {
            return "The job is one JVM.";
        }
        if (nativeMpi && NativeMpi.NONE.equals(System.getenv(NativeMpi.VARIABLE))) {
            throw new BadInputException(NativeMpi.VARIABLE + "=none would make the job's " + tasks
                    + " tasks separate runs. Unset it, or use MPJ Express.");
        }
        Optional<String> obstacle = nativeMpi ? Optional.empty() : RankThreads.obstacleToMpj();
        if (obstacle.isPresent()) {
            throw new BadInputException(obstacle.get() + ", and the job does not use a native MPI. Load the site's MPI"
                    + " module and submit to a batch system, or run bin/setup-mpj.");
        }
        String through = library.map(MpiLibrary::version).orElse(nativeMpi ? "the MPI that they find" : "MPJ Express");
        return "The job's " + tasks + " JVMs will talk through " + through + ".";
    }

    private Scheduler system() {
        if (hosts == null) {
            if (scheduler == Scheduler.HOSTFILE) {
                throw new BadInputException("--scheduler hostfile needs --hosts FILE.");
            }
            return scheduler == null ? Scheduler.installed() : scheduler;
        }
        if (nodes != null || queue.namesQueue() || (scheduler != null && scheduler != Scheduler.HOSTFILE)) {
            throw new BadInputException(
                    "--hosts runs without a batch system. Leave out --scheduler, --nodes, --queue and --account.");
        }
        return Scheduler.HOSTFILE;
    }
}
