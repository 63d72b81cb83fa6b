package subscale.simulation.run;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;
import subscale.io.casefile.CaseReader;
import subscale.io.checkpoint.Header;
import subscale.io.output.Housekeeping;
import subscale.io.output.ResumedFolder;
import subscale.io.output.RunFolder;
import subscale.parallel.comm.Communicator;
import subscale.simulation.observe.OutputNames;
import subscale.simulation.restart.CaseChanges;
import subscale.simulation.restart.SavedRun;
import subscale.simulation.restart.SourceRun;
import subscale.simulation.setup.Setup;

/**
 * What a job starts from, once everything that could refuse it has been checked. Nothing has been changed so far.
 *
 * @param resumed the checkpoint to go on from
 * @param source the other run whose fields to start from
 * @param replaces whether the folder holds an earlier run that is to be removed
 * @param earlier the output that a resumed run has written so far
 */
record RunStart(
        RunFolder folder,
        Optional<SavedRun> resumed,
        Optional<SavedRun> source,
        boolean replaces,
        Optional<ResumedFolder> earlier) {
    /** Collective. */
    static RunStart of(
            CaseReader reader, Case input, Setup setup, RunOptions options, Communicator ranks, Consumer<String> log) {
        RunFolder folder = RunFolder.at(options.output());
        boolean resumes = options.mode() == RunOptions.Mode.RESUME;
        Optional<SavedRun> saved = resumes ? SavedRun.newestIn(reader, ranks, folder, log) : Optional.empty();
        if (saved.isPresent()) {
            return resuming(saved.get(), input, setup, folder, ranks, log);
        }
        OutputNames names = names(input, setup);
        refuse(input, names.faults());
        Optional<SavedRun> source = new SourceRun(reader, input, setup).findOutside(folder, ranks, log);
        boolean replaces = new Housekeeping(folder)
                .requireRoom(ranks, input, names.wallFiles(), options.mode() != RunOptions.Mode.NEW);
        if (resumes) {
            if (ranks.max(ranks.isRoot() && folder.hasSteps() ? 1 : 0) > 0) {
                throw new BadInputException(
                        folder.path() + " holds a run but no checkpoint. Choose another output folder,"
                                + " or pass --overwrite to replace it.");
            }
            log.accept("There is no checkpoint to resume from, so the run starts from the beginning.");
        }
        return new RunStart(folder, Optional.empty(), source, replaces, Optional.empty());
    }

    private static RunStart resuming(
            SavedRun saved, Case input, Setup setup, RunFolder folder, Communicator ranks, Consumer<String> log) {
        List<String> changes = CaseChanges.accept(saved, input, setup.problem());
        OutputNames names = names(input, setup);
        // A run from release 0.1.0 may have names that clash, and must still be able to go on.
        List<OutputNames.Fault> inherited = names(saved.input(), saved.setup()).faults();
        refuse(
                input,
                names.faults().stream()
                        .filter(fault -> !inherited.contains(fault))
                        .toList());
        Header header = saved.checkpoint().header();
        ResumedFolder earlier = ResumedFolder.read(ranks, folder, input, names.wallFiles(), header.step());
        log.accept(
                input.time().steady()
                        ? "Resuming from iteration " + header.step() + "."
                        : "Resuming from step " + header.step() + ", time " + header.time() + ".");
        changes.forEach(log);
        inherited.forEach(fault -> log.accept("Warning: " + fault.message() + " One of them is lost there."));
        return new RunStart(folder, Optional.of(saved), Optional.empty(), false, Optional.of(earlier));
    }

    static OutputNames names(Case input, Setup setup) {
        return new OutputNames(
                setup, input.sampling(), input.output(), input.statistics().isPresent());
    }

    static void refuse(Case input, List<OutputNames.Fault> faults) {
        if (!faults.isEmpty()) {
            throw input.refusal(faults.get(0).key(), faults.get(0).message() + " Choose another name.");
        }
    }
}
