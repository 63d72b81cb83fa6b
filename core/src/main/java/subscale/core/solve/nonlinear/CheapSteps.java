package subscale.core.solve.nonlinear;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Symbol;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.Parameter;
import subscale.core.solve.Phases;
import subscale.core.solve.linear.Preconditioner;
import subscale.core.solve.linear.Vectors;

/**
 * Takes a step with an extrapolated guess and as few corrections as a guard allows, usually one. The residual that they
 * leave is not evaluated. A step that a few corrections do not settle is solved to convergence from the unchanged
 * fields, and so are the first two.
 *
 * <p>The result depends on the preconditioner, so checkpoints keep the state at which that was built.
 */
public final class CheapSteps implements StepSolver {
    /** The vectors of unknowns that it keeps, besides those of Anderson's mix. */
    public static final int VECTORS = 10;

    private static final int MOST_CORRECTIONS = 10;

    /** The age, in rebuild costs, at which the preconditioner is rebuilt however well it serves. */
    private static final int OLDEST = 20;

    /** The steps in the running mean of the corrections. One lucky step is no measure of a fresh preconditioner. */
    private static final int MEAN_OVER = 6;

    private static final String USUAL = "usual_corrections";
    private static final String PART = "cheap_steps";
    private static final List<Symbol> SCALARS = List.of(
            Coordinate.T,
            Parameter.STEP,
            Parameter.RATE_SHARE,
            Parameter.DT,
            Parameter.STATE_GAIN,
            Parameter.RATE_GAIN);

    private final Equations equations;
    private final Preconditioner preconditioner;
    private final StepSolver converging;
    private final CorrectionGuard guard;
    private final Phases phases;
    private final Extrapolation extrapolation;
    private final RecentIterates recent;
    private final double[] unchanged;
    private final double[] residual;
    private final double[] correction;

    /** Where the preconditioner was linearised. */
    private final double[] builtState;

    private final double[] builtRates;
    private double[] builtScalars = new double[SCALARS.size()];

    private boolean stale = true;
    private boolean built;
    private int age;

    /** The corrections per step: a running mean, its least since the rebuild, and the sum of what exceeded that. */
    private double usual;

    private double fewest;
    private double lost;

    /**
     * {@code converging} uses the same preconditioner. {@code cornerRates} has for each local point the rate of the
     * diffusion which that preconditioner misjudges, or is empty.
     */
    public CheapSteps(
            Equations equations,
            Preconditioner preconditioner,
            StepSolver converging,
            CorrectionGuard guard,
            double[] cornerRates,
            Phases phases) {
        this.equations = equations;
        this.preconditioner = preconditioner;
        this.converging = converging;
        this.guard = guard;
        this.phases = phases;
        Vectors vectors = equations.vectors();
        extrapolation = new Extrapolation(vectors, equations.evolving(), equations.mixed(), cornerRates);
        recent = new RecentIterates(vectors);
        unchanged = vectors.create();
        residual = vectors.create();
        correction = vectors.create();
        builtState = vectors.create();
        builtRates = vectors.create();
    }

    @Override
    public NonlinearSolver.Result solve(Function<double[], Inputs> inputs, double[] x, Optional<double[]> guess) {
        // Nothing may be left of earlier solves, which a resumed run would not have.
        converging.restart();
        stale = true;
        return converging.solve(inputs, x, guess);
    }

    @Override
    public NonlinearSolver.Result step(
            double dt, Function<double[], Inputs> inputs, double[] x, Optional<double[]> guess) {
        Vectors.copy(x, unchanged);
        CountedProblem problem = new CountedProblem(equations, preconditioner, inputs, MOST_CORRECTIONS, phases);
        NonlinearSolver.Result rest = new NonlinearSolver.Result(true, 0, 0, 0);
        if (extrapolation.isReady() && correct(problem, inputs, x, dt)) {
            equations.settle(inputs.apply(x));
        } else {
            Vectors.copy(unchanged, x);
            rest = solve(inputs, x, guess);
        }
        if (rest.converged()) {
            extrapolation.add(unchanged, x, dt);
        }
        return new NonlinearSolver.Result(
                rest.converged(),
                problem.iterations() + rest.iterations(),
                problem.residuals() + rest.residuals(),
                rest.reduction());
    }

