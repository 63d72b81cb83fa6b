package subscale.launcher.setup;

import java.util.List;
import java.util.Locale;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.space.Block;
import subscale.core.space.Index;
import subscale.core.spline.Basis;
import subscale.io.BadInputException;
import subscale.io.casefile.OutputSection;
import subscale.io.casefile.Sampling;
import subscale.parallel.comm.Communicator;
import subscale.parallel.partition.Partition;
import subscale.parallel.precondition.Strategy;

/** What a run will be on a number of ranks. It is worked out without allocating any field. */
public final class Plan {
    /** Vectors that a rank holds at most: the stepper's and observers', and those of the iteration. */
    private static final int VECTORS_FOURIER = 51;

    private static final int VECTORS_SCHWARZ = 141;
    /** Numbers per Gauss point of a curved patch, and per sample of the mean fields. */
    private static final int FACTORS_3D = 30;

    private static final int FACTORS_2D = 18;
    private static final int AVERAGED = 11;

    /** The entries of the Piola map, each with its gradient and its Laplacian. An extrusion has five. */
    private static final int PIOLA_3D = 9 * 5;

    private static final int PIOLA_2D = 5 * 4;

    /**
     * The square matrices of a direction: the modes of both bases, and a transform and its transpose for five fields.
     */
    private static final int DENSE_MATRICES = 12;

    /** How much the fill of ILU adds to a two-dimensional matrix. */
    private static final double FILL_2D = 3.5;
    /** In three dimensions, the factors have a copy in single precision. */
    private static final double COMPACT_3D = 1.5;

    /** The coarse nodes, in each direction, that the equations of a point involve. */
    private static final double COARSE_REACH = 3;
    /** Compiled code, tiles and buffers. */
    private static final double OVERHEAD_BYTES = 8e6;
    /** The numbers at each sample of a snapshot besides the fields: vorticity, Q and backscatter. */
    private static final int DERIVED = 5;

    private static final long LONGEST_ARRAY = Integer.MAX_VALUE - 8;
    /** Every rank works out the whole partition, which takes seconds at this size. */
    private static final int MOST_RANKS = 1 << 18;

    private final Setup setup;
    private final Partition partition;

    public Plan(Setup setup, int ranks) {
        this.setup = setup;
        if (ranks > MOST_RANKS) {
            throw new BadInputException("A job has at most " + MOST_RANKS + " ranks, not " + ranks + ".");
        }
        long elements = setup.mesh().elements();
        if (ranks > elements) {
            throw setup.input()
                    .refusal(
                            setup.input().mesh().sizeKey(),
                            "the mesh has " + elements + " elements, which is fewer than the " + ranks
                                    + " ranks. Use fewer ranks or a finer mesh.");
        }
        partition = new Partition(setup.mesh(), ranks);
        double longest =
                IntStream.range(0, ranks).mapToDouble(this::longestArray).max().orElseThrow();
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
        return setup.input()
                .refusal(
                        setup.input().mesh().sizeKey(),
                        "the mesh needs about " + size(totalBytes()) + " of memory for its " + setup.unknowns()
                                + " unknowns, and " + reason);
    }

    private double totalBytes() {
        return IntStream.range(0, partition.ranks()).mapToDouble(this::bytes).sum();
    }

    /** The longer of a vector of unknowns and a sampled vector field. */
    private double longestArray(int rank) {
        List<Block> blocks = partition.blocks(rank);
        return Math.max(
                setup.fields() * blocks.stream().mapToDouble(this::points).sum(),
                3 * blocks.stream().mapToDouble(this::samples).max().orElse(0));
    }

    private double points(Block block) {
        Patch patch = setup.mesh().patch(block.patch());
        Index functions = block.functions(patch);
        return (double) Index.of(d -> Math.min(functions.get(d), patch.axis(d).functions()))
                .volume();
    }

