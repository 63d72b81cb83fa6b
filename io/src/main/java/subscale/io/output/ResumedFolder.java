package subscale.io.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;
import subscale.io.hdf5.AtomicFile;
import subscale.io.hdf5.StorageException;
import subscale.parallel.comm.Communicator;

/** The folder of a run that is to go on from a checkpoint. */
public final class ResumedFolder {
    private final RunFolder folder;
    private final Set<String> slices;
    private final long step;
    private final List<Rewind> rows = new ArrayList<>();
    private final List<Path> leftovers = new ArrayList<>();

    private ResumedFolder(RunFolder folder, Set<String> slices, long step) {
        this.slices = slices;
        this.folder = folder;
        this.step = step;
    }

    /**
     * Reads the rows that the run goes on from, and changes nothing. Collective.
     *
     * @param walls the names of the wall files that the run will write
     * @throws BadInputException on every rank, if they cannot be read or the run would replace a file of the user's
     */
    public static ResumedFolder read(
            Communicator ranks, RunFolder folder, Case input, Collection<String> walls, long step) {
        var resumed = new ResumedFolder(folder, input.sampling().slices().keySet(), step);
        RootCheck.run(ranks, () -> {
            new Housekeeping(folder).requireFolders();
            RunFiles files = new RunFiles(folder);
            // Damaged checkpoints are set aside, and earlier snapshots are not written again.
            Housekeeping.refuseAny(files.inTheWayOf(input, walls)
                    .filter(file -> !file.startsWith(folder.checkpoints()))
                    .filter(file -> !RunFolder.isOfAStep(file)
                            || RunFolder.stepOf(file) >= step
                            || file.startsWith(folder.statistics().path())));
            files.own().forEach(resumed::note);
        });
        return resumed;
    }

    private void note(Path file) {
        boolean hasRows = file.equals(folder.history()) || file.equals(folder.probes());
        try {
            if (hasRows ? Csv.header(file).isEmpty() : file.toString().endsWith(AtomicFile.PARTIAL_SUFFIX)) {
                leftovers.add(file);
            } else if (hasRows) {
                rows.add(new Rewind(file, step));
            }
        } catch (StorageException e) {
            throw new BadInputException(
                    e.getMessage() + ". Mend the file, or move it away to resume without its rows.", e);
        }
    }

    /**
     * Removes what was written after the checkpoint, so that it is written once. Later checkpoints, which are damaged
     * or they would have been used, are set aside. Called by rank 0.
     */
    public void rewind(Consumer<String> log) {
        if (rows.stream().noneMatch(some -> some.file().equals(folder.history()) && some.reachesTheStep())) {
            log.accept(folder.history() + " has no row for step " + step + ", so it will have a gap.");
        }
        leftovers.forEach(RunFolder::delete);
        rows.forEach(Rewind::apply);
        new Housekeeping(folder).removeSnapshotsAfter(step);
        slices.forEach(name -> new Housekeeping(folder.slice(name)).removeSnapshotsAfter(step));
        for (long later : folder.checkpointSteps()) {
            Path file = folder.checkpoint(later);
            try {
                if (later > step) {
                    Files.move(file, RunFolder.freeName(file + ".damaged"));
                }
            } catch (IOException e) {
                throw StorageException.writing(file, e);
            }
        }
    }
}
