package subscale.tests.benchmark;

import java.nio.file.Path;
import java.util.Collections;
import java.util.stream.IntStream;
import subscale.core.geometry.Mesh;
import subscale.core.space.Index;
import subscale.core.spline.Basis;
import subscale.launcher.ranks.Multicore;
import subscale.parallel.comm.Communicator;
import subscale.parallel.partition.Partition;
import subscale.simulation.run.Console;
import subscale.tests.Program;

/** Projects the 2007 paper's 256³ case onto 1024 ranks, from rates measured here. */
public final class Projection {
    private static final int SIDE = 256;
    private static final int RANKS = 1024;
    private static final int FIELDS = 4;
    private static final int LONG_MESSAGE = 1 << 16;

    private Projection() {}

    /** Prints the seconds in which two MPJ ranks swap one number, and a long message. */
    public static void main(String[] args) {
        try (Console console = Console.standard()) {
            Multicore.run(
                    2,
                    console,
                    (ranks, log) -> log.message(swap(ranks, 1, 20_000) + " " + swap(ranks, LONG_MESSAGE, 1000)));
        }
    }

    private static double swap(Communicator ranks, int length, int times) {
        int[] peer = {1 - ranks.rank()};
        double[][] sent = {new double[length]};
        double[][] received = {new double[length]};
        long start = 0;
        for (int i = -times; i < times; i++) {
            start = i == 0 ? System.nanoTime() : start;
            ranks.exchange(peer, sent, received);
        }
        return (System.nanoTime() - start) / 1e9 / times;
    }

    static void report(Path folder, Timed oneRank) {
        String[] swaps = new Program(folder)
                .asShipped()
                .main(Projection.class)
                .succeeded()
                .stdout()
                .strip()
                .split(" ");
        double latency = Double.parseDouble(swaps[0]);
        double bandwidth = 8.0 * LONG_MESSAGE / (Double.parseDouble(swaps[1]) - latency);
        Benchmarks.print(
                "Between two ranks here: latency %.1f us, bandwidth %.2f GB/s", latency * 1e6, bandwidth / 1e9);
        double perElement = oneRank.seconds() / oneRank.cost("elements") / oneRank.cost("residuals");
        project("this machine's messages", perElement, latency, bandwidth);
        project("50 us and 1 GB/s, as over TCP", perElement, 50e-6, 1e9);
    }

    /** Per iteration: two ghost exchanges, three transposes each way, and two reductions. Nothing overlaps. */
    private static void project(String network, double perElement, double latency, double bandwidth) {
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
        double work = perElement * elements;
        double total = work + messages * latency + bytes / bandwidth;
        Benchmarks.print(
                "PROJECTION, 256^3 on 1024 ranks with %s: %.1f ms of work, %.0f messages and %.1f MB, so %.1f "
                        + "ms per iteration at %.0f %% efficiency",
                network, 1e3 * work, messages, bytes / 1e6, 1e3 * total, 100 * work / total);
    }
}
