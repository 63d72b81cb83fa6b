package subscale.launcher.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;
import subscale.io.BadInputException;
import subscale.launcher.cluster.FreshJvm;
import subscale.launcher.cluster.Worker;
import subscale.launcher.ranks.Failure;
import subscale.launcher.ranks.MpiJob;
import subscale.launcher.ranks.MpiTask;
import subscale.launcher.ranks.Rank;
import subscale.simulation.run.Console;
import subscale.simulation.run.Signals;
import subscale.simulation.run.Version;

/** The entry point of launcher.jar, whether a shell, an MPJ starter or an MPI starter calls it. */
@Command(
        name = "subscale",
        description = {
            "Large-eddy simulation with variational multiscale methods on NURBS.",
            "With no arguments it runs ./case.toml or, if there is none, the shipped case channel-quick."
        },
        mixinStandardHelpOptions = true,
        versionProvider = Main.VersionLine.class,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        footer = "%nExit status: 0 finished; 2 bad input, nothing written; 3 the run failed;%n"
                + "75 stopped early with a checkpoint to resume.")
public final class Main {
    private static final String DEFAULT_FILE = "case.toml";
    private static final String DEFAULT_CASE = "channel-quick";

    private Main() {}

    public static void main(String[] args) {
        if (Worker.isThisJvm()) {
            Worker.run((rank, rankConsole) -> execute(List.of(args), Launch.asRank(rank, rankConsole)));
            return;
        }
        FreshJvm.watchParent();
        Console console = Console.standard();
        if (Rank.startedByMpj(args)) {
            if (List.of(args).contains("run")) {
                // Ranks on other hosts can take long to connect, and a signal may come meanwhile.
                Signals.install(console);
            }
            Rank.run(args, console, (rank, rankConsole) -> execute(rank.arguments(), Launch.asRank(rank, rankConsole)));
            return;
        }
        Optional<MpiTask> task = MpiTask.ofThisProcess();
        // A command that is not a run, or is refused, is left to the first task.
        boolean speaks = task.isEmpty() || task.get().number() == 0;
        int status = 0;
        try {
            task.ifPresent(started -> joinIfRun(started, List.of(args), console));
            if (speaks) {
                execute(List.of(args), Launch.direct(console, task, List.of(args)));
            }
            console.close();
        } catch (Throwable thrown) {
            Failure failure = Failure.of(thrown);
            if (speaks) {
                console.failure(failure.message());
                status = failure.status();
            }
        }
        System.exit(status);
    }

    private static void joinIfRun(MpiTask task, List<String> args, Console console) {
        Console silent = Console.silent();
        ParseResult parsed =
                parse(commands(Launch.direct(silent, args)), args.isEmpty() ? defaultArguments(silent) : args);
        boolean help = parsed.asCommandLineList().stream()
                .anyMatch(each -> each.isUsageHelpRequested() || each.isVersionHelpRequested());
        if (!help
                && parsed.hasSubcommand()
                && parsed.subcommand().commandSpec().userObject() instanceof RunCommand run) {
            MpiJob.run(
                    task,
                    run.ranksPerTask(task),
                    console,
                    (rank, rankConsole) -> execute(args, Launch.asRank(rank, rankConsole)));
        }
    }

    private static void execute(List<String> args, Launch launch) {
        StringWriter help = new StringWriter();
        CommandLine commands = commands(launch).setOut(new PrintWriter(help));
        ParseResult parsed = parse(commands, args.isEmpty() ? defaultArguments(launch.console()) : args);
        if (CommandLine.printHelpIfRequested(parsed)) {
            launch.console().message(help.toString().stripTrailing());
        } else if (parsed.hasSubcommand()) {
            ((Runnable) parsed.subcommand().commandSpec().userObject()).run();
        } else {
            throw new BadInputException("No command was given. See subscale --help.");
        }
        // A run has its log, and may outlive its terminal.
        boolean ran =
                parsed.hasSubcommand() && parsed.subcommand().commandSpec().userObject() instanceof RunCommand;
        if (!ran && Console.hasStandardOutputFailed()) {
            throw new Failure.Reported(
                    Failure.RUN_FAILED, "Cannot write to standard output: its disk is full, or its reader has gone.");
        }
    }

    static CommandLine commands(Launch launch) {
        return new CommandLine(new Main())
                .addSubcommand(new RunCommand(launch))
                .addSubcommand(new CheckCommand(launch))
                .addSubcommand(new InitCommand(launch))
                .addSubcommand(new GeometryCommand(launch))
                .addSubcommand(new ReportCommand(launch))
                .addSubcommand(new SubmitCommand(launch, new QueueOptions()))
                .addSubcommand(new StudyCommand(launch))
                .addSubcommand(new ScaleCommand(launch))
                .addSubcommand(new StatisticsCommand(launch))
                .addSubcommand(new DispersionCommand(launch))
                .addSubcommand(new CompletionCommand(launch))
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false);
    }

    private static List<String> defaultArguments(Console console) {
        if (Files.exists(Path.of(DEFAULT_FILE))) {
            return List.of("run", DEFAULT_FILE);
        }
        console.message("There is no " + DEFAULT_FILE + " in this folder, so the built-in case " + DEFAULT_CASE
                + " runs. See subscale --help for the commands.");
        return List.of("run", DEFAULT_CASE);
    }

    private static ParseResult parse(CommandLine commands, List<String> args) {
        try {
            return commands.parseArgs(args.toArray(String[]::new));
        } catch (ParameterException e) {
            String suggestion = e instanceof UnmatchedArgumentException unmatched
                            && !unmatched.getSuggestions().isEmpty()
                    ? "\nDid you mean " + unmatched.getSuggestions().get(0) + "?"
                    : "";
            String command = e.getCommandLine().getCommandSpec().qualifiedName();
            throw new BadInputException(e.getMessage() + suggestion + "\nSee " + command + " --help.", e);
        }
    }

    static final class VersionLine implements IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"subscale " + Version.NUMBER};
        }
    }
}
