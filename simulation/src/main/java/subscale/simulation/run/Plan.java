package subscale.simulation.run;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import subscale.core.codegen.Backend;
import subscale.core.geometry.Gaps;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.solve.nonlinear.CheapSteps;
import subscale.core.space.Block;
import subscale.core.space.RankShare;
import subscale.core.spline.Basis;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;
import subscale.io.casefile.sections.OutputSection;
import subscale.parallel.comm.Communicator;
import subscale.parallel.partition.Partition;
import subscale.simulation.Registry;
import subscale.simulation.observe.ObserverPlan;
import subscale.simulation.setup.BoundaryInputs;
import subscale.simulation.setup.Setup;

/** What a run will be on a number of ranks. It is worked out without allocating any field. */
public final class Plan {
    /** The vectors of the state, the residual and the diagnostics. */
    private static final int VECTORS = 10;

    /** Numbers per Gauss point of a curved patch. */
    private static final int FACTORS_3D = 30;

    private static final int FACTORS_2D = 18;

    /** The entries of the Piola map, each with its gradient and its Laplacian. An extrusion has five. */
    private static final int PIOLA_3D = 9 * 5;

    private static final int PIOLA_2D = 5 * 4;

    /** Compiled code, tiles and buffers. */
    private static final double OVERHEAD_BYTES = 8e6;

    private static final long LONGEST_ARRAY = Integer.MAX_VALUE - 8;
    /** The check of a job works out the whole partition, which takes seconds at this size. */
    private static final int MOST_RANKS = 1 << 18;

    private final Case input;
    private final Setup setup;
    private final List<ObserverPlan> observers;
    private final Partition partition;

    /** By rank. */
    private final IntToDoubleFunction elements;

    private final IntToDoubleFunction bytes;

    public Plan(Case input, Registry registry, int ranks) {
        this(input, registry, ranks, UnaryOperator.identity());
    }

    /** The plan of a job that is starting, in which each rank works out only its own share. Collective. */
    Plan(Case input, Registry registry, Communicator ranks) {
        this(input, registry, ranks.size(), ofRank -> {
            double[] all = new double[ranks.size()];
            all[ranks.rank()] = ofRank.applyAsDouble(ranks.rank());
            ranks.sum(all);
            return rank -> all[rank];
        });
    }

    private Plan(Case input, Registry registry, int ranks, UnaryOperator<IntToDoubleFunction> shared) {
        this.input = input;
        setup = Setup.of(input);
        observers = registry.observers().stream().map(plan -> plan.apply(input)).toList();
        if (ranks > MOST_RANKS) {
            throw new BadInputException("A job has at most " + MOST_RANKS + " ranks, not " + ranks + ".");
        }
        if (ranks > setup.mesh().elements()) {
            throw input.refusal(
                    input.mesh().sizeKey(),
                    "the mesh has " + setup.mesh().elements() + " elements, which is fewer than the " + ranks
                            + " ranks. Use fewer ranks or a finer mesh.");
        }
        partition = new Partition(setup.mesh(), ranks);
        elements = shared.apply(rank -> (double) partition.elements(rank));
        bytes = shared.apply(this::estimate);
        double longest = IntStream.range(0, ranks)
                .mapToDouble(shared.apply(this::longestArray))
                .max()
                .orElseThrow();
        if (longest > LONGEST_ARRAY) {
            throw refusal(String.format(
                    Locale.ROOT,
                    "one rank's share would be an array of %.0f numbers, and Java allows %d. Use a coarser mesh, or"
                            + " more ranks: about %.0f at 1 GB each.",
                    longest,
                    LONGEST_ARRAY,
                    Math.ceil(totalBytes() / 1e9)));
        }
    }

    Setup setup() {
        return setup;
    }

    List<ObserverPlan> observers() {
        return observers;
    }

    /** Refuses, on every rank, a run that the heap of any of its JVMs cannot hold. Collective. */
    public void requireMemory(Communicator ranks) {
        Heap heap = Heap.tightest(ranks, this);
        if (!heap.suffices()) {
            throw refusal("one JVM would need " + size(heap.needed()) + " where its heap is limited to "
                    + size(heap.limit()) + ". Use a coarser mesh or more hosts or, if the machine has the memory, set"
                    + " SUBSCALE_JAVA_OPTS=" + heap.option() + ".");
        }
    }

    /** A line for {@code check} if the ranks would not fit in this JVM. That is no error: they may run elsewhere. */
    public String memoryNote() {
        Heap heap = Heap.here(totalBytes());
        return heap.suffices()
                ? ""
                : "\n" + line("", "more than the heap limit here, %s, so it needs other hosts", size(heap.limit()));
    }

    private BadInputException refusal(String reason) {
        return input.refusal(
                input.mesh().sizeKey(),
                "the mesh needs about " + size(totalBytes()) + " of memory for its " + setup.unknowns()
                        + " unknowns, and " + reason);
    }

    private double totalBytes() {
        return IntStream.range(0, partition.ranks()).mapToDouble(this::bytes).sum();
    }

    /** The longer of a vector of unknowns and a sampled vector field. */
    private double longestArray(int rank) {
        OutputSection output = input.output();
        double samples = output.fields()
                ? share(rank).samples(output.samplesPerElement()).max().orElse(0)
                : 0;
        return Math.max(share(rank).vectors(1) / Double.BYTES, 3 * samples);
    }

