package subscale.launcher.setup;

import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.form.Metric;
import subscale.core.form.Surface;
import subscale.core.physics.ScalarTransport;
import subscale.io.casefile.Case;

/** A velocity that the case gives as a formula. It has no unknowns. */
record GivenFlow(Vec velocity) implements CarryingModel {
    GivenFlow(Case input) {
        this(new Vec(input.physics().velocity()));
    }

    @Override
    public List<Field> fields() {
        return List.of();
    }

    @Override
    public Expr weakForm() {
        return Expr.ZERO;
    }

    @Override
    public Conditions conditions() {
        return new Conditions(List.of(), List.of(), OptionalInt.empty());
    }

    @Override
    public Map<String, Expr> means(boolean fineScales) {
        return Map.of("kinetic_energy", velocity.dot(velocity).times(0.5));
    }

    @Override
    public Expr crossingRateSquared() {
        return velocity.dot(Metric.tensor(velocity.size()).times(velocity)).times(0.25);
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
