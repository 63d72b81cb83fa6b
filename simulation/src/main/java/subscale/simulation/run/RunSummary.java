package subscale.simulation.run;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import subscale.core.geometry.Mesh;
import subscale.core.physics.Symmetry;
import subscale.core.solve.Checkpointed;
import subscale.core.solve.Phases;
import subscale.core.solve.time.State;
import subscale.io.casefile.Case;
import subscale.io.hdf5.StorageException;
import subscale.io.output.RunFolder;
import subscale.io.output.Summary;
import subscale.parallel.comm.Communicator;
import subscale.simulation.setup.Setup;

/** Writes {@code summary.json}. */
final class RunSummary implements Checkpointed {
    private static final String SECONDS = "seconds.";
    private static final String STATUS = "status";
    static final String RUNNING = "running";

    /** While the run goes on the file is renewed this often, or less if that would take over 1 % of the time. */
    private static final long REFRESH_NANOSECONDS = 1_000_000_000;

    private final Case input;
    private final Setup setup;
    private final Communicator ranks;
    private final RunFolder folder;
    private final Phases phases;
    private final StepCosts costs;
    private Map<String, Object> written = new LinkedHashMap<>();
    private long nextRefresh = System.nanoTime();

    RunSummary(Case input, Setup setup, Communicator ranks, RunFolder folder, Phases phases, StepCosts costs) {
        this.input = input;
        this.setup = setup;
        this.ranks = ranks;
        this.folder = folder;
        this.phases = phases;
        this.costs = costs;
    }

    /** Collective, so that no rank ends the job before the summary is on disk. */
    Map<String, Object> write(String status, State state, Map<String, Object> results) {
        Map<String, Object> summary = new LinkedHashMap<>();
        summary.put(STATUS, status);
        summary.put("version", Version.NUMBER);
        summary.put("title", input.title());
        summary.put("model", input.physics().modelName());
        summary.put("symmetry", symmetry());
        summary.put("steady", setup.solver().steady());
        summary.put("steps", state.step());
        summary.put("time", state.time());
        summary.put("ranks", ranks.size());
        summary.put("unknowns", setup.unknowns());
        summary.put("elements", elements());
        summary.put("preconditioner", setup.solver().preconditioner().name());
        summary.put("kernels", name(setup.backend()));
        summary.putAll(setup.model().identities());
        Map<String, Double> timings = timings();
        timings.put(
                "total",
                timings.values().stream().mapToDouble(Double::doubleValue).sum());
        summary.put("timings", timings);
        summary.put("peak_memory_bytes", ranks.max(ProcessMemory.peak()));
        costs.perStep().ifPresent(cost -> summary.put("cost", cost));
        summary.putAll(results);
        StorageException.onRoot(ranks, () -> Summary.write(folder.summary(), summary));
        written = new LinkedHashMap<>(summary);
        return summary;
    }

    /** Keeps the step and the time fresh, which are all that a killed job can leave. Not collective. */
    void refresh(State state, boolean now) {
        long start = System.nanoTime();
        if (isRunning(state) && (now || start - nextRefresh >= 0)) {
            try {
                Summary.write(folder.summary(), written);
            } catch (StorageException ignored) {
                // Whatever is wrong with the disk shows at the next write that matters.
            }
            nextRefresh = start + Math.max(REFRESH_NANOSECONDS, 100 * (System.nanoTime() - start));
        }
    }

    /** Records a failure that the other ranks may not know of. Not collective. */
    void abort(State state, Throwable cause) {
        if (isRunning(state)) {
            written.put(STATUS, "failed");
            written.put("error", Objects.requireNonNullElse(cause.getMessage(), cause.toString()));
            try {
                Summary.writeLast(folder.summary(), written);
            } catch (StorageException e) {
                cause.addSuppressed(e);
            }
        }
    }

    /** Whether this rank has written that the run is going. Notes how far it has come. */
    private boolean isRunning(State state) {
        written.put("steps", state.step());
        written.put("time", state.time());
        return ranks.isRoot() && RUNNING.equals(written.get(STATUS));
    }

    /** Along each parametric direction, summed over the patches, which tells the report how two meshes differ. */
    private List<Integer> elements() {
        Mesh mesh = setup.mesh();
        return IntStream.range(0, mesh.dimension())
                .mapToObj(d -> mesh.patches().stream()
                        .mapToInt(patch -> patch.axis(d).elements())
                        .sum())
                .toList();
    }

    private Map<String, Object> symmetry() {
        Symmetry symmetry = setup.symmetry();
        List<String> periodic =
                symmetry.periodic().stream().map(d -> "xyz".substring(d, d + 1)).toList();
        return new TreeMap<>(Map.of("kind", name(symmetry.kind()), "periodic", periodic));
    }

    @Override
    public void save(Map<String, double[]> parts) {
        timings().forEach((phase, seconds) -> parts.put(SECONDS + phase, new double[] {seconds}));
    }

    @Override
    public void restore(Map<String, double[]> parts) {
        for (Phases.Phase phase : Phases.Phase.values()) {
            phases.add(phase, parts.getOrDefault(SECONDS + name(phase), new double[1])[0]);
        }
    }

    /** Seconds by phase, as the mean over the ranks. */
    private Map<String, Double> timings() {
        double[] seconds = phases.seconds();
        ranks.sum(seconds);
        Map<String, Double> timings = new LinkedHashMap<>();
        Phases.Phase[] all = Phases.Phase.values();
        for (int i = 0; i < all.length; i++) {
            timings.put(name(all[i]), seconds[i] / ranks.size());
        }
        return timings;
    }

    static String name(Enum<?> choice) {
        return choice.name().toLowerCase(Locale.ROOT);
    }
}
