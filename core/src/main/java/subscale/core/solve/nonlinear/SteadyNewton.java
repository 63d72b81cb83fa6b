package subscale.core.solve.nonlinear;

import java.util.Arrays;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.solve.Phases;
import subscale.core.solve.linear.Preconditioner;
import subscale.core.solve.linear.Vectors;

/**
 * Finds a steady solution by inexact Newton with pseudo-time continuation. An iteration is one Newton step, with a line
 * search, on a backward Euler step of length 1/σ:
 *
 * <pre>
 * G(x) = σ M (x − x_k) + R(x) = 0
 * </pre>
 *
 * σ starts at zero, so mild problems get plain Newton. It is raised when the line search has to shorten a step, and
 * lowered the faster the more linear G turns out to be. R itself may rise on the way, as it does in a real start-up.
 *
 * <p>Terms that are taken at x_k make this a fixed-point iteration, which can cycle, so it is then accelerated.
 */
public final class SteadyNewton {
    /**
     * All that an iteration passes on to the next, besides the fields.
     *
     * @param first the norm of R at the start
     * @param norm the norm of R now
     * @param noise the norm that rounding the unknowns could cause
     * @param rate σ
     * @param forcing the relative tolerance of the next linear solve
     */
    public record Progress(double first, double norm, double noise, double rate, double forcing) {
        public double reduction() {
            return norm == 0 ? 0 : norm / first;
        }
    }

    /** What an iteration led to, and the work it took. {@code length} is the share of the step taken; 0 if none. */
    public record Outcome(Progress progress, double length, int iterations, int residuals) {}

    private static final double LOOSEST_FORCING = 0.03;
    /** The reduction of G by a full step at which σ stays as it is. */
    private static final double NEUTRAL = 0.9;

    private static final double FASTEST_FALL = 0.1;

    /** A step that used up its linear iterations has failed if it leaves this share of G. */
    private static final double UNSOLVED = 0.3;
    /** The relative change of the fields after which the preconditioner is rebuilt, however well it has served. */
    private static final double DRIFT = 0.25;
    /** The least σ in the preconditioner, over the rate of the fastest modes. A periodic box is singular without. */
    private static final double LEAST_RATE = 1e-7;

    private static final double PROBE = 1e-6;

    /** A norm that changes by more than this share between iterations has other weights. */
    private static final double REWEIGHED = 1e-6;
    /** Round-off grows with the fields. It may excuse this share of the first residual, or a runaway would pass. */
    private static final double MOST_NOISE = 1e-5;

    private final Equations equations;
    private final Vectors vectors;
    private final Preconditioner preconditioner;
    private final NewtonKrylov newton;
    private final double tolerance;
    private final int mostResiduals;
    private final Phases phases;
    private final double[] anchor;
    private final double[] rates;
    private final RecentIterates recent;
    private final boolean lags;
    private final double[] residual;
    private final double[] work;
    private final Inputs inputs;
    private double rate;
    private double lastUnit = 1;
    private double drift = Double.POSITIVE_INFINITY;
    /** The linear iterations since the latest rebuild. */
    private int served;

    /**
     * The equations must take their rates through a mass term alone. {@code lags} tells whether they use {@link
     * Level#LAGGED}.
     */
    public SteadyNewton(
            Equations equations,
            boolean lags,
            Preconditioner preconditioner,
            double tolerance,
            int mostResiduals,
            Phases phases) {
        this.equations = equations;
        this.lags = lags;
        this.preconditioner = preconditioner;
        this.tolerance = tolerance;
        this.mostResiduals = mostResiduals;
        this.phases = phases;
        vectors = equations.vectors();
        newton = new NewtonKrylov(vectors);
        anchor = vectors.create();
        rates = vectors.create();
        recent = new RecentIterates(vectors);
        residual = vectors.create();
        work = vectors.create();
        inputs = new Inputs().with(Level.RATE, rates).with(Level.LAGGED, anchor);
    }

    /** Measures the first residual. */
    public Outcome start(double[] x) {
        CountedProblem problem = problem();
        double norm = settle(problem, x);
        return new Outcome(
                new Progress(norm, norm, problem.noise(x, residual, work), 0, LOOSEST_FORCING),
                0,
                0,
                problem.residuals());
    }

    /** The norm of R, with the weights that these fields give the equations. */
    public double norm(double[] x) {
        return settle(problem(), x);
    }

    public boolean hasConverged(Progress progress) {
        return Double.isFinite(progress.norm()) && progress.norm() <= target(progress);
    }

    private double target(Progress progress) {
        return Math.max(tolerance * progress.first(), progress.noise());
    }

    /** The values at which the latest residual was evaluated: those of the latest iterate, with no rates. */
    public Inputs stage() {
        return inputs;
    }

