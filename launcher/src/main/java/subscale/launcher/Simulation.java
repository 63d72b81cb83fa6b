package subscale.launcher;

import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;
import subscale.launcher.job.ReportedJob;
import subscale.launcher.ranks.Multicore;
import subscale.parallel.comm.Communicator;
import subscale.parallel.comm.SerialCommunicator;
import subscale.simulation.Registry;
import subscale.simulation.run.Console;
import subscale.simulation.run.RunOptions;
import subscale.simulation.run.StoppedException;

/**
 * Runs a case from Java, as the {@code run} command does.
 *
 * <pre>{@code
 * Map<String, Object> summary = Simulation.of(Path.of("channel.toml")).set("time.end", "20").run();
 * }</pre>
 *
 * Bad input, failed runs and a STOP file throw unchecked exceptions whose messages name the cause. Signals are left to
 * the calling program.
 */
public final class Simulation {
    private final Path caseFile;
    private final List<String> overrides = new ArrayList<>();
    private @Nullable Path output;
    private RunOptions.Mode mode = RunOptions.Mode.NEW;
    private int ranks = 1;
    private Writer log = Writer.nullWriter();

    private Simulation(Path caseFile) {
        this.caseFile = caseFile;
    }

    public static Simulation of(Path caseFile) {
        return new Simulation(caseFile);
    }

    /** Overrides a key with a TOML value, like {@code --set}. */
    public Simulation set(String key, String value) {
        overrides.add(key + "=" + value);
        return this;
    }

    /** Solves these equations, as they stand now, in place of the case's {@code [physics]}. */
    public Simulation model(PointwiseModel model) {
        return set("physics", model.toToml());
    }

    /** The output folder; the default is {@code runs/<case name>}. */
    public Simulation output(Path folder) {
        output = folder;
        return this;
    }

    /** Replaces an earlier run in the output folder, which is otherwise refused. */
    public Simulation overwrite() {
        mode = RunOptions.Mode.OVERWRITE;
        return this;
    }

    /** Continues from the newest checkpoint in the output folder, like {@code --resume}. */
    public Simulation resume() {
        mode = RunOptions.Mode.RESUME;
        return this;
    }

    /** Runs on MPJ multicore ranks. MPJ cannot stop its ranks, so with more than one a failed run halts the JVM. */
    public Simulation ranks(int count) {
        if (count < 1) {
            throw new IllegalArgumentException("a run needs at least 1 rank, not " + count);
        }
        ranks = count;
        return this;
    }

    /** Where to show progress, besides {@code run.log}. */
    public Simulation log(Writer writer) {
        log = writer;
        return this;
    }

    /** Validates the case and describes the run, like the {@code check} command. */
    public String check() {
        return ReportedJob.check(Registry.BUILT_IN.reader().read(caseFile, overrides), ranks);
    }

    /** Runs the case and returns the entries of {@code summary.json}. */
    public Map<String, Object> run() {
        Case input = Registry.BUILT_IN.reader().read(caseFile, overrides);
        ReportedJob.requirePossible(input, ranks);
        Path folder = output == null ? Path.of("runs", input.name()) : output;
        Map<String, Object> summary = new LinkedHashMap<>();
        AtomicReference<@Nullable RuntimeException> ending = new AtomicReference<>();
        BiConsumer<Communicator, Console> work = (communicator, console) -> {
            Map<String, Object> result;
            try {
                result = ReportedJob.run(input, new RunOptions(folder, mode), communicator, console);
            } catch (StoppedException | BadInputException onEveryRank) {
                // A rank that threw would halt the caller's JVM.
                ending.set(onEveryRank);
                return;
            }
            if (communicator.isRoot()) {
                summary.putAll(result);
            }
        };
        try (Console console = Console.to(log)) {
            if (ranks == 1) {
                work.accept(new SerialCommunicator(), console);
            } else {
                Multicore.run(ranks, console, work);
            }
        }
        RuntimeException thrown = ending.get();
        if (thrown != null) {
            throw thrown;
        }
        return summary;
    }
}
