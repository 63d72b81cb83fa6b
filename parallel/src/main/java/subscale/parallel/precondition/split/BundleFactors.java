package subscale.parallel.precondition.split;

import java.util.Arrays;
import java.util.stream.IntStream;
import subscale.core.codegen.Backend;
import subscale.core.codegen.Contraction;
import subscale.core.codegen.RowLoop;
import subscale.core.solve.linear.BandedLanes;

/**
 * The factors of a bundle's line matrices A, for each field, with the ends Γ that lie on joints eliminated last:
 *
 * <pre>
 * eliminate:   x_I = A_II⁻¹ b_I      x_Γ = b_Γ − A_ΓI x_I
 * extend:      x_I −= A_II⁻¹ A_IΓ x_Γ
 * </pre>
 *
 * In between, the caller divides x_Γ by the Schur complement, summed over the patches.
 */
final class BundleFactors {
    /** An end's influence falls by about half in each row, and is not followed below this. */
    private static final double FAINT = 1e-4;

    private final Bundle bundle;
    private final int fields;
    private final int lanes;
    private final BandedLanes systems;
    /** −A_II⁻¹ A_IΓ for each joined end, laid out as a right-hand side, and the rows in which it matters. */
    private final double[][] extensions;

    private final int[][] reached;
    private final RowLoop addProduct;

    BundleFactors(Bundle bundle, int fields, Backend backend) {
        this.bundle = bundle;
        this.fields = fields;
        lanes = bundle.width() * fields;
        systems = new BandedLanes(bundle.rows(), lanes, bundle.reach(), backend);
        extensions = new double[bundle.joined().length][(bundle.rows() + 2 * bundle.reach()) * lanes];
        reached = new int[extensions.length][0];
        addProduct = new Contraction(1, 1, true, true, backend).loop();
    }

    private int inItems(int row) {
        return bundle.item(row, 0) * fields;
    }

    private int inExtension(int row) {
        return (bundle.reach() + row) * lanes;
    }

    /** Starts new matrices, with those of the identity in the rows whose scale is zero. */
    void begin(double[] scales) {
        systems.clear();
        Arrays.stream(extensions).forEach(extension -> Arrays.fill(extension, 0));
        for (int row = 0; row < bundle.rows(); row++) {
            int end = endAt(row);
            for (int lane = 0; lane < lanes; lane++) {
                double fixed = scales[inItems(row) + lane] == 0 ? 1 : 0;
                systems.add(row, row, lane, end >= 0 ? 1 : fixed);
                if (end >= 0) {
                    extensions[end][inExtension(row) + lane] = fixed;
                }
            }
        }
    }

    private int endAt(int row) {
        int end = bundle.joined().length - 1;
        while (end >= 0 && bundle.joined()[end] != row) {
            end--;
        }
        return end;
    }

    /** Adds the entries that stand {@code offset} functions from the diagonal, each times the scale of its row. */
    void add(int offset, double[] entries, double[] scales) {
        for (int function = 0; function < bundle.rows() && Math.abs(offset) <= bundle.degree(); function++) {
            int row = bundle.row(function);
            int column = bundle.row(function + offset);
            int end = endAt(column);
            for (int lane = 0, at = inItems(row); column >= 0 && lane < lanes; lane++, at++) {
                if (end >= 0) {
                    extensions[end][inExtension(row) + lane] += entries[at] * scales[at];
                } else {
                    systems.add(row, column, lane, entries[at] * scales[at]);
                }
            }
        }
    }

    /**
     * Factors the matrices, and multiplies the joined items of {@code pivots} by their Schur complements. What couples
     * the two ends of a line is added to those by its size, which errs on the stable side.
     */
    void factor(double[] pivots) {
        systems.factor();
        Arrays.stream(extensions).forEach(extension -> systems.solve(extension, inExtension(0)));
        for (int row : bundle.joined()) {
            for (int lane = 0; lane < lanes; lane++) {
                double complement = 0;
                for (double[] extension : extensions) {
                    complement += Math.abs(extension[inExtension(row) + lane]);
                    extension[inExtension(row) + lane] = 0;
                }
                pivots[inItems(row) + lane] *= complement;
            }
        }
        for (int end = 0; end < extensions.length; end++) {
            double[] extension = extensions[end];
            Arrays.setAll(extension, i -> Math.abs(extension[i]) < FAINT ? 0 : -extension[i]);
            reached[end] = IntStream.range(0, bundle.rows())
                    .filter(row -> Arrays.stream(extension, inExtension(row), inExtension(row + 1))
                            .anyMatch(entry -> entry != 0))
                    .toArray();
        }
    }

    void eliminate(double[] items) {
        systems.solve(items, inItems(0));
    }

    void extend(double[] items) {
        for (int end = 0; end < extensions.length; end++) {
            int from = inItems(bundle.joined()[end]);
            for (int row : reached[end]) {
                addProduct.run(
                        items, from, lanes, items, inItems(row), lanes, extensions[end], inExtension(row), lanes);
            }
        }
    }
}
