package subscale.parallel.precondition;

import subscale.core.form.Inputs;
import subscale.core.geometry.Mesh;
import subscale.core.solve.Anderson;
import subscale.core.solve.Iteration;
import subscale.core.solve.NewtonKrylov;
import subscale.core.solve.NonlinearSolver;
import subscale.core.solve.Phases;
import subscale.core.solve.Preconditioner;
import subscale.core.solve.RunFailedException;
import subscale.parallel.operator.DistributedEquations;

/** The two ways to solve a problem's equations: each is a preconditioner with the iteration that suits it. */
public enum Strategy {
    SCHWARZ("Newton-FGMRES with additive Schwarz and block ILU"),
    FOURIER("Anderson iteration with the Fourier preconditioner");

    private final String description;

    Strategy(String description) {
        this.description = description;
    }

    /** The faster one that applies to a mesh. */
    public static Strategy fastest(Mesh mesh) {
        return FourierLayout.of(mesh).isPresent() ? FOURIER : SCHWARZ;
    }

    public String description() {
        return description;
    }

    /** Collective. */
    public NonlinearSolver solver(DistributedEquations equations, double tolerance, int mostResiduals, Phases phases) {
        Preconditioner preconditioner = this == FOURIER
                ? new Fourier(
                        equations, FourierLayout.of(equations.domain().mesh()).orElseThrow())
                : new Schwarz(equations);
        if (equations.problem().bulk().isPresent()) {
            preconditioner = new BulkControl(equations, preconditioner);
        }
        Iteration newton = new NewtonKrylov(equations.vectors());
        Iteration iteration =
                this == FOURIER ? new Anderson(equations.vectors()).orElse(newton, equations.vectors()) : newton;
        return new NonlinearSolver(equations, preconditioner, iteration, tolerance, mostResiduals, phases);
    }

    /** The L2 projection with a given load vector onto the functions that meet the boundary conditions at a time. */
    public double[] project(DistributedEquations equations, double[] load, double time) {
        DistributedEquations projection = equations.projection(load);
        double[] x = equations.vectors().create();
        projection.impose(x, time);
        if (!solver(projection, 1e-14, 20_000, new Phases())
                .solve(values -> Inputs.of(values, time), x)
                .converged()) {
            throw new RunFailedException("The initial fields could not be projected onto the splines. "
                    + "Check that their formulas are finite everywhere.");
        }
        return x;
    }
}
