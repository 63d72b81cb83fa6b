package subscale.tests.benchmark;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import subscale.core.solve.Phases;
import subscale.io.casefile.Case;
import subscale.launcher.job.ReportedJob;
import subscale.parallel.comm.SerialCommunicator;
import subscale.parallel.comm.ThreadRanks;
import subscale.simulation.Registry;
import subscale.simulation.observe.Observer;
import subscale.simulation.observe.ObserverPlan;
import subscale.simulation.observe.TimeLevel;
import subscale.simulation.run.Console;
import subscale.simulation.run.Job;
import subscale.simulation.run.RunOptions;
import subscale.tests.benchmark.MeteredRank.Counts;

/** Counts what the worst rank allocates and receives while the mesh grows with the ranks, which are threads. */
public final class WeakStudy {
    static final String CHANNEL = """
            [mesh]
            box = [[0, "2*pi"], [-1, 1], [0, "2*pi/3"]]
            elements = [8, 8, 8]
            periodic = ["x", "z"]
            stretch = { y = 1.5 }
            [physics]
            viscosity = 1e-3
            bulk_velocity = 1
            [boundary.default]
            type = "wall"
            [initial]
            preset = "turbulent-channel"
            [lines]
            across = { from = [1, -1, 1], to = [1, 1, 1], points = 20 }
            [probes]
            middle = [1, 0, 1]
            """;

    /** Five curved patches with no homogeneous direction: multigrid, an inflow, and a wall that stays a surface. */
    private static final String BEND = """
            [mesh.sweep]
            radius = 0.5
            path = [{ arc = 90, radius = 3, elements = 8 }]
            elements = [16, 3, 8]
            [physics]
            viscosity = 1e-3
            [boundary]
            inlet = { velocity = [1, 0, 0], turbulence = { intensity = 0.05, length = 0.2 } }
            outlet = { type = "outflow" }
            wall = { type = "wall" }
            [initial]
            preset = "turbulent"
            velocity = [1, 0, 0]
            [lines]
            across = { from = [2.5, 3, 0], to = [3.5, 3, 0], points = 20 }
            [probes]
            middle = [3, 2.9, 0]
            """;

    private static final String COMMON = """
            [method]
            preset = "les"
            [time]
            step = 0.002
            end = 1
            steps = 2
            [statistics]
            start = 0
            [output]
            report = false
            [checkpoint]
            every_minutes = 1000
            """;

    /** The set-up ends with the output of step 0. The first step builds the preconditioner. */
    enum Part {
        SET_UP,
        FIRST_STEP,
        STEP,
        END
    }

    private WeakStudy() {}

    /** Prints the counts. Takes a folder to work in, and may take flows, and powers of 8 as ranks. */
    public static void main(String[] args) {
        Map<String, String> flows = Map.of("channel", CHANNEL, "bend", BEND);
        Path folder = Path.of(args[0]);
        // On a slow machine a step would otherwise hold the writing of the statistics.
        System.setProperty("subscale.refresh", "100000");
        Benchmarks.print("%s", "flow     ranks part        allocated/MB received/kB largest/kB peers");
        for (String name : (args.length > 1 ? args[1] : "channel,bend").split(",", -1)) {
            String flow = Objects.requireNonNull(flows.get(name));
            // The ranks of a JVM share their compiled kernels, which the first run would pay for.
            count(folder, flow, 8);
            // The bend on 512 ranks takes longer than all the rest.
            String usual = name.equals("bend") ? "8,64" : "8,64,512";
            for (String count : (args.length > 2 ? args[2] : usual).split(",", -1)) {
                int ranks = Integer.parseInt(count);
                count(folder, flow, ranks, "mesh.refine=" + (Integer.numberOfTrailingZeros(ranks) / 3 - 1))
                        .forEach((part, worst) -> Benchmarks.print(
                                "%-8s %5d %-11s %12.2f %11.1f %10.1f %5d",
                                name,
                                ranks,
                                part,
                                worst.allocated() / 1e6,
                                worst.received() / 1e3,
                                worst.largest() / 1e3,
                                worst.peers()));
            }
        }
    }

    /** Runs two steps of a flow, and returns the largest of each count over the ranks. */
    static Map<Part, Counts> count(Path parent, String flow, int ranks, String... overrides) {
        Map<Part, Counts> worst = new ConcurrentSkipListMap<>();
        RunOptions options = new RunOptions(parent.resolve(UUID.randomUUID().toString()), RunOptions.Mode.NEW);
        // The ranks of a JVM share the case, but each is charged for reading it.
        MeteredRank reader = new MeteredRank(new SerialCommunicator());
        Case input = Registry.BUILT_IN.reader().parse("weak.toml", flow + COMMON, parent, List.of(overrides));
        long reading = reader.take().allocated();
        ThreadRanks.run(ranks, comm -> {
            MeteredRank rank = new MeteredRank(comm);
            rank.charge(reading);
            Observer marker = new Observer() {
                @Override
                public void afterStep(TimeLevel level) {
                    worst.merge(Part.values()[(int) level.state().step()], rank.take(), Counts::max);
                }
            };
            List<Function<Case, ObserverPlan>> observers = new ArrayList<>(Registry.BUILT_IN.observers());
            observers.add(any -> new ObserverPlan(Phases.Phase.OUTPUT, run -> List.of(marker)));
            Registry registry = new Registry(Registry.BUILT_IN.reader(), observers);

            Job.run(input, registry, options, new ReportedJob(input), rank, Console.silent());
            worst.merge(Part.END, rank.take(), Counts::max);
        });
        return worst;
    }
}
