package subscale.launcher.setup;

import java.util.Locale;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.space.Block;
import subscale.core.space.Index;
import subscale.core.spline.Basis;
import subscale.parallel.partition.Partition;
import subscale.parallel.precondition.Strategy;

/** What a run will be on a number of ranks. It is worked out without allocating any field. */
public final class Plan {
    /** Vectors that a rank holds at most: the stepper's and observers', and those of the iteration. */
    private static final int VECTORS_FOURIER = 42;

    private static final int VECTORS_SCHWARZ = 140;
    /** How much the fill of ILU adds to a two-dimensional matrix. */
    private static final double FILL_2D = 3.5;
    /** Compiled code, tiles and buffers. */
    private static final double OVERHEAD_BYTES = 8e6;

    private final Setup setup;
    private final Partition partition;

    public Plan(Setup setup, int ranks) {
        this.setup = setup;
        long elements = setup.mesh().elements();
        if (ranks > elements) {
            throw setup.input()
                    .refusal(
                            "mesh.elements",
                            "the mesh has " + elements + " elements, which is fewer than the " + ranks
                                    + " ranks. Use fewer ranks or a finer mesh.");
        }
        partition = new Partition(setup.mesh(), ranks);
    }

    /** An estimate of the heap that a rank needs, in bytes. */
    public double bytes(int rank) {
        double bytes = OVERHEAD_BYTES;
        int fields = setup.fields();
        for (Block block : partition.blocks(rank)) {
            Patch patch = setup.mesh().patch(block.patch());
            Index functions = block.functions(patch);
            double points = 1;
            double couplings = 1;
            for (int d = 0; d < 3; d++) {
                points *= Math.min(functions.get(d), patch.axis(d).functions());
                couplings *=
                        Math.min(2 * patch.axis(d).degree() + 1, patch.axis(d).functions());
            }
            double perPoint = setup.strategy() == Strategy.FOURIER
                    ? 8.0 * fields * (VECTORS_FOURIER + 1.1 * fields * (2 * patch.highestDegree() + 1))
                    : 8.0 * fields * VECTORS_SCHWARZ
                            + couplings * (patch.dimension() == 2 ? FILL_2D : 1) * (8.0 * fields * fields + 4);
            bytes += points * perPoint;
        }
        return bytes;
    }

    /** The header of a run, and the answer of {@code check}. */
    public String describe() {
        Mesh mesh = setup.mesh();
        int ranks = partition.ranks();
        var elements = IntStream.range(0, ranks).mapToLong(partition::elements).summaryStatistics();
        var bytes = IntStream.range(0, ranks).mapToDouble(this::bytes).summaryStatistics();
        return String.join(
                "\n",
                line("Case", "%s", setup.input().title()),
                line(
                        "Mesh",
                        "%s elements of degree %s",
                        byDirection(Basis::elements, " x "),
                        byDirection(Basis::degree, ", ")),
                line("Unknowns", "%d (%d control points)", setup.unknowns(), mesh.controlPoints()),
                line(
                        "Partition",
                        "%d rank%s with %d to %d elements, imbalance %.1f %%",
                        ranks,
                        ranks == 1 ? "" : "s",
                        elements.getMin(),
                        elements.getMax(),
                        100 * ((double) elements.getMax() / elements.getAverage() - 1)),
                line("Solver", "%s", setup.strategy().description()),
                line("Kernels", "%s", setup.backend().description()),
                line("Memory", "about %s per rank, %s in all", size(bytes.getMax()), size(bytes.getSum())));
    }

    public static String size(double bytes) {
        return bytes < 1e9
                ? String.format(Locale.ROOT, "%.0f MB", bytes / 1e6)
                : String.format(Locale.ROOT, "%.1f GB", bytes / 1e9);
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
