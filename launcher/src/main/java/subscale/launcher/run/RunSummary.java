package subscale.launcher.run;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import subscale.core.solve.Phases;
import subscale.core.solve.State;
import subscale.io.casefile.Boundary;
import subscale.io.casefile.Case;
import subscale.io.output.Summary;
import subscale.launcher.setup.Setup;
import subscale.parallel.comm.Communicator;

/** Writes {@code summary.json}. */
record RunSummary(Setup setup, Communicator ranks, Path file, Phases phases, StepCosts costs) {
    private static final String SECONDS = "seconds.";

    /** Collective, so that no rank ends the job before the summary is on disk. */
    Map<String, Object> write(String status, State state, Map<String, Object> results) {
        Map<String, Object> summary = new LinkedHashMap<>();
        summary.put("status", status);
        summary.put("version", Version.NUMBER);
        summary.put("title", setup.input().title());
        summary.put("steady", setup.input().time().steady());
        summary.put("steps", state.step());
        summary.put("time", state.time());
        summary.put("ranks", ranks.size());
        summary.put("unknowns", setup.unknowns());
        summary.put("preconditioner", name(setup.strategy()));
        summary.put("kernels", name(setup.backend()));
        if (setup.input().method().formulation().isSkew()) {
            summary.put("solenoidal", true);
            summary.put("exact_energy_balance", hasExactBalance(setup.input()));
        }
        Map<String, Double> timings = timings();
        timings.put(
                "total",
                timings.values().stream().mapToDouble(Double::doubleValue).sum());
        summary.put("timings", timings);
        summary.put("peak_memory_bytes", ranks.max(Memory.peak()));
        costs.perStep().ifPresent(cost -> summary.put("cost", cost));
        summary.putAll(results);
        if (ranks.isRoot()) {
            Summary.write(file, summary);
        }
        ranks.barrier();
        return summary;
    }

    /** Other steppers damp, and other boundaries do work that the budget does not count. */
    private static boolean hasExactBalance(Case input) {
        return !input.time().steady()
                && input.time().rhoInfinity() == 1
                && input.boundaries().values().stream().allMatch(side -> side.type() == Boundary.Kind.SLIP);
    }

    /** Collective. */
    void save(Map<String, double[]> parts) {
        timings().forEach((phase, seconds) -> parts.put(SECONDS + phase, new double[] {seconds}));
    }

    void restore(Map<String, double[]> parts) {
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
