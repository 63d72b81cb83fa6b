package subscale.simulation.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import subscale.io.casefile.Case;
import subscale.io.hdf5.StorageException;
import subscale.io.output.FolderLock;
import subscale.io.output.Housekeeping;
import subscale.io.output.RunFolder;
import subscale.parallel.comm.Communicator;

/** A job's hold on its output folder, which it restores if the user removes it. Methods are collective. */
final class JobFolder {
    private final RunStart start;
    private final RunFolder folder;
    private final Case input;
    private final Communicator ranks;
    private final Reporter reporter;
    private final Console console;
    private final FolderLock lock;
    private Optional<String> eviction = Optional.empty();

    JobFolder(RunStart start, FolderLock lock, Case input, Communicator ranks, Reporter reporter, Console console) {
        this.start = start;
        this.lock = lock;
        this.input = input;
        this.ranks = ranks;
        this.reporter = reporter;
        this.console = console;
        folder = start.folder();
        if (!start.replaces()) {
            startLog();
        }
    }

    private void startLog() {
        if (start.resumed().isEmpty()) {
            Housekeeping.create(ranks, folder.path(), true);
        }
        console.copyTo(folder.log());
    }

    /** Removes what the job replaces. Call it only when all input has been read and the first state stands. */
    void takeOver() {
        if (start.replaces()) {
            startLog();
        }
        StorageException.onRoot(ranks, () -> {
            start.earlier().ifPresent(output -> output.rewind(console::message));
            writeInput();
        });
    }

    private void writeInput() {
        reporter.prepare(folder);
        folder.writeCase(input.toStoredToml(), input.mesh().file());
    }

    /** Puts back what has been removed. If another job has taken the folder meanwhile, this one moves out. */
    void keep(long step) {
        AtomicBoolean held = new AtomicBoolean(true);
        StorageException failure = null;
        try {
            if (ranks.isRoot()) {
                StorageException.retryIfMissing(() -> held.set(restore()));
            }
        } catch (StorageException e) {
            failure = e;
        }
        // A folder that cannot be restored is left too: its checkpoint may still fit beside it.
        if (ranks.max(!held.get() || failure != null ? 1 : 0) > 0) {
            moveOut(step, failure == null ? "another job has taken it" : String.valueOf(failure.getMessage()));
        }
    }

    private boolean restore() {
        if (eviction.isEmpty() && !lock.isIntact()) {
            if (console.hasLost(folder.log()) || !lock.renew()) {
                return false;
            }
            console.message("Files were removed from " + folder.path() + " during the run. The history, the log and"
                    + " the case are put back if need be; removed snapshots cannot be.");
        }
        console.keepAt(folder.log());
        if (!Files.exists(folder.caseFile())
                || (!input.reference().isEmpty() && !Files.exists(folder.reference()))
                || input.mesh()
                        .file()
                        .map(copy -> folder.path().resolve(copy.name()))
                        .filter(Files::notExists)
                        .isPresent()) {
            writeInput();
        }
        return true;
    }

    private void moveOut(long step, String reason) {
        Path left = folder.path();
        String name = ranks.isRoot()
                ? RunFolder.freeName(left.toAbsolutePath().normalize() + "-step-" + step)
                        .toString()
                : "";
        folder.redirectTo(Path.of(new String(ranks.broadcast(name.getBytes(UTF_8)), UTF_8)));
        eviction = Optional.of("The output folder " + left + " was removed during the run and could not be restored: "
                + reason + ". The run is saved in " + folder.path() + ". To go on, add --resume and give that folder as"
                + " --output.");
        StorageException.onRoot(ranks, () -> {
            console.keepAt(folder.log());
            writeInput();
        });
    }

    /** Why the job must end, if it has had to move out. */
    Optional<String> eviction() {
        return eviction;
    }
}
