package subscale.core.solve.nonlinear;

import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import subscale.core.form.Inputs;
import subscale.core.solve.Phases;
import subscale.core.solve.linear.Preconditioner;
import subscale.core.solve.linear.Vectors;

/** Equations with their preconditioner as an iteration sees them, with the work counted and timed. Residuals are
 * weighted by the {@link Scales} of the first one.
 */
final class CountedProblem implements Iteration.Problem {
    /** How many roundings of the unknowns a residual may be off by and still count as zero. */
    private static final double ROUND_OFF = 4 * Math.ulp(1.0);

    private static final double PROBE = 1e-8;

    private final Equations equations;
    private final Preconditioner preconditioner;
    private final Function<double[], Inputs> inputs;
    private final int mostResiduals;
    private final Phases phases;
    private @Nullable Scales scales;
    private Inputs latest = new Inputs();
    private double target;
    private int residuals;
    private int iterations;

    /** {@code inputs} gives the values at which the equations are evaluated for a given x. */
    CountedProblem(
            Equations equations,
            Preconditioner preconditioner,
            Function<double[], Inputs> inputs,
            int mostResiduals,
            Phases phases) {
        this.equations = equations;
        this.preconditioner = preconditioner;
        this.inputs = inputs;
        this.mostResiduals = mostResiduals;
        this.phases = phases;
    }

    @Override
    public void residual(double[] x, double[] r) {
        residuals++;
        Phases.Phase outer = phases.enter(Phases.Phase.RESIDUAL);
        latest = inputs.apply(x);
        equations.residual(latest, r);
        phases.enter(outer);
        if (scales == null) {
            scales = equations.scales(latest, x, r);
        }
        scales.weigh(r, 1);
    }

    Scales scales() {
        return Objects.requireNonNull(scales, "no residual has been evaluated");
    }

    @Override
    public double relative(double[] x) {
        return scales().relative(x);
    }

    @Override
    public void precondition(double[] r, double[] correction) {
        iterations++;
        Phases.Phase outer = phases.enter(Phases.Phase.PRECONDITIONER);
        scales().weigh(r, -1);
        if (iterations == 1) {
            preconditioner.follow(latest);
        }
        preconditioner.apply(r, correction);
        scales().weigh(r, 1);
        phases.enter(outer);
    }

    void rebuild(double[] x) {
        Phases.Phase outer = phases.enter(Phases.Phase.REBUILD);
        preconditioner.rebuild(inputs.apply(x));
        phases.enter(outer);
    }

    /** How far the residual moves when x is rounded. Leaves the residual of x in r, as the last one evaluated. */
    double noise(double[] x, double[] r, double[] work) {
        equations.scrambleSigns(x, work);
        double[] moved = x.clone();
        Vectors.add(moved, PROBE, work);
        residual(moved, work);
        residual(x, r);
        Vectors.add(work, -1, r);
        return ROUND_OFF / PROBE * equations.vectors().norm(work);
    }

    void aimAt(double norm) {
        target = norm;
    }

    @Override
    public double target() {
        return target;
    }

    @Override
    public boolean mayContinue() {
        return residuals < mostResiduals;
    }

    int residuals() {
        return residuals;
    }

    int iterations() {
        return iterations;
    }
}
