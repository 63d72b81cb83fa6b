package subscale.simulation.run;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;
import subscale.io.casefile.CaseReader;
import subscale.io.checkpoint.Header;
import subscale.io.output.Housekeeping;
import subscale.io.output.RunFolder;
import subscale.parallel.comm.Communicator;
import subscale.simulation.restart.CaseChanges;
import subscale.simulation.restart.SavedRun;
import subscale.simulation.setup.Setup;

/**
 * An output folder made ready for a job, after everything that could refuse the job has been checked.
 *
 * @param resumed the checkpoint to go on from
 * @param source the other run whose fields to start from
 */
record RunStart(RunFolder folder, Optional<SavedRun> resumed, Optional<SavedRun> source) {
    /** Collective. */
    static RunStart of(
            CaseReader reader, Case input, Setup setup, RunOptions options, Communicator ranks, Consumer<String> log) {
        RunFolder folder = RunFolder.at(options.output());

        if (options.mode() == RunOptions.Mode.RESUME) {
            Optional<SavedRun> saved = SavedRun.newestIn(reader, ranks, folder, log);
            if (saved.isPresent()) {
                List<String> changes = CaseChanges.accept(saved.get(), input, setup.problem());
                Header header = saved.get().checkpoint().header();
                log.accept(
                        input.time().steady()
                                ? "Resuming from iteration " + header.step() + "."
                                : "Resuming from step " + header.step() + ", time " + header.time() + ".");
                changes.forEach(log);
                return new RunStart(folder, saved, Optional.empty());
            }
            if (ranks.max(ranks.isRoot() && folder.hasSteps() ? 1 : 0) > 0) {
                throw new BadInputException(
                        folder.path() + " holds a run but no checkpoint. Choose another output folder,"
                                + " or pass --overwrite to replace it.");
            }
            log.accept("There is no checkpoint to resume from, so the run starts from the beginning.");
        }
        Optional<SavedRun> source = SavedRun.source(reader, ranks, input, setup, options.output(), log);
        return new RunStart(
                Housekeeping.create(ranks, options.output(), options.mode() != RunOptions.Mode.NEW),
                Optional.empty(),
                source);
    }
}
