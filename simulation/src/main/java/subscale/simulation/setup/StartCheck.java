package subscale.simulation.setup;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.form.Normal;
import subscale.core.geometry.Face;
import subscale.core.kernel.Region;
import subscale.core.physics.BoundaryCondition;
import subscale.parallel.operator.Domain;

/** Tells whether initial fields disagree with what the equations hold them to. Methods are collective. */
record StartCheck(Setup setup, Domain domain, Inputs inputs) {
    /** Less than this share of a field's size is the error of a geometry's digits, or of another mesh. */
    private static final double AGREEMENT = 1e-3;

    /** {@code typed} tells a formula from the field of another run, which slips along a weak wall as it should. */
    boolean disagrees(Field field, Vec start, boolean typed) {
        double meanSquare = mean(domain.kernels().volume(), start.dot(start));
        boolean flows = setup.model()
                .flow()
                .filter(flow -> flow.velocity().name().equals(field.name()))
                .isPresent();
        // Conforming spaces lose the flow through a slip side in their own projection.
        boolean slips = flows && !setup.mesh().isDivConforming();
        Map<BoundaryCondition, List<Face>> sides = new LinkedHashMap<>();
        setup.boundaries().forEach((name, condition) -> sides.computeIfAbsent(condition, key -> new ArrayList<>())
                .addAll(setup.mesh().boundary(name)));
        return sides.entrySet().stream().anyMatch(side -> {
            BoundaryCondition condition = side.getKey();
            List<Expr> given = condition.fields().get(field.name());
            Expr gap = Expr.ZERO;
            if (given != null
                    && !(flows && condition.wallModel().isPresent())
                    && (typed || !flows || !(condition.weak() || setup.mesh().isDivConforming()))) {
                gap = start.minus(new Vec(given)).dot(start.minus(new Vec(given)));
            } else if (slips
                    && (condition.type() == BoundaryCondition.Kind.SLIP
                            || condition.wallModel().isPresent())) {
                gap = start.dot(Normal.vector(start.size())).squared();
            }
            return !gap.is(0)
                    && mean(Region.surface(domain.space(), side.getValue()), gap) > AGREEMENT * AGREEMENT * meanSquare;
        });
    }

    boolean missesHeldMean(double[] values) {
        return setup.problem().heldMeans().stream()
                .anyMatch(
                        held -> Math.abs(domain.mean(values, held) - held.mean()) > AGREEMENT * Math.abs(held.mean()));
    }

    private double mean(List<Region> regions, Expr value) {
        double[] totals = domain.integrate(regions, List.of(value, Expr.ONE), inputs);
        return totals[0] / totals[1];
    }
}
