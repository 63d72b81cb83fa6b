package subscale.parallel.precondition;

import subscale.core.form.Inputs;
import subscale.core.form.Problem;
import subscale.core.geometry.Mesh;
import subscale.core.solve.Anderson;
import subscale.core.solve.Iteration;
import subscale.core.solve.NewtonKrylov;
import subscale.core.solve.NonlinearSolver;
import subscale.core.solve.Phases;
import subscale.core.solve.Preconditioner;
import subscale.core.solve.RunFailedException;
import subscale.parallel.operator.DistributedEquations;

/** The ways to solve a problem's equations: each is a preconditioner with the iteration that suits it. */
public enum Strategy {
    SCHWARZ("Newton-FGMRES", "additive Schwarz and block ILU"),
    FOURIER("Anderson iteration", "the Fourier preconditioner"),
    KRONECKER("Anderson iteration", "the Kronecker preconditioner");

    private final String iteration;
    private final String preconditioner;

    Strategy(String iteration, String preconditioner) {
        this.iteration = iteration;
        this.preconditioner = preconditioner;
    }

    /** The fastest one for time steps on a mesh. */
    public static Strategy fastest(Mesh mesh) {
        return FourierLayout.of(mesh).isPresent()
                ? FOURIER
                : mesh.isBox() && mesh.isDivConforming() ? KRONECKER : SCHWARZ;
    }

    public String description(boolean steady) {
        return steady ? "Steady Newton-FGMRES with " + preconditioner : iteration + " with " + preconditioner;
    }

    /** Collective. {@code coarseLevel} allows Schwarz one. */
    public Preconditioner preconditioner(DistributedEquations equations, boolean coarseLevel) {
        Preconditioner inner =
                switch (this) {
                    case SCHWARZ -> new Schwarz(equations, coarseLevel);
                    case FOURIER -> Modal.fourier(equations);
                    case KRONECKER -> Modal.kronecker(equations);
                };
        return equations.problem().bulk().isPresent() ? new BulkControl(equations, inner) : inner;
    }

    /** The solver of time steps. Collective. */
    public NonlinearSolver solver(
            DistributedEquations equations, boolean coarseLevel, double tolerance, int mostResiduals, Phases phases) {
        Preconditioner preconditioner =
                preconditioner(equations, coarseLevel && Schwarz.stepsGainFromCoarseLevel(equations.domain()));
        Iteration newton = new NewtonKrylov(equations.vectors());
        Iteration iteration =
                this != SCHWARZ ? new Anderson(equations.vectors()).orElse(newton, equations.vectors()) : newton;
        return new NonlinearSolver(equations, preconditioner, iteration, tolerance, mostResiduals, phases);
    }

    /** The L2 projection with a given load vector onto the functions that meet the boundary conditions at a time. */
    public double[] project(DistributedEquations equations, Problem mass, double[] load, double time) {
        DistributedEquations projection = equations.projection(mass, load);
        double[] x = equations.vectors().create();
        projection.impose(x, time);
        if (!solver(projection, false, 1e-14, 20_000, new Phases())
                .solve(values -> Inputs.of(values, time), x)
                .converged()) {
            throw new RunFailedException("The initial fields could not be projected onto the splines. "
                    + "Check that their formulas are finite everywhere.");
        }
        return x;
    }
}