    private boolean correct(CountedProblem problem, Function<double[], Inputs> inputs, double[] x, double dt) {
        extrapolation.addTo(x, dt);
        if (stale) {
            linearise(inputs.apply(x));
        }
        if (!built) {
            rebuild();
        }
        while (problem.mayContinue()) {
            problem.residual(x, residual);
            if (problem.residuals() > 1) {
                if (!Double.isFinite(recent.add(x, residual))) {
                    return false;
                }
                recent.mix(x, residual);
            }
            problem.precondition(residual, correction);
            Vectors.add(x, -1, correction);
            if (guard.accepts(correction, unchanged, x, dt)) {
                grow(problem.iterations());
                return true;
            }
            if (problem.residuals() == 1) {
                Vectors.combine(correction, x, 1, correction);
                recent.restart(correction, residual, equations.vectors().norm(residual));
            }
        }
        return false;
    }

    /** Ages the preconditioner by a step. */
    private void grow(int corrections) {
        age++;
        usual = age == 1 ? corrections : usual + (corrections - usual) / Math.min(age, MEAN_OVER);
        fewest = age <= MEAN_OVER ? usual : Math.min(fewest, usual);
        lost += corrections - fewest;
        // An extra correction in every third step is what strong eddies ask for, however fresh the preconditioner.
        stale = lost > preconditioner.rebuildCost() + age / 3.0 || age >= OLDEST * preconditioner.rebuildCost();
    }

    /** Checkpoints keep no global unknowns in these vectors, and the tangent hardly depends on them. */
    private void linearise(Inputs at) {
        System.arraycopy(
                at.vector(Level.STATE), 0, builtState, 0, equations.vectors().local());
        System.arraycopy(
                at.vector(Level.RATE), 0, builtRates, 0, equations.vectors().local());
        builtScalars = SCALARS.stream().mapToDouble(at::value).toArray();
        stale = false;
        built = false;
        age = 0;
        lost = 0;
    }

    private void rebuild() {
        Phases.Phase outer = phases.enter(Phases.Phase.REBUILD);
        double[] s = builtScalars;
        Inputs at = Inputs.of(builtState, s[0])
                .with(Level.RATE, builtRates)
                .over(s[1], s[2])
                .stepping(s[3], s[4], s[5]);
        equations.complete(at);
        preconditioner.rebuild(at);
        built = true;
        phases.enter(outer);
    }

    /** A step fails only in a converging solve, which always starts with a rebuild. */
    @Override
    public boolean wasFresh() {
        return true;
    }

    @Override
    public void discardPreconditioner() {
        stale = true;
    }

    @Override
    public void restart() {
        stale = true;
        extrapolation.forget();
    }

    @Override
    public void save(Map<String, double[]> parts) {
        extrapolation.save(parts);
        parts.put(USUAL, new double[] {usual});
        parts.put(
                PART,
                DoubleStream.concat(DoubleStream.of(stale ? 1 : 0, age, fewest, lost), Arrays.stream(builtScalars))
                        .toArray());
    }

    @Override
    public void restore(Map<String, double[]> parts) {
        extrapolation.restore(parts);
        double[] saved = parts.get(PART);
        if (saved != null) {
            stale = saved[0] > 0;
            age = (int) saved[1];
            fewest = saved[2];
            lost = saved[3];
            usual = parts.getOrDefault(USUAL, new double[] {fewest})[0];
            builtScalars = Arrays.copyOfRange(saved, 4, saved.length);
        }
    }

    @Override
    public Map<String, double[]> savedVectors() {
        Map<String, double[]> vectors = new HashMap<>(extrapolation.savedVectors());
        vectors.putAll(Map.of("linearised_values", builtState, "linearised_rates", builtRates));
        return vectors;
    }
}
