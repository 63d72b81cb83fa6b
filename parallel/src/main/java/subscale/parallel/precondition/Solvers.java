package subscale.parallel.precondition;

import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.Problem;
import subscale.core.solve.Phases;
import subscale.core.solve.RunFailedException;
import subscale.core.solve.linear.Preconditioner;
import subscale.core.solve.nonlinear.Anderson;
import subscale.core.solve.nonlinear.CheapSteps;
import subscale.core.solve.nonlinear.Iteration;
import subscale.core.solve.nonlinear.NewtonKrylov;
import subscale.core.solve.nonlinear.NonlinearSolver;
import subscale.core.solve.nonlinear.SteadyNewton;
import subscale.core.solve.nonlinear.StepSolver;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.LocalGuard;
import subscale.parallel.operator.MeanEquation;

/** A preconditioner, and the solvers that go with it. Methods are collective. */
public record Solvers(DistributedEquations equations, SolverSettings settings, Preconditioner ofFields) {
    public Solvers(DistributedEquations equations, SolverSettings settings) {
        this(equations, settings, settings.preconditioner().create(equations, settings));
    }

    /** The preconditioner of the fields, extended to the global unknowns. */
    private Preconditioner whole() {
        Preconditioner whole = ofFields;
        for (MeanEquation mean : equations.means()) {
            whole = new Bordered(equations, mean, whole);
        }
        return whole;
    }

    public StepSolver ofCheapSteps(Phases phases) {
        Preconditioner whole = whole();
        return new CheapSteps(
                equations,
                whole,
                converging(whole, phases),
                new LocalGuard(equations.domain(), equations.problem().fields()),
                settings.preconditioner().cornerRates(equations),
                phases);
    }

    public NonlinearSolver ofSteps(Phases phases) {
        return converging(whole(), phases);
    }

    private NonlinearSolver converging(Preconditioner whole, Phases phases) {
        Iteration newton = new NewtonKrylov(equations.vectors());
        Iteration iteration = settings.preconditioner().isNearlyExact()
                ? new Anderson(equations.vectors()).orElse(newton, equations.vectors())
                : newton;
        if (ofFields instanceof Fallback fallback) {
            iteration = fallback.guarding(iteration, newton);
        }
        return new NonlinearSolver(equations, whole, iteration, settings.tolerance(), settings.mostResiduals(), phases);
    }

    public SteadyNewton steady(Phases phases) {
        return new SteadyNewton(
                equations,
                equations.problem().uses(Level.LAGGED),
                whole(),
                settings.tolerance(),
                settings.mostResiduals(),
                phases);
    }

    /** The L2 projection with a given load vector onto the functions that meet the boundary conditions at a time. */
    public static double[] project(
            DistributedEquations equations,
            PreconditionerType preconditioner,
            Problem mass,
            double[] load,
            double time) {
        DistributedEquations projection = equations.projection(mass, load);
        double[] x = equations.vectors().create();
        projection.impose(x, time);
        Solvers solvers =
                new Solvers(projection, new SolverSettings(preconditioner, false, false, 1e-14, 20_000, false));
        if (!solvers.ofSteps(new Phases())
                .solve(values -> Inputs.of(values, time), x)
                .converged()) {
            throw new RunFailedException("The initial fields could not be projected onto the splines. "
                    + "Check that their formulas are finite everywhere.");
        }
        return x;
    }
}