    /** Improves x in place. A step that does not lower G is not taken. */
    public Outcome iterate(double[] x, Progress from) {
        CountedProblem problem = problem();
        double norm = settle(problem, x);
        // The weights of the equations follow the fields, and the progress stays in the units of the first ones.
        double unit = norm > 0 ? norm / from.norm() : 1;
        problem.aimAt(unit * target(from));
        if (lags && Math.abs(unit / lastUnit - 1) > REWEIGHED) {
            recent.restart(x, residual, norm);
        }
        lastUnit = unit;
        if (!(drift < DRIFT) || served > preconditioner.rebuildCost()) {
            rate = Math.max(from.rate(), LEAST_RATE * fastestRate(problem, x));
            problem.rebuild(x);
            drift = 0;
            served = 0;
        }
        rate = from.rate();
        NewtonKrylov.Search search = newton.iterate(problem, x, residual, norm, from.forcing());
        double gain = search.norm() / norm;
        boolean taken = gain < 1;
        Vectors.combine(work, x, -1, anchor);
        double change = problem.relative(work) / Math.min(1, problem.relative(x));
        double next = taken && search.length() == 1
                ? rate * Math.max(FASTEST_FALL, gain / NEUTRAL)
                : raisedRate(problem, search.length(), norm);
        // A linear solve that fails needs a safer preconditioner, or else a shorter step.
        if (problem.iterations() >= NewtonKrylov.KRYLOV_DIMENSION && gain > UNSOLVED && !preconditioner.retreat()) {
            next = Math.max(next, raisedRate(problem, FASTEST_FALL, norm));
        }
        if (!taken) {
            Vectors.copy(anchor, x);
        }
        drift += taken ? change : Double.POSITIVE_INFINITY;
        served += problem.iterations();
        double after = settle(problem, x);
        if (lags && taken && search.length() == 1) {
            after = accelerate(problem, x, after);
        } else if (lags) {
            recent.restart(x, residual, after);
        }
        Progress progress = new Progress(
                from.first(),
                after / unit,
                Math.min(problem.noise(x, residual, work) / unit, Math.max(from.noise(), MOST_NOISE * from.first())),
                next * Math.min(1, after / norm),
                Math.min(LOOSEST_FORCING, NewtonKrylov.forcing(after / norm)));
        return new Outcome(progress, taken ? search.length() : 0, problem.iterations(), problem.residuals());
    }

    /** Replaces x by Anderson's mix of the recent iterates if that is better, and returns the norm of R. */
    private double accelerate(CountedProblem problem, double[] x, double norm) {
        recent.add(x, residual);
        Vectors.copy(x, work);
        recent.mix(x, residual);
        double mixed = settle(problem, x);
        if (mixed < norm) {
            return mixed;
        }
        Vectors.copy(work, x);
        return settle(problem, x);
    }

    private CountedProblem problem() {
        return new CountedProblem(equations, preconditioner, this::at, mostResiduals, phases);
    }

    private Inputs at(double[] x) {
        for (int i = 0; i < x.length; i++) {
            rates[i] = rate * (x[i] - anchor[i]);
        }
        return inputs.with(Level.STATE, x).with(Level.END, x).stepping(Double.POSITIVE_INFINITY, 1, rate);
    }

    /** Makes x the start of the next pseudo-time step, and returns the norm of R there. */
    private double settle(CountedProblem problem, double[] x) {
        Vectors.copy(x, anchor);
        rate = 0;
        problem.residual(x, residual);
        return vectors.norm(residual);
    }

    /**
     * The σ at which the mass term of the shortened step in {@link #work} would balance the residual. So the first
     * pseudo-time step needs no scale from the user.
     */
    private double raisedRate(CountedProblem problem, double length, double norm) {
        if (rate > 0) {
            return rate / Math.sqrt(length);
        }
        double matching = (1 - length) * norm / vectors.norm(mass(problem, anchor, work));
        return Double.isFinite(matching) ? matching : 0;
    }

    /** The Rayleigh quotient of the tangent for a rough vector. {@link #residual} must be that of x. */
    private double fastestRate(CountedProblem problem, double[] x) {
        boolean[] evolving = equations.evolving();
        double[] rough = vectors.create();
        Arrays.setAll(
                work,
                i -> i < vectors.local() && evolving[i % evolving.length]
                        ? PROBE * problem.scales().size(i)
                        : 0);
        equations.scrambleSigns(work, rough);

        double[] moved = x.clone();
        Vectors.add(moved, 1, rough);
        problem.residual(moved, work);
        Vectors.add(work, -1, residual);
        double quotient = Math.abs(vectors.dot(rough, work) / vectors.dot(rough, mass(problem, x, rough)));
        return Double.isFinite(quotient) ? quotient : 0;
    }

    /** M v, as the change of the residual at x with a rate v. */
    private double[] mass(CountedProblem problem, double[] x, double[] v) {
        double[] without = vectors.create();
        problem.residual(x, without);
        double[] product = vectors.create();
        Vectors.copy(v, rates);
        equations.residual(inputs, product);
        problem.scales().weigh(product, 1);
        Vectors.add(product, -1, without);
        return product;
    }
}
