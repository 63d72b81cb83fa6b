package subscale.core.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import subscale.core.spline.Basis;
import subscale.core.spline.Rule;

/**
 * How Galerkin's method on an endless uniform mesh carries and damps the wave exp(iθx). The unit of length is the
 * spacing of the unknowns, so θ runs from 0 to π for every basis.
 *
 * <p>By Bloch's theorem the n unknowns of an element are those of the one before times exp(inθ), which reduces the
 * assembled matrices to n × n. Their n eigenvalues are the branches. A complex entry a + ib is held as the real block
 * [a −b; b a], so every eigenvalue appears twice.
 */
public final class Dispersion {
    private final Basis basis;
    private final Rule rule;
    private final int n;

    /** An eigenvector, a wave that it might stand for, and how much the two have in common. */
    private record Match(int mode, int wave, double overlap) {}

    /** Functions at the quadrature points times the roots of the weights, so that products are integrals. */
    private record Functions(DMatrixRMaj values, DMatrixRMaj slopes) {}

    public Dispersion(int degree, int continuity) {
        n = degree - continuity;
        basis = Basis.of(new double[] {0, n}, degree, continuity, true);
        // More than the matrices need, since the overlaps with waves are not polynomial.
        rule = Rule.gauss(2 * degree + 4);
    }

    /** Which branch θ lies on: 0 is the acoustic one, and the others are optical. */
    private int branch(double theta) {
        return Math.max(0, Math.min(n, (int) Math.ceil(n * theta / Math.PI - 1e-12)) - 1);
    }

    /** The decay rate in ∂t φ = ∂x² φ over the exact one, θ². */
    public double decayRate(double theta) {
        // The squares are the eigenvalues of the stiffness matrix; forming that would lose the digits of long waves.
        double[] roots = SingularOps_DDRM.singularValues(orthonormal(theta).slopes());
        return Math.pow(roots[2 * (n - 1 - branch(theta))] / theta, 2);
    }

    /** The phase speed in ∂t φ + ∂x φ = 0, of which the exact value is 1. */
    public double phaseSpeed(double theta) {
        Functions functions = orthonormal(theta);
        DMatrixRMaj minusI = complex(rule.size(), rule.size());
        IntStream.range(0, rule.size()).forEach(q -> add(minusI, q, q, 1, -Math.PI / 2));
        DMatrixRMaj advection = CommonOps_DDRM.multTransA(functions.values(), times(minusI, functions.slopes()), null);
        var eigen = DecompositionFactory_DDRM.eig(2 * n, true, true);
        if (!eigen.decompose(advection)) {
            throw new IllegalStateException("no eigenvalues at θ = " + theta);
        }
        int[] rising = IntStream.range(0, 2 * n)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> eigen.getEigenvalue(i).real))
                .mapToInt(i -> i)
                .toArray();
        List<DMatrixRMaj> modes = IntStream.range(0, n)
                .mapToObj(i -> times(functions.values(), eigen.getEigenVector(rising[2 * i])))
                .toList();
        return eigen.getEigenvalue(rising[2 * modeOf(theta, modes)]).real / theta;
    }

    /** The least θ at which a ratio is further than the tolerance from 1, or π. */
    public static double resolvedUpTo(DoubleUnaryOperator ratio, double tolerance) {
        double step = Math.PI / 128;
        double good = 0;
        while (step > 1e-7) {
            if (good + step <= Math.PI && Math.abs(ratio.applyAsDouble(good + step) - 1) <= tolerance) {
                good += step;
            } else {
                step /= 2;
            }
        }
        return good;
    }

    /** The power of θ with which the error of a ratio falls, at the longest waves where it is clear of round-off. */
    public static double order(DoubleUnaryOperator ratio) {
        double theta = resolvedUpTo(ratio, 1e-10);
        return Math.log((ratio.applyAsDouble(0.9 * theta) - 1) / (ratio.applyAsDouble(theta) - 1)) / Math.log(0.9);
    }

    /**
     * The n waves θ + 2πm/n share these modes. Frequencies rise and fall with θ, so their order does not tell which is
     * which: modes and waves are paired off, the most alike first.
     */
    private int modeOf(double theta, List<DMatrixRMaj> modes) {
        List<Match> matches = new ArrayList<>();
        for (int m = 0; m < n; m++) {
            double k = m == 0 ? theta : Math.IEEEremainder(theta + 2 * Math.PI * m / n, 2 * Math.PI);
            DMatrixRMaj conjugate = complex(1, rule.size());
            for (int q = 0; q < rule.size(); q++) {
                add(conjugate, 0, q, Math.sqrt(rule.weight(q, n)), -k * basis.position(0, rule.point(q)));
            }
            for (int mode = 0; mode < n; mode++) {
                matches.add(new Match(mode, m, NormOps_DDRM.normF(times(conjugate, modes.get(mode)))));
            }
        }
        matches.sort(Comparator.comparingDouble(Match::overlap).reversed());
        while (matches.get(0).wave() != 0) {
            Match best = matches.get(0);
            matches.removeIf(match -> match.mode() == best.mode() || match.wave() == best.wave());
        }
        return matches.get(0).mode();
    }

    /** The Bloch functions on one element, combined so that their mass matrix is the identity. */
    private Functions orthonormal(double theta) {
        DMatrixRMaj values = bloch(theta, 0);
        var mass = DecompositionFactory_DDRM.chol(2 * n, false);
        DMatrixRMaj inverse = complex(n, n);
        if (!mass.decompose(CommonOps_DDRM.multTransA(values, values, null))
                || !CommonOps_DDRM.invert(mass.getT(inverse))) {
            throw new IllegalStateException("the mass matrix is singular at θ = " + theta);
        }
        return new Functions(times(values, inverse), times(bloch(theta, 1), inverse));
    }

    private DMatrixRMaj bloch(double theta, int derivative) {
        DMatrixRMaj table = complex(rule.size(), n);
        for (int q = 0; q < rule.size(); q++) {
            double[] functions = basis.evaluate(0, basis.position(0, rule.point(q)), derivative);
            for (int a = 0; a < functions.length; a++) {
                int unknown = basis.wrap(a);
                add(table, q, unknown, Math.sqrt(rule.weight(q, n)) * functions[a], theta * (a - unknown));
            }
        }
        return table;
    }

    private static DMatrixRMaj complex(int rows, int columns) {
        return new DMatrixRMaj(2 * rows, 2 * columns);
    }

    private static void add(DMatrixRMaj matrix, int row, int column, double size, double angle) {
        matrix.add(2 * row, 2 * column, size * Math.cos(angle));
        matrix.add(2 * row, 2 * column + 1, -size * Math.sin(angle));
        matrix.add(2 * row + 1, 2 * column, size * Math.sin(angle));
        matrix.add(2 * row + 1, 2 * column + 1, size * Math.cos(angle));
    }

    private static DMatrixRMaj times(DMatrixRMaj left, DMatrixRMaj right) {
        return CommonOps_DDRM.mult(left, right, null);
    }
}
