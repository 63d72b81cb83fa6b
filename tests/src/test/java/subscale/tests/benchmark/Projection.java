package subscale.tests.benchmark;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import subscale.core.geometry.Mesh;
import subscale.core.space.Index;
import subscale.core.spline.Basis;
import subscale.parallel.comm.Communicator;
import subscale.parallel.partition.Partition;
import subscale.tests.Fabric;
import subscale.tests.Program;

/** Projects the 2007 paper's 256³ case onto 1024 ranks, from rates measured here. */
public final class Projection {
    private static final int SIDE = 256;
    private static final int RANKS = 1024;
    private static final int FIELDS = 4;
    private static final int LONG_MESSAGE = 1 << 17;
    private static final long NANOSECONDS_EACH = 2_000_000_000L;

    private Projection() {}

    /** The seconds in which two ranks swap one number, and a long message. Collective. */
    public static String timeSwaps(Communicator ranks) {
        return swap(ranks, 1) + " " + swap(ranks, LONG_MESSAGE);
    }

    /** The median of batches, after as many to warm up. */
    private static double swap(Communicator ranks, int length) {
        int[] peer = {1 - ranks.rank()};
        double[][] sent = {new double[length]};
        double[][] received = {new double[length]};
        int times = length == 1 ? 200 : 10;
        List<Double> batches = new ArrayList<>();
        long end = System.nanoTime() + NANOSECONDS_EACH;
        // Rank 0 keeps the time, and says in the first number whether the batch is the last.
        do {
            long start = System.nanoTime();
            sent[0][0] = ranks.isRoot() && start > end ? 1 : 0;
            for (int i = 0; i < times; i++) {
                ranks.exchange(peer, sent, received);
            }
            batches.add((double) (System.nanoTime() - start) / 1e9 / times);
        } while (sent[0][0] + received[0][0] == 0);
        List<Double> warm = batches.stream().skip(batches.size() / 2).sorted().toList();
        return warm.get(warm.size() / 2);
    }

    static void report(Path folder, Timed oneRank) {
        double perElement = oneRank.seconds() / oneRank.cost("elements") / oneRank.cost("residuals");
        Iteration iteration = iteration(perElement);
        Benchmarks.print(
                "PROJECTION for 256^3 on 1024 ranks, per iteration: %.1f ms of work, %.0f messages with %.1f MB",
                1e3 * iteration.work(), iteration.messages(), iteration.bytes() / 1e6);
        Benchmarks.print("%s", "| Transport | Latency | Bandwidth | Projected iteration | Projected efficiency |");
        Program program = new Program(folder).asShipped();
        for (Fabric fabric : Fabric.values()) {
            // Between JVMs, the ranks of mpirun --threads take the same path as those of OPEN_MPI.
            if (fabric != Fabric.OPEN_MPI_THREADS) {
                measure(fabric.name(), fabric, program, iteration);
            }
        }
        measure(
                "OPEN_MPI over TCP",
                Fabric.OPEN_MPI,
                program.with("OMPI_MCA_btl", "self,tcp").with("OMPI_MCA_btl_tcp_if_include", "127.0.0.0/8"),
                iteration);
    }

    private static void measure(String name, Fabric fabric, Program program, Iteration iteration) {
        if (!fabric.isInstalled()) {
            Benchmarks.print("| %s | not installed |", name);
            return;
        }
        String[] swaps = fabric.act(program, 2, "speed")
                .succeeded()
                .stdout()
                .replaceFirst("(?s).*swaps take ", "")
                .split("\\s");
        double latency = Double.parseDouble(swaps[0]);
        double bandwidth = 8.0 * LONG_MESSAGE / Double.parseDouble(swaps[1]);
        double total = iteration.work() + iteration.messages() * latency + iteration.bytes() / bandwidth;
        Benchmarks.print(
                "| %s | %.1f us | %.2f GB/s | %.1f ms | %.0f %% |",
                name, latency * 1e6, bandwidth / 1e9, 1e3 * total, 100 * iteration.work() / total);
    }

    private record Iteration(double work, double messages, double bytes) {}

    /** Per iteration: two ghost exchanges, three transposes each way, and two reductions. Nothing overlaps. */
    private static Iteration iteration(double perElement) {
        Mesh box = Mesh.box(Collections.nCopies(
                3, Basis.of(IntStream.rangeClosed(0, SIDE).asDoubleStream().toArray(), 2, 1, true)));
        Index block = new Partition(box, RANKS).blocks(0).get(0).extent();
        double elements = (double) block.volume();
        double ghosts = (double) Index.of(d -> block.get(d) + 2).volume() - elements;
        // Lines along x go to a rank for each plane of the block; the last transpose meets a rank for each plane of the
        // box.
        double transposes = block.y() + Math.ceil((double) RANKS / SIDE) + SIDE;
        double messages = 2 * 26 + 2 * transposes + 2 * 2 * Math.log(RANKS) / Math.log(2);
        double bytes = 8 * FIELDS * (2 * ghosts + 6 * elements);
        return new Iteration(perElement * elements, messages, bytes);
    }
}
