package subscale.parallel.precondition.split;

import java.util.Arrays;
import java.util.Objects;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.kernel.FormKernel;
import subscale.core.kernel.LineKernel;
import subscale.core.kernel.LineMatrices;
import subscale.core.kernel.Region;
import subscale.core.solve.linear.Chebyshev;
import subscale.core.solve.linear.Vectors;
import subscale.parallel.operator.Domain;

/**
 * Inverts a Laplacian L on any mesh, without its matrix. M⁻¹L, with the mass matrix M, is close to D⁻¹L₁, where D is
 * the lumped mass and L₁ the {@link LowOrder} operator. So line solves with M and a {@link Multigrid} cycle on L₁ make
 * a preconditioner whose quality depends on the degree and the skewness, but not on the size or the stretching of the
 * mesh. A few {@link Chebyshev} steps do the rest.
 */
final class MultigridPressure implements PressureSolver {
    /** The share of an error that a solve may leave. */
    private static final double ERROR = 0.1;

    /** The levels, the mass matrix's lines, and the entries from which a rebuild makes them. */
    static final double BYTES_PER_POINT = 2500;

    private final Domain domain;
    private final Laplacian laplacian;
    private final FormKernel stiffness;
    private final FormKernel robin;
    private final LineKernel lines;
    private final LineSolver mass;
    private final double[] lumped;
    private final double[] load;
    private final double[] solution;
    private Inputs inputs = new Inputs();
    private @Nullable Chebyshev steps;

    /** Collective. */
    MultigridPressure(Domain flow, Laplacian laplacian) {
        this.laplacian = laplacian;
        domain = new Domain(flow.ranks(), flow.mesh(), 1, 0, flow.kernels().backend());
        stiffness = new FormKernel(domain.kernels(), domain.kernels().volume(), laplacian.stiffness());
        robin = new FormKernel(domain.kernels(), Region.surface(domain.space(), laplacian.open()), laplacian.robin());
        lines = new LineKernel(domain.kernels(), domain.kernels().volume(), laplacian.stiffness());
        mass = LineSolver.ofMass(new LineLayout(domain), laplacian.mass(), new int[0]);
        lumped = domain.integrals(0);
        load = domain.vectors().create();
        solution = domain.vectors().create();
    }

    @Override
    public void rebuild(double[] coefficient) {
        inputs = Laplacian.inputs(coefficient);
        LineMatrices matrices = new LineMatrices(domain.space());
        lines.addTo(matrices, inputs);
        Arrays.fill(solution, 1);
        Arrays.fill(load, 0);
        robin.addTo(load, inputs.with(Level.STATE, solution));
        domain.ghosts().accumulate(load);
        Multigrid cycle = new Multigrid(LowOrder.of(domain, matrices, load), laplacian.floats());
        double[] probe = domain.vectors().create();
        for (int point = 0; point < domain.space().points(); point++) {
            probe[point] = new SplittableRandom(domain.space().number(point)).nextDouble(-1, 1);
        }
        steps = new Chebyshev(
                domain.vectors(), this::multiply, (in, out) -> precondition(cycle, in, out), probe, ERROR);
    }

    private void multiply(double[] x, double[] product) {
        Arrays.fill(product, 0);
        inputs.with(Level.STATE, x);
        stiffness.addTo(product, inputs);
        robin.addTo(product, inputs);
        domain.ghosts().accumulate(product);
    }

    private void precondition(Multigrid cycle, double[] residual, double[] correction) {
        Vectors.copy(residual, correction);
        mass.solve(correction);
        // The line solves do not quite keep the sum, which a floating pressure needs to be zero.
        double mean = laplacian.floats() ? domain.mean(correction, 0) : 0;
        for (int point = 0; point < domain.space().ownedPoints(); point++) {
            correction[point] = (correction[point] - mean) * lumped[point];
        }
        cycle.solve(correction);
        domain.ghosts().update(correction);
    }

    @Override
    public void solve(double[] atPoints) {
        System.arraycopy(atPoints, 0, load, 0, atPoints.length);
        Objects.requireNonNull(steps).solve(load, solution);
        System.arraycopy(solution, 0, atPoints, 0, atPoints.length);
    }
}
