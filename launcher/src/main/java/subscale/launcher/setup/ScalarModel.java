package subscale.launcher.setup;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.form.Prescribed;
import subscale.core.form.Surface;
import subscale.core.geometry.Face;
import subscale.core.physics.IncompressibleFlow;
import subscale.core.physics.ScalarTransport;
import subscale.core.physics.Stabilisation;
import subscale.io.casefile.Case;
import subscale.io.casefile.PhysicsSection;

/** A scalar, after the fields of the model that carries it. */
final class ScalarModel implements Model {
    private final CarryingModel base;
    private final ScalarTransport scalar;
    private final List<BoundaryFlux> fluxes = new ArrayList<>();
    private final Conditions conditions;

    ScalarModel(Case input, CarryingModel base) {
        this.base = base;
        PhysicsSection.Scalar physics = input.physics().scalar().orElseThrow();
        scalar = new ScalarTransport(
                Field.count(base.fields()),
                base.carrier(),
                physics.diffusivity(),
                physics.source(),
                input.method().stabilisation());
        Field phi = scalar.field();
        List<Prescribed> prescribed = new ArrayList<>(base.conditions().prescribed());
        List<Surface> surfaces = new ArrayList<>();
        for (Surface surface : base.conditions().surfaces()) {
            Expr carried = scalar.outflow(phi.scalar().times(base.addedOutflow(surface)));
            surfaces.add(new Surface(surface.faces(), surface.integrand().plus(carried)));
        }
        input.boundaries().forEach((name, boundary) -> {
            List<Face> faces = input.mesh().mesh().boundary(name);
            List<Expr> value = boundary.fields().get(phi.name());
            if (value != null) {
                prescribed.add(new Prescribed(
                        faces,
                        phi.first(),
                        value.get(0),
                        boundary.monotone() ? Prescribed.Fit.SAMPLED : Prescribed.Fit.PROJECTED));
                fluxes.add(new BoundaryFlux(phi, name, scalar.diffusionOut(), false));
            } else if (!boundary.flux().is(0)) {
                surfaces.add(new Surface(faces, scalar.outflow(boundary.flux().negate())));
                fluxes.add(new BoundaryFlux(phi, name, boundary.flux().negate(), true));
            }
        });
        conditions = new Conditions(prescribed, surfaces, base.conditions().floating());
    }

    @Override
    public List<Field> fields() {
        return Stream.concat(base.fields().stream(), Stream.of(scalar.field())).toList();
    }

    @Override
    public Expr weakForm() {
        return base.weakForm().plus(scalar.weakForm());
    }

    @Override
    public Conditions conditions() {
        return conditions;
    }

    @Override
    public Map<String, Expr> means(boolean fineScales) {
        Map<String, Expr> means = new LinkedHashMap<>(base.means(fineScales));
        means.put(
                means.containsKey("dissipation") ? "scalar_dissipation" : "dissipation",
                scalar.diffusiveDissipation().plus(fineScales ? scalar.modelledDissipation() : Expr.ZERO));
        return means;
    }

    @Override
    public List<Field> followed() {
        return List.of(scalar.field());
    }

    @Override
    public List<BoundaryFlux> fluxes() {
        return List.copyOf(fluxes);
    }

    @Override
    public Expr crossingRateSquared() {
        return base.crossingRateSquared();
    }

    @Override
    public List<Expr> steadyRatesSquared(Stabilisation stabilisation) {
        List<Expr> rates = new ArrayList<>(base.steadyRatesSquared(stabilisation));
        rates.add(stabilisation.steadyRateSquared(base.carrier().velocity(), scalar.diffusivity()));
        return rates;
    }

    @Override
    public Map<String, Vec> derived() {
        return base.derived();
    }

    @Override
    public boolean isPassive(Field field) {
        return field.equals(scalar.field()) && !base.fields().isEmpty();
    }

    @Override
    public Optional<IncompressibleFlow> flow() {
        return base.flow();
    }

    @Override
    public Optional<ScalarTransport> scalar() {
        return Optional.of(scalar);
    }
}
