package subscale.launcher.job;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import subscale.core.geometry.Quality;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;
import subscale.io.geometry.QualityText;
import subscale.io.hdf5.StorageException;
import subscale.io.output.RunFolder;
import subscale.parallel.comm.Communicator;
import subscale.report.page.Report;
import subscale.report.reference.ReferenceColumns;
import subscale.report.reference.References;
import subscale.simulation.Registry;
import subscale.simulation.observe.FieldMoments;
import subscale.simulation.run.Console;
import subscale.simulation.run.Job;
import subscale.simulation.run.Plan;
import subscale.simulation.run.Reporter;
import subscale.simulation.run.RunOptions;
import subscale.simulation.setup.Setup;

/** A job that ends with its report. */
public final class ReportedJob implements Reporter {
    private static final String PATHS = "reference.paths";

    private final List<String> notes = new ArrayList<>();
    private final References references;

    public ReportedJob(Case input) {
        // A run's own case file finds the data beside it, wherever they first came from.
        RunFolder home = RunFolder.at(input.folder());
        boolean stored = home.caseFile().endsWith(input.name() + ".toml") && !input.isOverridden(PATHS);
        List<String> fields = input.reference().paths().isEmpty() ? List.of() : FieldMoments.names(Setup.of(input));
        try {
            references = References.of(input.reference(), home, stored, new ReferenceColumns(fields, notes::add));
        } catch (BadInputException | StorageException e) {
            throw input.refusal(PATHS, String.valueOf(e.getMessage()));
        }
    }

    /** {@link Job#check}, which here covers the reference data too. */
    public static String check(Case input, int ranks) {
        List<String> notes = new ReportedJob(input).notes;
        return Stream.of(
                        Stream.of(Job.check(input, Registry.BUILT_IN, ranks)),
                        QualityText.rows(
                                        Quality.of(input.mesh().mesh()),
                                        input.mesh().fit())
                                .map(row -> String.format(Locale.ROOT, "%-11s%s", row.get(0), row.get(1))),
                        notes.stream())
                .flatMap(lines -> lines)
                .collect(Collectors.joining("\n"));
    }

    /** Refuses, before any rank starts, a job that could neither start nor resume. */
    @SuppressWarnings("CheckReturnValue") // Making these is the check.
    public static void requirePossible(Case input, int ranks) {
        new ReportedJob(input);
        new Plan(input, Registry.BUILT_IN, ranks);
    }

    /** {@link Job#run}. Collective. */
    public static Map<String, Object> run(Case input, RunOptions options, Communicator ranks, Console console) {
        ReportedJob reporter = new ReportedJob(input);
        reporter.notes.forEach(console::message);
        return Job.run(input, Registry.BUILT_IN, options, reporter, ranks, console);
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