    private RankShare share(int rank) {
        return new RankShare(setup.mesh(), partition.blocks(rank), setup.fields(), partition.ranks());
    }

    /** An estimate of the heap that a rank needs, in bytes: the sum of what each part of the run says. */
    public double bytes(int rank) {
        return bytes.applyAsDouble(rank);
    }

    private double estimate(int rank) {
        RankShare share = share(rank);
        return OVERHEAD_BYTES
                + share.vectors(VECTORS
                        + (setup.cheapSteps() ? CheapSteps.VECTORS : 0)
                        + input.time().integrator().vectors()
                        + BoundaryInputs.vectors(setup))
                + Double.BYTES
                        * share.blocks().stream()
                                .mapToDouble(block -> keptFactors(share, block))
                                .sum()
                + setup.model().bytes(share)
                + setup.solver().bytes(share)
                + setup.forcings().stream()
                        .mapToDouble(forcing -> forcing.bytes(share))
                        .sum()
                + observers.stream()
                        .mapToDouble(plan -> plan.bytes().applyAsDouble(setup, share))
                        .sum();
    }

    /** The numbers that the residual and the diagnostics keep for a curved block; an extrusion keeps one layer. */
    private static double keptFactors(RankShare share, Block block) {
        Patch patch = share.mesh().patch(block.patch());
        // A row of elements is padded to whole SIMD vectors.
        double points = share.gaussPoints(block)
                * Math.ceil((double) block.extent().x() / Backend.lanes())
                * Backend.lanes()
                / block.extent().x();
        boolean piola = patch.isPiolaMapped();
        return patch.shape()
                .map(shape -> shape.dimension() == 3
                        ? 2 * (FACTORS_3D + (piola ? PIOLA_3D : 0)) * points
                        : 2
                                * (FACTORS_2D + (piola ? PIOLA_2D : 0))
                                * points
                                / block.extent().z())
                .orElse(0.0);
    }

    /** The header of a run, and the answer of {@code check}. */
    public String describe() {
        long unknowns = setup.unknowns();
        Mesh mesh = setup.mesh();
        int ranks = partition.ranks();
        var held = IntStream.range(0, ranks)
                .mapToLong(rank -> (long) elements.applyAsDouble(rank))
                .summaryStatistics();
        var needed = IntStream.range(0, ranks).mapToDouble(this::bytes).summaryStatistics();
        return String.join(
                "\n",
                line("Case", "%s", input.title()),
                line("Mesh", "%s", describe(mesh))
                        + (mesh.isBox()
                                ? ""
                                : "\n"
                                        + line(
                                                "Boundaries",
                                                "%s",
                                                names(mesh.boundaries().keySet())))
                        + mesh.sector()
                                .map(sector -> "\n" + line("Sector", "%s", sector))
                                .orElse("")
                        + Gaps.of(mesh, input.mesh().numbers()).stream()
                                .map(gaps -> "\n" + line("Gaps", "%s", gaps))
                                .collect(Collectors.joining()),
                line(
                        "Unknowns",
                        "%d (%s)",
                        unknowns,
                        mesh.isDivConforming()
                                ? "div-conforming spaces"
                                : unknowns / setup.fields() + " control points"),
                line(
                        "Partition",
                        "%d rank%s with %d to %d elements, imbalance %.1f %%",
                        ranks,
                        ranks == 1 ? "" : "s",
                        held.getMin(),
                        held.getMax(),
                        100 * ((double) held.getMax() / held.getAverage() - 1)),
                line("Solver", "%s", setup.solver().description()),
                line("Kernels", "%s", setup.backend().description()),
                line("Memory", "about %s per rank, %s in all", size(needed.getMax()), size(needed.getSum())));
    }

    private static String names(Set<String> all) {
        int most = 30;
        return all.stream().limit(most).collect(Collectors.joining(", "))
                + (all.size() > most ? " and " + (all.size() - most) + " more" : "");
    }

    public static String size(double bytes) {
        if (bytes >= 1e12) {
            return String.format(Locale.ROOT, "%.1f TB", bytes / 1e12);
        }
        return bytes < 1e9
                ? String.format(Locale.ROOT, "%.0f MB", bytes / 1e6)
                : String.format(Locale.ROOT, "%.1f GB", bytes / 1e9);
    }

    private String describe(Mesh mesh) {
        if (mesh.patches().size() == 1) {
            return byDirection(Basis::elements, " x ") + " elements of degree "
                    + byDirection(axis -> axis.lower().degree(), ", ");
        }
        var degrees = mesh.patches().stream()
                .flatMap(patch -> patch.axes().stream().limit(mesh.dimension()))
                .mapToInt(Basis::degree)
                .summaryStatistics();
        return mesh.elements() + " elements of degree " + degrees.getMin()
                + (degrees.getMax() > degrees.getMin() ? " to " + degrees.getMax() : "") + " in "
                + mesh.patches().size() + " patches, " + mesh.dimension() + "D";
    }

    private String byDirection(ToIntFunction<Basis> property, String separator) {
        return setup.mesh().patch(0).axes().stream()
                .limit(setup.mesh().dimension())
                .map(axis -> Integer.toString(property.applyAsInt(axis)))
                .collect(Collectors.joining(separator));
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static String line(String label, String format, Object... values) {
        return String.format(Locale.ROOT, "%-11s", label) + String.format(Locale.ROOT, format, values);
    }
}
