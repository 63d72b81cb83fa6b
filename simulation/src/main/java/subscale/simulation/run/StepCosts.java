package subscale.simulation.run;

import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import subscale.core.solve.Phases;
import subscale.parallel.comm.CountedCommunicator;
import subscale.parallel.operator.Domain;
import subscale.simulation.observe.Observer;
import subscale.simulation.observe.TimeLevel;

/**
 * What a step of this job costs. The first steps wait for the JIT, so the mean is over the last half to three quarters:
 * from the last power of two but one.
 */
final class StepCosts implements Observer {
    /** This rank's totals after a step. */
    private record Mark(
            long steps, long residuals, long iterations, CountedCommunicator.Traffic traffic, List<Double> seconds) {}

    private final Domain domain;
    private final CountedCommunicator ranks;
    private final Phases phases;
    private Mark from;
    private Mark nextFrom;
    private Mark latest;

    StepCosts(Domain domain, CountedCommunicator ranks, Phases phases) {
        this.domain = domain;
        this.ranks = ranks;
        this.phases = phases;
        latest = new Mark(0, 0, 0, ranks.traffic(), List.of());
        from = latest;
        nextFrom = latest;
    }

    @Override
    public void afterStep(TimeLevel level) {
        boolean first = latest.seconds.isEmpty();
        latest = new Mark(
                first ? 0 : latest.steps + 1,
                latest.residuals + level.solve().residuals(),
                latest.iterations + level.solve().iterations(),
                ranks.traffic(),
                Arrays.stream(phases.seconds()).boxed().toList());
        if (first || Long.bitCount(latest.steps) == 1) {
            from = first ? latest : nextFrom;
            nextFrom = latest;
        }
    }

    /** The entries of {@code cost} in the summary, once there has been a step. Collective. */
    Optional<Map<String, Double>> perStep() {
        double steps = (double) (latest.steps - from.steps);
        if (steps == 0) {
            return Optional.empty();
        }
        double[] seconds = IntStream.range(0, latest.seconds.size())
                .mapToDouble(i -> (latest.seconds.get(i) - from.seconds.get(i)) / steps)
                .toArray();
        double total = Arrays.stream(seconds).sum();
        double waiting = (latest.traffic.seconds() - from.traffic.seconds()) / steps;
        double elements = (double) domain.partition().elements(ranks.rank());
        Map<String, Double> cost = new LinkedHashMap<>();
        cost.put("steps", steps);
        cost.put("seconds", mean(total));
        Phases.Phase[] all = Phases.Phase.values();
        for (int i = 0; i < all.length; i++) {
            if (all[i] != Phases.Phase.SETUP) {
                cost.put(RunSummary.name(all[i]) + "_seconds", mean(seconds[i]));
            }
        }
        cost.put("waiting_seconds", mean(waiting));
        cost.put("residuals", (double) (latest.residuals - from.residuals) / steps);
        cost.put("iterations", (double) (latest.iterations - from.iterations) / steps);
        cost.put("messages", ranks.max((double) (latest.traffic.messages() - from.traffic.messages()) / steps));
        cost.put("bytes", ranks.max((double) (latest.traffic.bytes() - from.traffic.bytes()) / steps));
        cost.put(
                "collectives", ranks.max((double) (latest.traffic.collectives() - from.traffic.collectives()) / steps));
        cost.put("elements", (double) domain.mesh().elements());
        cost.put("rank_elements", ranks.max(elements));
        cost.put("rank_points", ranks.max(domain.space().points()));

        cost.put("element_imbalance", ranks.max(elements) / mean(elements) - 1);
        cost.put("time_imbalance", ranks.max(total - waiting) / mean(total - waiting) - 1);
        int[] housemates = ranksOfThisJvm();
        cost.put(
                "ranks_per_core",
                ranks.max((double) housemates.length / Runtime.getRuntime().availableProcessors()));
        cost.put(
                "rank_heap_bytes",
                ranks.max(housemates[0] == ranks.rank() ? ProcessMemory.live() / housemates.length : 0));
        return Optional.of(cost);
    }

    private double mean(double own) {
        return ranks.sum(own) / ranks.size();
    }

    /** Each host has one JVM, which its start and its process number tell from the others. */
    private int[] ranksOfThisJvm() {
        long[] jvm = {
            ManagementFactory.getRuntimeMXBean().getStartTime(),
            ProcessHandle.current().pid()
        };
        long[][] all = ranks.allToAll(Collections.nCopies(ranks.size(), jvm).toArray(long[][]::new));
        return IntStream.range(0, all.length)
                .filter(rank -> Arrays.equals(all[rank], jvm))
                .toArray();
    }
}