    /** The points of a block in a snapshot. */
    private double samples(Block block) {
        OutputSection output = setup.input().output();
        double samples = output.fields() ? 1 : 0;
        for (int d = 0; d < setup.mesh().dimension(); d++) {
            samples *= (double) block.extent().get(d) * output.samplesPerElement() + 1;
        }
        return samples;
    }

    /** The numbers that a periodic box's transforms and half-element samples take, and as many again in messages. */
    private double shellStatisticsPerPoint() {
        int dimension = setup.mesh().dimension();
        double numbers = (dimension + 1.0) * setup.fields() + (dimension + 2.0) * (1 << dimension);
        boolean gathered = setup.input().statistics().isPresent()
                && setup.mesh().boundaries().isEmpty();
        return gathered ? numbers * Math.min(2, partition.ranks()) : 0;
    }

    /** An estimate of the heap that a rank needs, in bytes. */
    public double bytes(int rank) {
        double bytes = OVERHEAD_BYTES;
        int fields = setup.fields();
        double forShellStatistics = shellStatisticsPerPoint();
        boolean averaged = setup.input()
                .sampling()
                .averages()
                .filter(Sampling.Averages::fields)
                .isPresent();
        for (Block block : partition.blocks(rank)) {
            Patch patch = setup.mesh().patch(block.patch());
            double couplings = 1;
            for (int d = 0; d < 3; d++) {
                couplings *=
                        Math.min(2 * patch.axis(d).degree() + 1, patch.axis(d).functions());
            }
            double perPoint = setup.strategy() != Strategy.SCHWARZ
                    ? 8.0 * fields * (VECTORS_FOURIER + 1.1 * fields * (2 * patch.highestDegree() + 1))
                    : 8.0 * fields * VECTORS_SCHWARZ
                            + (couplings * (patch.dimension() == 2 ? FILL_2D : COMPACT_3D)
                                            + Math.pow(COARSE_REACH, patch.dimension()))
                                    * (8.0 * fields * fields + 4);
            bytes += points(block) * (perPoint + 8 * forShellStatistics)
                    + 8 * samples(block) * (fields + DERIVED + (averaged ? AVERAGED : 0))
                    + 8 * keptFactors(block, patch)
                    // A checkpoint takes a second copy of what the quadrature points remember.
                    + 8 * 2 * gaussPoints(block) * setup.problem().memory().size();
        }
        return bytes + 8 * eigenvectors();
    }

    private double gaussPoints(Block block) {
        return (double) block.elements()
                * Math.pow(setup.mesh().quadraturePoints(), setup.mesh().dimension());
    }

    /** The numbers in the Kronecker preconditioner's dense matrices, which every rank holds whole. */
    private double eigenvectors() {
        return setup.strategy() != Strategy.KRONECKER
                ? 0
                : setup.mesh().patch(0).axes().stream()
                        .mapToDouble(axis -> DENSE_MATRICES * Math.pow(axis.functions(), 2))
                        .sum();
    }

    /** The numbers that the residual and the diagnostics keep for a curved block; an extrusion keeps one layer. */
    private double keptFactors(Block block, Patch patch) {
        double points = gaussPoints(block);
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
        var elements = IntStream.range(0, ranks).mapToLong(partition::elements).summaryStatistics();
        var bytes = IntStream.range(0, ranks).mapToDouble(this::bytes).summaryStatistics();
        return String.join(
                "\n",
                line("Case", "%s", setup.input().title()),
                line("Mesh", "%s", describe(mesh))
                        + (mesh.isBox()
                                ? ""
                                : "\n"
                                        + line(
                                                "Boundaries",
                                                "%s",
                                                String.join(
                                                        ", ", mesh.boundaries().keySet()))),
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
                        elements.getMin(),
                        elements.getMax(),
                        100 * ((double) elements.getMax() / elements.getAverage() - 1)),
                line(
                        "Solver",
                        "%s",
                        setup.strategy().description(setup.input().time().steady())),
                line("Kernels", "%s", setup.backend().description()),
                line("Memory", "about %s per rank, %s in all", size(bytes.getMax()), size(bytes.getSum())));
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
