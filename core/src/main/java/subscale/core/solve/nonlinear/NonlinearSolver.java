package subscale.core.solve.nonlinear;

import java.util.Optional;
import java.util.function.Function;
import subscale.core.form.Inputs;
import subscale.core.solve.Phases;
import subscale.core.solve.linear.Preconditioner;
import subscale.core.solve.linear.Vectors;

/**
 * Solves a sequence of related nonlinear systems with one preconditioner, which it rebuilds once the iterations lost
 * to its age add up to the cost of a rebuild. The rule counts iterations, not seconds, so runs are repeatable.
 */
public final class NonlinearSolver implements StepSolver {
    /** The outcome of one solve; {@code reduction} is the final residual norm over the first. */
    public record Result(boolean converged, int iterations, int residuals, double reduction) {}

    /** The age, in rebuild costs, at which a rebuild is tried anyway, since it may beat the fewest iterations seen. */
    private static final int OLDEST = 10;

    private final Equations equations;
    private final Preconditioner preconditioner;
    private final Iteration iteration;
    private final Phases phases;
    private final double tolerance;
    private final int mostResiduals;
    private final double[] residual;
    private final double[] probe;
    private boolean stale = true;
    private boolean fresh;
    private int age;
    private int fewest;
    private int lost;
    private double noise;

    public NonlinearSolver(
            Equations equations,
            Preconditioner preconditioner,
            Iteration iteration,
            double tolerance,
            int mostResiduals,
            Phases phases) {
        this.phases = phases;
        this.equations = equations;
        this.preconditioner = preconditioner;
        this.iteration = iteration;
        this.tolerance = tolerance;
        this.mostResiduals = mostResiduals;
        residual = equations.vectors().create();
        probe = equations.vectors().create();
    }

    @Override
    public boolean wasFresh() {
        return fresh;
    }

    @Override
    public void discardPreconditioner() {
        stale = true;
        iteration.forget();
    }

    /** Goes on until the residual is {@code tolerance} times that of the unchanged fields, or at round-off level. */
    @Override
    public Result solve(Function<double[], Inputs> inputs, double[] x, Optional<double[]> guess) {
        fresh = stale;
        CountedProblem problem = new CountedProblem(equations, preconditioner, inputs, mostResiduals, phases);
        problem.residual(x, residual);
        double first = equations.vectors().norm(residual);
        if (first == 0 || !Double.isFinite(first)) {
            return new Result(first == 0, 0, problem.residuals(), first);
        }
        double norm = first;
        if (guess.isPresent()) {
            Vectors.copy(guess.get(), x);
            problem.residual(x, residual);
            norm = equations.vectors().norm(residual);
        }
        if (stale) {
            problem.rebuild(x);
            stale = false;
            age = 0;
            lost = 0;
            fewest = Integer.MAX_VALUE;
            noise = problem.noise(x, residual, probe);
        }
        problem.aimAt(Math.max(tolerance * first, noise));
        norm = iteration.solve(problem, x, residual, norm);
        if (norm > problem.target() && Double.isFinite(norm)) {
            // The iteration may have stalled at a round-off level that has risen with the solution.
            noise = problem.noise(x, residual, probe);
            problem.aimAt(Math.max(tolerance * first, noise));
        }
        if (problem.iterations() > 0) {
            fewest = Math.min(fewest, problem.iterations());
            // One iteration more than the fewest is ordinary scatter.
            lost += Math.max(0, problem.iterations() - fewest - 1);
            stale = lost > preconditioner.rebuildCost() || ++age > OLDEST * preconditioner.rebuildCost();
        }
        return new Result(norm <= problem.target(), problem.iterations(), problem.residuals(), norm / first);
    }
}
