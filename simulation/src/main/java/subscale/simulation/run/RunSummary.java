package subscale.simulation.run;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import subscale.core.physics.Symmetry;
import subscale.core.solve.Checkpointed;
import subscale.core.solve.Phases;
import subscale.core.solve.time.State;
import subscale.io.output.Summary;
import subscale.parallel.comm.Communicator;
import subscale.simulation.setup.Setup;

/** Writes {@code summary.json}. */
record RunSummary(
        String title, String model, Setup setup, Communicator ranks, Path file, Phases phases, StepCosts costs)
        implements Checkpointed {
    private static final String SECONDS = "seconds.";

    /** Collective, so that no rank ends the job before the summary is on disk. */
    Map<String, Object> write(String status, State state, Map<String, Object> results) {
        Map<String, Object> summary = new LinkedHashMap<>();
        summary.put("status", status);
        summary.put("version", Version.NUMBER);
        summary.put("title", title);
        summary.put("model", model);
        summary.put("symmetry", symmetry());
        summary.put("steady", setup.solver().steady());
        summary.put("steps", state.step());
        summary.put("time", state.time());
        summary.put("ranks", ranks.size());
        summary.put("unknowns", setup.unknowns());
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
        if (ranks.isRoot()) {
            Summary.write(file, summary);
        }
        ranks.barrier();
        return summary;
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
