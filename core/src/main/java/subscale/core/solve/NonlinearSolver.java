package subscale.core.solve;

import java.util.function.Function;
import subscale.core.form.Inputs;

/**
 * Solves a sequence of related nonlinear systems with one preconditioner, which it rebuilds once the iterations lost
 * to its age add up to the cost of a rebuild. The rule counts iterations, not seconds, so runs are repeatable.
 */
public final class NonlinearSolver {
    /** The outcome of one solve; {@code reduction} is the final residual norm over the first. */
    public record Result(boolean converged, int iterations, int residuals, double reduction) {}

    /** How many roundings of the unknowns a residual may be off by and still count as zero. */
    private static final double ROUND_OFF = 4 * Math.ulp(1.0);

    private static final double PROBE = 1e-8;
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

    /** Whether the latest solve started with a rebuild. */
    public boolean wasFresh() {
        return fresh;
    }

    /** Makes the next solve start with a rebuild. */
    public void discardPreconditioner() {
        stale = true;
    }

    /**
     * Improves x until its residual is {@code tolerance} times the first, or at round-off level.
     *
     * @param inputs gives the values at which the equations are evaluated for a given x
     */
    public Result solve(Function<double[], Inputs> inputs, double[] x) {
        fresh = stale;
        Counted problem = new Counted(inputs);
        problem.residual(x, residual);
        double first = equations.vectors().norm(residual);
        if (first == 0 || !Double.isFinite(first)) {
            return new Result(first == 0, 0, problem.residuals, first);
        }
        problem.reference = first;
        if (stale) {
            Phases.Phase outer = phases.enter(Phases.Phase.REBUILD);
            preconditioner.rebuild(inputs.apply(x));
            phases.enter(outer);
            stale = false;
            age = 0;
            lost = 0;
            fewest = Integer.MAX_VALUE;
            measureNoise(problem, x);
        }
        double norm = iteration.solve(problem, x, residual, first);
        if (norm > problem.target() && Double.isFinite(norm)) {
            // The iteration may have stalled at a round-off level that has risen with the solution.
            measureNoise(problem, x);
        }
        if (problem.iterations > 0) {
            fewest = Math.min(fewest, problem.iterations);
            // One iteration more than the fewest is ordinary scatter.
            lost += Math.max(0, problem.iterations - fewest - 1);
            stale = lost > preconditioner.rebuildCost() || ++age > OLDEST * preconditioner.rebuildCost();
        }
        return new Result(norm <= problem.target(), problem.iterations, problem.residuals, norm / first);
    }

    /** Finds how far the residual moves when x is rounded. Leaves the residual of x as the last one evaluated. */
    private void measureNoise(Counted problem, double[] x) {
        equations.scrambleSigns(x, probe);
        double[] moved = x.clone();
        Vectors.add(moved, PROBE, probe);
        problem.residual(moved, probe);
        problem.residual(x, residual);
        Vectors.add(probe, -1, residual);
        noise = ROUND_OFF / PROBE * equations.vectors().norm(probe);
    }

    private final class Counted implements Iteration.Problem {
        private final Function<double[], Inputs> inputs;
        private double reference;
        private int residuals;
        private int iterations;

        Counted(Function<double[], Inputs> inputs) {
            this.inputs = inputs;
        }

        @Override
        public void residual(double[] x, double[] r) {
            residuals++;
            Phases.Phase outer = phases.enter(Phases.Phase.RESIDUAL);
            equations.residual(inputs.apply(x), r);
            phases.enter(outer);
        }

        @Override
        public void precondition(double[] r, double[] correction) {
            iterations++;
            Phases.Phase outer = phases.enter(Phases.Phase.PRECONDITIONER);
            preconditioner.apply(r, correction);
            phases.enter(outer);
        }

        @Override
        public double target() {
            return Math.max(tolerance * reference, noise);
        }

        @Override
        public boolean mayContinue() {
            return residuals < mostResiduals;
        }
    }
}
