package subscale.simulation.setup;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.form.Normal;
import subscale.core.kernel.Region;
import subscale.core.physics.BoundaryCondition;
import subscale.core.physics.Flow;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.Domain;
import subscale.parallel.precondition.Solvers;

/**
 * Brings the first pressure of a liquid to the level of its boundaries, and makes it bear a stratification. The
 * difference would otherwise make up the
 * first residual, against which the solver measures its tolerance.
 */
final class PressureLevel {
    private PressureLevel() {}

    /** {@code blank} tells that the case gives no first pressure. Collective. */
    static void adjust(Setup setup, DistributedEquations equations, boolean blank, double[] values) {
        Field p = setup.model()
                .flow()
                .map(Flow::pressure)
                .filter(field -> !field.evolves())
                .orElse(null);
        if (p == null) {
            return;
        }
        Domain domain = equations.domain();
        Optional<Expr> resting = setup.model().restingPressure().filter(formula -> blank);
        resting.ifPresent(formula -> {
            double[] load = domain.load(domain.kernels().volume(), p.load(new Vec(List.of(formula))), new Inputs());
            domain.copy(
                    p,
                    Solvers.project(
                            equations,
                            setup.solver().preconditioner(),
                            setup.problem().mass(),
                            load,
                            0),
                    values);
            domain.removeMean(values, p.first());
        });
        if (setup.problem().floating().isPresent()) {
            return;
        }
        double level = Double.POSITIVE_INFINITY;
        double shift = 0;
        for (Map.Entry<String, BoundaryCondition> named : setup.boundaries().entrySet()) {
            BoundaryCondition boundary = named.getValue();
            if (boundary.isOpen() || boundary.pressure().isPresent()) {
                Expr given = boundary.pressure()
                        .orElse(new Vec(boundary.traction())
                                .dot(Normal.vector(p.dimension()))
                                .negate());
                double[] totals = domain.integrate(
                        Region.surface(domain.space(), setup.mesh().boundary(named.getKey())),
                        List.of(Expr.ONE, given, p.scalar()),
                        Inputs.of(values, 0));
                if (totals[1] / totals[0] < level) {
                    level = totals[1] / totals[0];
                    shift = level - totals[2] / totals[0];
                }
            }
        }
        int[] entries = IntStream.range(0, domain.space().points())
                .map(point -> point * setup.fields() + p.first())
                .toArray();
        DoubleSummaryStatistics own =
                Arrays.stream(entries).mapToDouble(entry -> values[entry]).summaryStatistics();
        double range = domain.ranks().max(own.getMax()) + domain.ranks().max(-own.getMin());
        if (Double.isFinite(level) && (blank || Math.abs(shift) > range)) {
            for (int entry : entries) {
                values[entry] = blank && resting.isEmpty() ? level : values[entry] + shift;
            }
            equations.impose(values, 0);
        }
    }
}
