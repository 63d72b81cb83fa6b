package subscale.simulation.restart;

import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import subscale.core.form.Problem;
import subscale.core.solve.Checkpointed;
import subscale.core.solve.RunFailedException;
import subscale.core.solve.time.State;
import subscale.io.casefile.sections.CheckpointSection;
import subscale.io.checkpoint.Checkpoint;
import subscale.io.checkpoint.Header;
import subscale.io.checkpoint.LatticeArray;
import subscale.io.hdf5.StorageException;
import subscale.io.output.Housekeeping;
import subscale.io.output.RunFolder;
import subscale.parallel.comm.Communicator;
import subscale.parallel.operator.Domain;

/** Decides when a checkpoint is due, writes it, and removes old ones. Methods are collective. */
public final class Checkpoints {
    /** The unknowns that belong to no control point, in the order of {@link Problem#heldMeans}. */
    static final String GLOBALS = "globals";

    private final CheckpointSection schedule;
    private final String caseText;
    private final Domain domain;
    private final RunFolder folder;
    private long writtenStep;
    private long writtenAt = System.nanoTime();

    /** {@code writtenStep} is the step that already has a checkpoint, or negative. */
    public Checkpoints(CheckpointSection schedule, String caseText, Domain domain, RunFolder folder, long writtenStep) {
        this.schedule = schedule;
        this.caseText = caseText;
        this.domain = domain;
        this.folder = folder;
        this.writtenStep = writtenStep;
    }

    public boolean isDue(State state) {
        boolean lost = domain.ranks().isRoot() && writtenStep >= 0 && !Files.exists(folder.checkpoints());
        double minutes = lost ? Double.POSITIVE_INFINITY : (System.nanoTime() - writtenAt) / 60e9;
        return state.step() == 0
                || schedule.everySteps().filter(n -> state.step() % n == 0).isPresent()
                || domain.ranks().max(minutes) >= schedule.everyMinutes();
    }

    /** Writes the state with the parts of the run's components, unless this step is already saved. */
    public void write(State state, List<Checkpointed> components, List<LatticeArray> arrays) {
        Communicator ranks = domain.ranks();
        if (state.step() == writtenStep
                && ranks.max(ranks.isRoot() && Files.exists(folder.checkpoint(writtenStep)) ? 1 : 0) > 0) {
            return;
        }
        boolean finite = DoubleStream.concat(Arrays.stream(state.values()), Arrays.stream(state.rates()))
                .allMatch(Double::isFinite);
        if (ranks.max(finite ? 0 : 1) > 0) {
            throw new RunFailedException(
                    "The fields are not finite at step " + state.step() + ", so they were not saved.");
        }
        SortedMap<String, double[]> parts = new TreeMap<>();
        Map<String, double[]> vectors =
                new TreeMap<>(Map.of(Checkpoint.VALUES, state.values(), Checkpoint.RATES, state.rates()));
        StorageException failure = null;
        for (Checkpointed component : components) {
            try {
                component.save(parts);
            } catch (StorageException e) {
                // Rank 0 alone forces the history to disk, and must stay in step with the others.
                failure = e;
            }
            vectors.putAll(component.savedVectors());
        }
        StorageException.agree(ranks, failure);
        if (domain.vectors().globals() > 0) {
            parts.put(
                    GLOBALS, Arrays.copyOfRange(state.values(), domain.vectors().local(), state.values().length));
        }
        Header header = new Header(state.step(), state.time(), state.dt(), caseText, parts);
        StorageException.retryIfMissing(() -> {
            StorageException.onRoot(ranks, folder::makeCheckpointFolder);
            Checkpoint.write(ranks, folder.checkpoint(state.step()), header, domain.space(), vectors, arrays);
        });
        StorageException.onRoot(ranks, () -> new Housekeeping(folder).keepNewestCheckpoints(schedule.keep()));
        writtenStep = state.step();
        writtenAt = System.nanoTime();
    }
}
