package subscale.parallel.precondition.split;

import java.util.ArrayList;
import java.util.List;
import subscale.core.form.Inputs;
import subscale.core.kernel.LineKernel;
import subscale.core.kernel.LineMatrices;
import subscale.core.kernel.Region;
import subscale.core.solve.linear.Preconditioner;
import subscale.core.solve.linear.Vectors;
import subscale.parallel.operator.Domain;

/** Line solves with the diagonal block of each field. By themselves they are the preconditioner of a projection. */
final class FieldLines implements Preconditioner {
    private final Domain domain;
    private final List<LineKernel> kernels = new ArrayList<>();
    private final LineSolver solver;

    /** Collective. */
    FieldLines(LineLayout layout, int[] fixed, FlowBlocks flow, DiagonalBlocks blocks) {
        domain = layout.domain();
        kernels.addAll(domain.parts(
                flow.problem(),
                (regions, integrand) -> new LineKernel(domain.kernels(), regions, blocks.of(flow, integrand))));
        kernels.add(new LineKernel(
                domain.kernels(), Region.surface(domain.space(), flow.open(domain.mesh())), blocks.outflow(flow)));
        solver = new LineSolver(layout, fixed);
    }

    @Override
    public void rebuild(Inputs inputs) {
        LineMatrices matrices = new LineMatrices(domain.space());
        kernels.forEach(kernel -> kernel.addTo(matrices, inputs));
        solver.factor(matrices);
    }

    /** Replaces a right-hand side by the solution, ghosts included. */
    void solve(double[] vector) {
        solver.solve(vector);
    }

    @Override
    public void apply(double[] residual, double[] correction) {
        Vectors.copy(residual, correction);
        solve(correction);
    }

    @Override
    public int rebuildCost() {
        return 8;
    }
}
