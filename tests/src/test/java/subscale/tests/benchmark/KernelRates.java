package subscale.tests.benchmark;

import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import subscale.core.codegen.Backend;
import subscale.core.codegen.Batch;
import subscale.core.codegen.Contraction;
import subscale.core.codegen.RowLoop;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.parallel.comm.SerialCommunicator;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.Domain;
import subscale.simulation.Registry;
import subscale.tests.Program;

/** JMH rates of the kernels, beside the most that one core can do. */
public class KernelRates {
    private static final int PASSES = 1000;
    private static final int CHAINS = 10;
    private static final int ROW = 48;
    private static final int ELEMENTS = 16 * 16 * 16;
    private static final String BOX = "box = [[0, 1], [0, 1], [0, 1]]\nelements = [16, 16, 16]\n";
    private static final String WALLS = "[physics]\nviscosity = 0.001\n[boundary.default]\ntype = 'wall'\n";

    /** Rows of one stage of sum factorisation: the degree, and as many rows as fit the first or the second cache. */
    @State(Scope.Thread)
    public static class Stage {
        @Param({"2", "3"})
        public int degree;

        @Param({"8", "200"})
        public int rows;

        private Batch batch;
        private double[] in;
        private double[] out;
        private double[] weights;

        @Setup
        public void build() {
            int n = degree + 1;
            List<Batch.Row> all = IntStream.range(0, rows)
                    .mapToObj(k -> new Batch.Row(k * n * ROW, k * n * ROW, 0))
                    .toList();
            batch = new Batch(new Contraction(n, n, false, false, Backend.fastest()), all, ROW, ROW, ROW);
            in = new Random(1).doubles(RowLoop.FIRST_ROW + rows * n * ROW).toArray();
            out = in.clone();
            weights = new Random(2).doubles(n * n).toArray();
        }
    }

    /** A residual on 16³ quadratic elements. */
    @State(Scope.Thread)
    public static class Residual {
        @Param({"box", "curved", "built-in", "typed"})
        public String kind;

        private DistributedEquations equations;
        private Inputs inputs;
        private double[] residual;

        @Setup
        public void build() {
            String text = "[time]\nstep = 0.1\nend = 1\n[mesh]\n"
                    + switch (kind) {
                        case "box" -> BOX + WALLS;
                        case "curved" ->
                            "annulus = { inner_radius = 1, outer_radius = 2, elements = [16, 16] }\n"
                                    + "extrude = { z = [0, 1], elements = 16 }\n" + WALLS;
                        case "built-in" -> BOX + WALLS + "[method]\ntau = 'diagonal'\n";
                        default -> BOX + typedFlow();
                    };
            var setup = subscale.simulation.setup.Setup.of(
                    Registry.BUILT_IN.reader().parse(kind, text, Path.of(""), List.of()));
            Domain domain = new Domain(
                    new SerialCommunicator(),
                    setup.mesh(),
                    setup.fields(),
                    setup.problem().heldMeans().size(),
                    setup.backend());
            equations = new DistributedEquations(domain, setup.problem());
            residual = domain.vectors().create();
            double[] values = new Random(1).doubles(residual.length).toArray();
            inputs = Inputs.of(values, 0).with(Level.RATE, values.clone()).stepping(0.1, 1, 10);
        }

        private static String typedFlow() {
            return """
                    [physics]
                    model = "transport"
                    unknowns = ["u", "v", "w", "p"]
                    A0 = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 0]]
                    Ax = [["u", 0, 0, 1], [0, "u", 0, 0], [0, 0, "u", 0], [1, 0, 0, 0]]
                    Ay = [["v", 0, 0, 0], [0, "v", 0, 1], [0, 0, "v", 0], [0, 1, 0, 0]]
                    Az = [["w", 0, 0, 0], [0, "w", 0, 0], [0, 0, "w", 1], [0, 0, 1, 0]]
                    Kxx = %1$s
                    Kyy = %1$s
                    Kzz = %1$s
                    [boundary]
                    default = { u = 0, v = 0, w = 0 }
                    """.formatted("[[0.001, 0, 0, 0], [0, 0.001, 0, 0], [0, 0, 0.001, 0], [0, 0, 0, 0]]");
        }
    }

    /** Enough independent multiply-adds to fill the pipelines, with no memory traffic. */
    @Benchmark
    public double peak() {
        DoubleVector half = DoubleVector.broadcast(DoubleVector.SPECIES_PREFERRED, 0.5);
        DoubleVector a = half.add(0);
        DoubleVector b = half.add(1);
        DoubleVector c = half.add(2);
        DoubleVector d = half.add(3);
        DoubleVector e = half.add(4);
        DoubleVector f = half.add(5);
        DoubleVector g = half.add(6);
        DoubleVector h = half.add(7);
        DoubleVector i = half.add(8);
        DoubleVector j = half.add(9);
        for (int pass = 0; pass < PASSES; pass++) {
            a = half.fma(a, half);
            b = half.fma(b, half);
            c = half.fma(c, half);
            d = half.fma(d, half);
            e = half.fma(e, half);
            f = half.fma(f, half);
            g = half.fma(g, half);
            h = half.fma(h, half);
            i = half.fma(i, half);
            j = half.fma(j, half);
        }
        return a.add(b).add(c).add(d).add(e).add(f).add(g).add(h).add(i).add(j).lane(0);
    }

    @Benchmark
    public void stage(Stage stage) {
        stage.batch.run(stage.in, RowLoop.FIRST_ROW, stage.out, RowLoop.FIRST_ROW, stage.weights, 0);
    }

    @Benchmark
    public void residual(Residual some) {
        some.equations.residual(some.inputs, some.residual);
    }

    static void report() throws RunnerException {
        Collection<RunResult> results = new Runner(new OptionsBuilder()
                        .include(KernelRates.class.getName())
                        .forks(1)
                        .jvmArgs("@" + Program.ROOT.resolve("config/jvm.options"))
                        .warmupIterations(1)
                        .warmupTime(TimeValue.seconds(3))
                        .measurementIterations(8)
                        .measurementTime(TimeValue.milliseconds(250))
                        .verbosity(VerboseMode.SILENT)
                        .shouldFailOnError(true)
                        .build())
                .run();
        // On a shared machine the best iteration is the one that repeats.
        ToDoubleFunction<RunResult> rate =
                result -> result.getPrimaryResult().getStatistics().getMax();
        double peak = 2.0
                * PASSES
                * CHAINS
                * Backend.lanes()
                * results.stream()
                        .filter(result -> result.getParams().getBenchmark().endsWith("peak"))
                        .mapToDouble(rate)
                        .max()
                        .orElseThrow();
        Benchmarks.print("Peak of one core: %.1f GFlop/s", peak / 1e9);
        for (RunResult result : results) {
            var given = result.getParams();
            if (given.getBenchmark().endsWith("stage")) {
                int n = Integer.parseInt(given.getParam("degree")) + 1;
                int entries = Integer.parseInt(given.getParam("rows")) * ROW;
                double flops = rate.applyAsDouble(result) * entries * n * (2 * n - 1);
                Benchmarks.print(
                        "Contraction %d x %<d on %3d kB: %5.1f GFlop/s, %.0f %% of the peak",
                        n, 16 * n * entries / 1000, flops / 1e9, 100 * flops / peak);
            } else if (given.getBenchmark().endsWith("residual")) {
                Benchmarks.print(
                        "Residual, %-8s %6.1f ns per Gauss point",
                        given.getParam("kind"), 1e9 / (rate.applyAsDouble(result) * 27 * ELEMENTS));
            }
        }
    }
}
