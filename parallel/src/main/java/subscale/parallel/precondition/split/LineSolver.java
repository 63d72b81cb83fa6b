package subscale.parallel.precondition.split;

import java.util.Arrays;
import subscale.core.algebra.Expr;
import subscale.core.form.Inputs;
import subscale.core.kernel.Kernels;
import subscale.core.kernel.LineKernel;
import subscale.core.kernel.LineMatrices;
import subscale.parallel.operator.Domain;

/**
 * Inverts D A_z A_x A_y for each field by itself, where A_d = D⁻¹ T_d is banded along the lines of direction d.
 *
 * <p>Lines end at the joints, since those of different directions meet there wherever three or five patches share an
 * edge. Each patch eliminates its interior in all directions; the shared points are then solved with the pivots of all
 * their patches, and their values are extended back. That is exact for a product of one-dimensional matrices, and does
 * not depend on the ranks. Methods are collective.
 */
final class LineSolver {
    private final LineLayout layout;
    private final Domain domain;
    private final int fields;
    private final boolean joined;
    private final BundleFactors[][] factors;
    /** 1/D at the owned entries, and zero at the fixed ones. */
    private final double[] overLumped;
    /** For the entries of each shared item, its patch's D over the sum of D times the pivots. */
    private final double[] jointShares;

    private final double[] free;

    LineSolver(LineLayout layout, int[] fixed) {
        this.layout = layout;
        domain = layout.domain();
        fields = domain.space().fields();
        joined = !domain.mesh().joints().isEmpty();
        factors = new BundleFactors[layout.stages()][];
        Arrays.setAll(factors, s -> layout.lines(s).bundles().stream()
                .map(bundle ->
                        new BundleFactors(bundle, fields, domain.kernels().backend()))
                .toArray(BundleFactors[]::new));
        overLumped = new double[domain.vectors().owned()];
        jointShares = new double[layout.onJoints().length * fields];
        free = new double[domain.space().entries()];
        Arrays.fill(free, 1);
        for (int entry : fixed) {
            free[entry] = 0;
        }
    }

    /** The solver of a form that depends on the geometry alone. */
    static LineSolver ofMass(LineLayout layout, Expr mass, int[] fixed) {
        Kernels kernels = layout.domain().kernels();
        LineMatrices matrices = new LineMatrices(kernels.space());
        new LineKernel(kernels, kernels.volume(), mass).addTo(matrices, new Inputs());
        LineSolver solver = new LineSolver(layout, fixed);
        solver.factor(matrices);
        return solver;
    }

    void factor(LineMatrices matrices) {
        double[] mask = free;
        double[] pivots = new double[free.length];
        Arrays.fill(pivots, 1);
        double[] lumped = {};
        for (int s = 0; s < layout.stages(); s++) {
            mask = moved(mask, s);
            pivots = moved(pivots, s);
            lumped = layout.lines(s).gather(matrices.lumped());
            double[] scales = new double[lumped.length];
            for (int i = 0; i < scales.length; i++) {
                scales[i] = mask[i] == 0 ? 0 : 1 / lumped[i];
            }
            factor(s, matrices, scales, pivots);
            if (s == 0) {
                Arrays.fill(overLumped, 0);
                layout.routeTo(0).addBackward(lumped, overLumped);
                Arrays.setAll(overLumped, i -> free[i] / overLumped[i]);
            }
        }
        for (int i = 0; i < pivots.length; i++) {
            pivots[i] *= lumped[i];
        }
        layout.turnDiagonalsBack(pivots);
        layout.sumOnJoints(pivots);
        for (int i = 0; i < jointShares.length; i++) {
            int entry = layout.onJoints()[i / fields] * fields + i % fields;
            jointShares[i] = lumped[entry] / pivots[entry];
        }
    }

    private double[] moved(double[] before, int stage) {
        double[] after = new double[layout.lines(stage).values().length];
        layout.routeTo(stage).forward(before, after);
        return after;
    }

    private void factor(int stage, LineMatrices matrices, double[] scales, double[] pivots) {
        Lines lines = layout.lines(stage);
        Arrays.fill(lines.values(), 0);
        for (BundleFactors bundle : factors[stage]) {
            bundle.begin(scales);
        }
        for (int offset = -matrices.reach(); offset <= matrices.reach(); offset++) {
            double[] entries = lines.gather(matrices.diagonal(lines.direction(), offset));
            for (BundleFactors bundle : factors[stage]) {
                bundle.add(offset, entries, scales);
            }
        }
        for (BundleFactors bundle : factors[stage]) {
            bundle.factor(pivots);
        }
    }

    /** Replaces a right-hand side by the solution, which has current ghosts and is zero in the fixed entries. */
    void solve(double[] vector) {
        multiply(vector, overLumped);
        double[] items = vector;
        for (int s = 0; s < factors.length; s++) {
            layout.routeTo(s).forward(items, layout.lines(s).values());
            items = layout.lines(s).values();
            if (s == 0) {
                layout.turnFirst(items);
            }
            for (BundleFactors bundle : factors[s]) {
                bundle.eliminate(items);
            }
        }
        if (joined) {
            solveJoints(items);
        }
        for (int s = factors.length - 1; s >= layout.exit(); s--) {
            items = layout.lines(s).values();
            for (BundleFactors bundle : factors[s]) {
                bundle.extend(items);
            }
            if (s > layout.exit()) {
                layout.routeTo(s).backward(items, layout.lines(s - 1).values());
            }
        }
        layout.toPoints(items, vector);
    }

    private void solveJoints(double[] items) {
        int[] shared = layout.onJoints();
        layout.turnLastBack(items);
        for (int i = 0; i < shared.length; i++) {
            for (int f = 0; f < fields; f++) {
                items[shared[i] * fields + f] *= jointShares[i * fields + f];
            }
        }
        layout.sumOnJoints(items);
        layout.turnLast(items);
    }

    private static void multiply(double[] vector, double[] factors) {
        for (int i = 0; i < factors.length; i++) {
            vector[i] *= factors[i];
        }
    }
}
