package subscale.core.physics.scalar;

import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.BoundaryTerms;
import subscale.core.form.Field;
import subscale.core.form.Metric;
import subscale.core.form.Surface;

/** A velocity that the case gives as a formula. It has no unknowns. */
public record GivenFlow(Vec velocity) implements CarryingModel {

    @Override
    public List<Field> fields() {
        return List.of();
    }

    @Override
    public Expr weakForm() {
        return Expr.ZERO;
    }

    @Override
    public BoundaryTerms boundaryTerms() {
        return new BoundaryTerms(List.of(), List.of(), OptionalInt.empty());
    }

    @Override
    public Map<String, Expr> means(boolean fineScales) {
        return Map.of("kinetic_energy", velocity.dot(velocity).times(0.5));
    }

    @Override
    public Expr crossingRateSquared() {
        return Metric.crossingRateSquared(velocity);
    }

    @Override
    public boolean keepsStepInTau() {
        return false;
    }

    @Override
    public Map<String, Vec> derived() {
        return velocity.entries().stream().allMatch(Expr::isConstant) ? Map.of() : Map.of("velocity", velocity);
    }

    @Override
    public ScalarTransport.Carrier carrier() {
        return ScalarTransport.Carrier.given(velocity);
    }

    @Override
    public Expr addedOutflow(Surface surface) {
        return Expr.ZERO;
    }
}
