package subscale.launcher.job;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;
import subscale.io.output.RunFolder;
import subscale.parallel.comm.Communicator;
import subscale.report.page.Report;
import subscale.report.reference.References;
import subscale.simulation.Registry;
import subscale.simulation.run.Console;
import subscale.simulation.run.Job;
import subscale.simulation.run.Reporter;
import subscale.simulation.run.RunOptions;

/** A job that ends with its report. */
public final class ReportedJob implements Reporter {
    private final References references;

    public ReportedJob(Case input) {
        references = references(input);
    }

    private static References references(Case input) {
        try {
            return References.of(input.reference(), input.folder());
        } catch (BadInputException e) {
            throw input.refusal("reference.paths", String.valueOf(e.getMessage()));
        }
    }

    /** {@link Job#check}, which here covers the reference data too. */
    public static String check(Case input, int ranks) {
        references(input);
        return Job.check(input, Registry.BUILT_IN, ranks);
    }

    /** {@link Job#run}. Collective. */
    public static Map<String, Object> run(Case input, RunOptions options, Communicator ranks, Console console) {
        return Job.run(input, Registry.BUILT_IN, options, new ReportedJob(input), ranks, console);
    }

    @Override
    public void prepare(RunFolder folder) {
        references.keepIn(folder);
    }

    @Override
    public void write(RunFolder folder, Consumer<String> log) {
        try {
            Report.write(List.of(folder.path()), List.of(), folder.path(), log);
        } catch (RuntimeException | LinkageError | VirtualMachineError e) {
            log.accept("The results are safe, but the report could not be written: " + e.getMessage()
                    + "\nTry again with: subscale report " + folder.path());
        }
    }
}
