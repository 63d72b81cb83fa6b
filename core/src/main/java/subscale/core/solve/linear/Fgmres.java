package subscale.core.solve.linear;

import java.util.Arrays;
import java.util.function.BooleanSupplier;

/** One cycle of flexible GMRES (Saad 1993). Basis vectors are allocated when first needed, and then kept. */
public final class Fgmres {
    private final Vectors vectors;
    private final int dimension;
    private final double[][] basis;
    private final double[][] directions;
    private final double[][] hessenberg;
    private final double[] cosines;
    private final double[] sines;
    private final double[] rhs;

    /** The dimension is the most iterations in a cycle. */
    public Fgmres(Vectors vectors, int dimension) {
        this.vectors = vectors;
        this.dimension = dimension;
        basis = new double[dimension + 1][0];
        directions = new double[dimension][0];
        hessenberg = new double[dimension][dimension + 1];
        cosines = new double[dimension];
        sines = new double[dimension];
        rhs = new double[dimension + 1];
    }

    /** Sets x to an approximate solution of A x = b, and returns the norm of b − A x. */
    public double solve(
            VectorMap a, VectorMap preconditioner, double[] b, double[] x, double target, BooleanSupplier mayContinue) {
        rhs[0] = vectors.norm(b);
        Vectors.copy(b, allocated(basis, 0));
        double length = rhs[0];
        int k = 0;
        for (; k < dimension && Math.abs(rhs[k]) > target && mayContinue.getAsBoolean(); k++) {
            Vectors.scale(basis[k], 1 / length);
            preconditioner.apply(basis[k], allocated(directions, k));
            a.apply(directions[k], allocated(basis, k + 1));
            length = orthogonalise(k);
            rotate(k, length);
        }
        double remaining = Math.abs(rhs[k]);
        Arrays.fill(x, 0);
        for (int i = k - 1; i >= 0; i--) {
            rhs[i] /= hessenberg[i][i];
            for (int j = 0; j < i; j++) {
                rhs[j] -= hessenberg[i][j] * rhs[i];
            }
            Vectors.add(x, rhs[i], directions[i]);
        }
        return remaining;
    }

    private double[] allocated(double[][] set, int k) {
        if (set[k].length == 0) {
            set[k] = vectors.create();
        }
        return set[k];
    }

    /**
     * Classical Gram–Schmidt, which needs one reduction, repeated when cancellation has cost digits. Returns the
     * length of what is left of the new vector.
     */
    private double orthogonalise(int k) {
        double[] w = basis[k + 1];
        Arrays.fill(hessenberg[k], 0);
        double left = 0;
        for (int pass = 0; pass < 2; pass++) {
            double[] dots = vectors.dots(w, basis, k + 2);
            left = dots[k + 1];
            for (int j = 0; j <= k; j++) {
                hessenberg[k][j] += dots[j];
                Vectors.add(w, -dots[j], basis[j]);
                left -= dots[j] * dots[j];
            }
            if (left > 0.1 * dots[k + 1]) {
                break;
            }
        }
        return Math.sqrt(Math.max(0, left));
    }

    /** Givens rotations keep the least-squares problem triangular. */
    private void rotate(int k, double below) {
        double[] column = hessenberg[k];
        for (int j = 0; j < k; j++) {
            double upper = cosines[j] * column[j] + sines[j] * column[j + 1];
            column[j + 1] = cosines[j] * column[j + 1] - sines[j] * column[j];
            column[j] = upper;
        }
        double radius = Math.hypot(column[k], below);
        cosines[k] = column[k] / radius;
        sines[k] = below / radius;
        column[k] = radius;
        rhs[k + 1] = -sines[k] * rhs[k];
        rhs[k] *= cosines[k];
    }
}
