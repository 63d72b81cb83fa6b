package subscale.parallel.precondition.split;

import java.util.List;
import java.util.Optional;
import subscale.core.algebra.Derivatives;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Mat;
import subscale.core.algebra.Vec;
import subscale.core.form.Derivative;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.Problem;
import subscale.core.form.Slot;
import subscale.core.kernel.FormKernel;
import subscale.core.solve.linear.Vectors;
import subscale.parallel.operator.Domain;

/**
 * The terms that make inertial and gravity waves, at each control point. They couple the fields, so line solves leave
 * them out, and a single correction without them would feed the waves. With ω = 2Ω, the buoyancy b, and the slope G of
 * the scalar, they turn the mass of a step into (I − τ_M C)(I + θC), where the first factor comes from u′:
 *
 * <pre>
 * C (u, φ) = (ω×u − bφ, G·u)      without b in the first factor
 * </pre>
 */
final class WaveCoupling {
    /** An unstable stratification would make I + θC singular. */
    private static final double LEAST_PIVOT = 0.5;

    private final int fields;
    private final int dimension;
    private final boolean buoyant;

    /** ω, b and G. */
    private final List<NodalAverages> averages;

    private final double[] omega = new double[3];
    private final double[] b = new double[3];
    private final double[] slope = new double[3];
    private final double[] u = new double[3];

    private WaveCoupling(Domain domain, List<Vec> vectors, boolean buoyant) {
        fields = domain.space().fields();
        dimension = domain.mesh().dimension();
        this.buoyant = buoyant;
        averages = vectors.stream()
                .map(vector -> new NodalAverages(
                        domain,
                        form -> new FormKernel(
                                domain.kernels().plain(), domain.kernels().volume(), form),
                        vector.entries()))
                .toList();
    }

    /** Empty for a flow without such waves. Collective. */
    static Optional<WaveCoupling> of(Domain domain, Problem problem) {
        List<Expr> equations = problem.pointwise();
        if (equations.isEmpty() || !problem.uses(Level.RATE)) {
            return Optional.empty();
        }
        int n = domain.mesh().dimension();
        int scalar = n + 1;
        Mat c = Mat.of(3, (i, j) -> i < n && j < n ? withoutSlopes(byField(equations.get(i), j)) : Expr.ZERO);
        Vec omega = Vec.of(3, i -> c.get((i + 2) % 3, (i + 1) % 3)
                .minus(c.get((i + 1) % 3, (i + 2) % 3))
                .times(0.5));
        Vec b = Vec.of(3, i -> i < n ? byField(equations.get(i), scalar).negate() : Expr.ZERO);
        if (b.dot(b).is(0)) {
            return omega.dot(omega).is(0)
                    ? Optional.empty()
                    : Optional.of(new WaveCoupling(domain, List.of(omega), false));
        }
        Vec slope = Vec.of(3, j -> j < n ? byField(equations.get(scalar), j) : Expr.ZERO);
        return Optional.of(new WaveCoupling(domain, List.of(omega, b, slope), true));
    }

    private static Expr byField(Expr equation, int field) {
        return Derivatives.partial(equation, new Slot(Level.STATE, field, Derivative.VALUE));
    }

    private static Expr withoutSlopes(Expr e) {
        return e.substitute(
                symbol -> symbol instanceof Slot slot && !slot.derivative().equals(Derivative.VALUE)
                        ? Expr.ZERO
                        : Expr.of(symbol));
    }

    /** Collective. */
    void update(Inputs inputs) {
        averages.forEach(some -> some.update(inputs));
    }

    /** Takes out of a line solve's result the diagonal that these terms gave its matrix. */
    void undoDiagonal(double[] v, int point, double tau, double theta) {
        read(point);
        for (int i = 0; i < dimension; i++) {
            v[point * fields + i] *= 1 + tau * theta * (dot(omega, omega) - omega[i] * omega[i]);
        }
    }

    /** Applies (I − τ_M C)⁻¹. */
    void solveFine(double[] v, int point, double tau) {
        read(point);
        take(v, point);
        turnBack(u, -tau);
        System.arraycopy(u, 0, v, point * fields, dimension);
        if (buoyant) {
            v[point * fields + dimension + 1] += tau * dot(slope, u);
        }
    }

    /** Applies (I + θC)⁻¹. */
    void solveLarge(double[] v, int point, double theta) {
        read(point);
        take(v, point);
        turnBack(u, theta);
        if (buoyant) {
            int at = point * fields + dimension + 1;
            turnBack(b, theta);
            v[at] = (v[at] - theta * dot(slope, u)) / Math.max(LEAST_PIVOT, 1 + theta * theta * dot(slope, b));
            Vectors.add(u, theta * v[at], b);
        }
        System.arraycopy(u, 0, v, point * fields, dimension);
    }

    private void read(int point) {
        System.arraycopy(averages.get(0).values(), point * fields, omega, 0, 3);
        if (buoyant) {
            System.arraycopy(averages.get(1).values(), point * fields, b, 0, 3);
            System.arraycopy(averages.get(2).values(), point * fields, slope, 0, 3);
        }
    }

    private void take(double[] v, int point) {
        u[2] = 0;
        System.arraycopy(v, point * fields, u, 0, dimension);
    }

    /** Replaces x by the y with y + c ω×y = x. */
    private void turnBack(double[] x, double c) {
        double along = c * c * dot(omega, x);
        double scale = 1 / (1 + c * c * dot(omega, omega));
        double x0 = x[0];
        double x1 = x[1];
        x[0] = scale * (x0 - c * (omega[1] * x[2] - omega[2] * x1) + along * omega[0]);
        x[1] = scale * (x1 - c * (omega[2] * x0 - omega[0] * x[2]) + along * omega[1]);
        x[2] = scale * (x[2] - c * (omega[0] * x1 - omega[1] * x0) + along * omega[2]);
    }

    private static double dot(double[] x, double[] y) {
        return x[0] * y[0] + x[1] * y[1] + x[2] * y[2];
    }
}
