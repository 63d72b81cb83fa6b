package subscale.launcher.setup;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.form.Level;
import subscale.core.form.Parameter;
import subscale.core.form.Surface;
import subscale.core.geometry.Mesh;
import subscale.core.physics.EnergyBudget;
import subscale.core.physics.IncompressibleFlow;
import subscale.core.physics.ScalarTransport;
import subscale.core.physics.Stabilisation;
import subscale.io.casefile.Case;
import subscale.io.casefile.PhysicsSection;

/** Incompressible flow. */
final class FlowModel implements CarryingModel {
    private final IncompressibleFlow flow;
    private final Conditions conditions;

    FlowModel(Case input) {
        Mesh mesh = input.mesh().mesh();
        PhysicsSection physics = input.physics();
        Vec force = physics.forcing().isPresent()
                ? new Field("velocity", 0, mesh.dimension(), mesh.dimension(), true, Level.FORCE).value()
                : Vec.of(
                        mesh.dimension(),
                        i -> physics.bulkVelocity().isPresent() && i == physics.bulkDirection()
                                ? Parameter.DRIVING_FORCE.expr()
                                : physics.force().get(i));
        flow = new IncompressibleFlow(
                physics.viscosity(),
                force,
                input.method().stabilisation(),
                input.method().formulation(),
                input.time().rhoInfinity() == 1);
        conditions = FlowConditions.of(input, mesh, flow);
    }

    @Override
    public List<Field> fields() {
        return flow.fields();
    }

    @Override
    public List<Field> shown() {
        return List.of(flow.velocity(), flow.pressure());
    }

    @Override
    public Expr weakForm() {
        return flow.weakForm();
    }

    @Override
    public Conditions conditions() {
        return conditions;
    }

    @Override
    public Map<String, Expr> means(boolean fineScales) {
        Map<String, Expr> means = new LinkedHashMap<>();
        means.put("kinetic_energy", flow.kineticEnergy());
        EnergyBudget budget = new EnergyBudget(flow);
        // Dynamic fine scales hold energy of their own, which is not yet dissipated.
        Expr modelled = flow.formulation().isDynamic()
                ? budget.smallScaleDissipation()
                        .plus(budget.divergenceDissipation())
                        .minus(budget.createdByConvection())
                        .minus(budget.createdByViscosity())
                : flow.modelledDissipation();
        means.put("dissipation", flow.viscousDissipation().plus(fineScales ? modelled : Expr.ZERO));
        return means;
    }

    @Override
    public Expr crossingRateSquared() {
        return flow.crossingRateSquared();
    }

    @Override
    public List<Expr> steadyRatesSquared(Stabilisation stabilisation) {
        return flow.formulation().isStatic()
                ? List.of(stabilisation.steadyRateSquared(flow.velocity().value(), flow.viscosity()))
                : List.of();
    }

    @Override
    public Map<String, Vec> derived() {
        Map<String, Vec> derived = new LinkedHashMap<>();
        derived.put("vorticity", flow.vorticity());
        derived.put("q_criterion", new Vec(List.of(flow.qCriterion())));
        return derived;
    }

    @Override
    public Optional<IncompressibleFlow> flow() {
        return Optional.of(flow);
    }

    @Override
    public ScalarTransport.Carrier carrier() {
        return flow.carrier();
    }

    @Override
    public Expr addedOutflow(Surface surface) {
        return surface.flux(flow.pressure().first());
    }
}
