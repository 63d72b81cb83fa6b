package subscale.simulation.run;

import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import subscale.parallel.comm.Communicator;

/**
 * The heap of one JVM, and what the ranks in it need.
 *
 * @param needed the estimate, in bytes
 * @param limit the most that the heap may grow to
 */
record Heap(double needed, double limit) {
    /** A system property is shared by the ranks of a JVM even when each has its own copy of this class. */
    private static final String IDENTITY = "subscale.jvm";

    /** The heap of the job that is fullest. Collective. */
    static Heap tightest(Communicator ranks, Plan plan) {
        double[] jvms = new double[ranks.size()];
        jvms[ranks.rank()] = identity();
        ranks.sum(jvms);
        Heap here = here(IntStream.range(0, ranks.size())
                .filter(rank -> jvms[rank] == jvms[ranks.rank()])
                .mapToDouble(plan::bytes)
                .sum());
        boolean fullest = ranks.max(here.load()) == here.load();
        double[] both = {fullest ? here.needed : 0, fullest ? here.limit : 0};
        ranks.max(both);
        return new Heap(both[0], both[1]);
    }

    static Heap here(double needed) {
        return new Heap(needed, (double) Runtime.getRuntime().maxMemory());
    }

    private static double identity() {
        Object drawn = System.getProperties()
                .computeIfAbsent(IDENTITY, key -> Double.toString(new SplittableRandom().nextDouble()));
        return Double.parseDouble(drawn.toString());
    }

    private double load() {
        return needed / limit;
    }

    boolean suffices() {
        return needed <= limit;
    }

    /** The JVM option for a heap that would do, with room for the collector. */
    String option() {
        return String.format(Locale.ROOT, "-Xmx%.0fg", Math.ceil(1.25 * needed / (1 << 30)));
    }
}
