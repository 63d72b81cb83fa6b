package subscale.core.physics.system;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.BoundaryTerms;
import subscale.core.form.Field;
import subscale.core.form.Level;
import subscale.core.form.PseudoTime;
import subscale.core.physics.BoundaryFlux;
import subscale.core.physics.Damping;
import subscale.core.physics.Flow;
import subscale.core.physics.Model;
import subscale.core.physics.ModelSettings;
import subscale.core.physics.finescale.ForceResponse;

/** A transport system, built in or typed. */
public final class SystemModel implements Model {
    private final TransportSystem system;
    private final TransportForm form;
    private final Optional<Field> velocity;
    private final Optional<Vec> applied;
    private final SystemConditions conditions;
    private final ForceResponse response;

    /** {@code applied} is the magnetic field of a conducting fluid. */
    public SystemModel(TransportSystem system, TransportMethod method, Optional<Vec> applied, ModelSettings settings) {
        this.system = system;
        this.applied = applied;
        response = ForceResponse.of(settings.force());
        form = new TransportForm(system, method, settings.steady());
        velocity = system.field(Fluids.VELOCITY).filter(field -> field.components() > 1);
        conditions = new SystemConditions(system, form, velocity, settings);
    }

    @Override
    public List<Field> fields() {
        return system.fields();
    }

    @Override
    public List<Integer> vectors() {
        return system.vectors();
    }

    @Override
    public Expr weakForm() {
        return form.weakForm();
    }

    @Override
    public Expr steadyForm() {
        return PseudoTime.withoutRates(weakForm()).plus(form.pseudoMass());
    }

    @Override
    public List<Expr> pointwise() {
        return form.combined().entries();
    }

    @Override
    public BoundaryTerms boundaryTerms() {
        return conditions.boundaryTerms();
    }

    /** The energy is that of the velocity or, in a typed system, of all unknowns that evolve. */
    @Override
    public Map<String, Expr> means(boolean fineScales) {
        List<Field> counted = velocity.map(List::of)
                .orElseGet(() -> fields().stream().filter(Field::evolves).toList());
        Map<String, Expr> means = new LinkedHashMap<>();
        means.put(
                "kinetic_energy",
                counted.stream()
                        .map(field -> field.at(Level.END).value())
                        .map(y -> y.dot(y).times(0.5))
                        .reduce(Expr.ZERO, Expr::plus));
        means.put(
                "dissipation",
                counted.stream()
                        .map(field -> form.dissipation(field, fineScales))
                        .reduce(Expr.ZERO, Expr::plus));
        return means;
    }

    @Override
    public List<Field> followed() {
        return fields().stream()
                .filter(field -> field.components() == 1
                        && system.partners(field.first()).isEmpty())
                .toList();
    }

    @Override
    public List<BoundaryFlux> fluxes() {
        return conditions.fluxes();
    }

    @Override
    public Expr crossingRateSquared() {
        return form.crossingRateSquared().plus(response.turningRateSquared());
    }

    @Override
    public List<Damping> damping() {
        return velocity.map(field -> field.at(Level.END).value())
                .map(u -> Damping.of(response.dragRateSquared(), u.dot(u)))
                .orElse(List.of());
    }

    @Override
    public Optional<Flow> flow() {
        return velocity.map(u -> new SystemFlow(system, form, u));
    }

    @Override
    public Map<String, Vec> derived() {
        Map<String, Vec> derived = new LinkedHashMap<>();
        velocity.ifPresent(u -> derived.put("vorticity", u.curl()));
        if (velocity.isPresent() && !Fluids.density(system).isConstant()) {
            derived.put("density", new Vec(List.of(Fluids.density(system))));
        }
        applied.ifPresent(b -> derived.put("magnetic_field", Fluids.magneticField(system, b)));
        return derived;
    }
}
