package subscale.parallel.precondition.split;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Mat;
import subscale.core.form.HeldMean;
import subscale.core.form.Inputs;
import subscale.core.form.Metric;
import subscale.core.form.PerElement;
import subscale.core.form.PerPoint;
import subscale.core.form.Problem;
import subscale.core.form.Slot;
import subscale.core.geometry.Mesh;
import subscale.core.solve.linear.Preconditioner;
import subscale.core.space.RankShare;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.Domain;
import subscale.parallel.precondition.Fallback;
import subscale.parallel.precondition.PreconditionerType;
import subscale.parallel.precondition.SolverSettings;

/** The choice {@code split}: see {@link Split}. */
public final class SplitType implements PreconditionerType {
    /** On smaller meshes Schwarz's matrix is cheap, and its iterations are fewer. */
    private static final int FEWEST_ELEMENTS = 2000;

    /**
     * Those of the solves, the averages, the stencils and the lines' workspace, and those that a rebuild needs for a
     * moment.
     */
    private static final int VECTORS = 30;

    @Override
    public String name() {
        return "split";
    }

    @Override
    public Optional<String> lack(Mesh mesh, Problem problem) {
        boolean applies =
                !mesh.isDivConforming() && FlowBlocks.fits(problem) && new FlowBlocks(problem).hasRateInFineScales();
        return applies
                ? Optional.empty()
                : Optional.of("time steps of the incompressible model with fine scales, on equal-order spaces");
    }

    @Override
    public boolean isFast(Mesh mesh, boolean steady) {
        return !steady && mesh.dimension() == 3 && mesh.elements() >= FEWEST_ELEMENTS;
    }

    @Override
    public boolean isNearlyExact() {
        return true;
    }

    /** Its pressure does not feel rotation. */
    @Override
    public double mostTurn() {
        return 1;
    }

    @Override
    public double bytes(RankShare share) {
        double bands = share.overPoints(patch -> patch.axes().stream()
                .limit(patch.dimension())
                .mapToInt(axis -> (axis.isPeriodic() ? 8 : 4) * axis.degree() + 4)
                .sum());
        return share.vectors(VECTORS)
                + Double.BYTES * share.fields() * bands
                + PressureSolver.bytes(share, new Laplacian(share.mesh(), List.of()));
    }

    @Override
    public Preconditioner create(DistributedEquations equations, SolverSettings settings) {
        FlowBlocks blocks = new FlowBlocks(equations.problem().forPreconditioner(1));

        return blocks.isCoupled()
                ? new Fallback(new Split(equations, blocks, settings.cheapSteps()), equations, settings)
                : new FieldLines(new LineLayout(equations.domain()), equations.fixed(), blocks, DiagonalBlocks.WHOLE);
    }

    /** ν times the second invariant of G over the first, which is near its second largest eigenvalue. */
    @Override
    public double[] cornerRates(DistributedEquations equations) {
        Domain domain = equations.domain();
        Mat g = Metric.tensor(domain.mesh().dimension());
        Expr across = g.trace().squared().minus(g.contract(g)).over(g.trace().times(2));
        // There are no fields yet, so an eddy viscosity is that of a fluid at rest.
        Expr viscosity = new FlowBlocks(equations.problem())
                .viscosity()
                .substitute(symbol -> symbol instanceof Slot
                                || symbol instanceof HeldMean
                                || symbol instanceof PerElement
                                || symbol instanceof PerPoint
                        ? Expr.ZERO
                        : Expr.of(symbol));
        NodalAverages rates = NodalAverages.ofScalars(domain, List.of(viscosity.times(across)));
        rates.update(new Inputs());
        return IntStream.range(0, domain.space().points())
                .mapToDouble(point -> rates.values()[point * domain.space().fields()])
                .toArray();
    }
}
