package subscale.core.physics.scalar;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.BoundaryTerms;
import subscale.core.form.Field;
import subscale.core.form.Prescribed;
import subscale.core.form.Surface;
import subscale.core.geometry.Face;
import subscale.core.physics.BoundaryFlux;
import subscale.core.physics.Budget;
import subscale.core.physics.Flow;
import subscale.core.physics.Model;
import subscale.core.physics.ModelSettings;
import subscale.core.physics.WallModel;
import subscale.core.physics.finescale.Stabilisation;

/** A scalar, after the fields of the model that carries it. */
public final class ScalarModel implements Model {
    private final CarryingModel base;
    private final Stabilisation stabilisation;
    private final ScalarTransport scalar;
    private final List<BoundaryFlux> fluxes = new ArrayList<>();
    private final BoundaryTerms conditions;

    public ScalarModel(CarryingModel base, double diffusivity, Expr source, ModelSettings settings) {
        this.base = base;
        stabilisation = settings.stabilisation();
        scalar = new ScalarTransport(Field.count(base.fields()), base.carrier(), diffusivity, source, stabilisation);
        Field phi = scalar.field();
        List<Prescribed> prescribed = new ArrayList<>(base.boundaryTerms().prescribed());
        List<Surface> surfaces = new ArrayList<>();
        for (Surface surface : base.boundaryTerms().surfaces()) {
            Expr carried = scalar.outflow(phi.scalar().times(base.addedOutflow(surface)));
            surfaces.add(new Surface(surface.faces(), surface.integrand().plus(carried)));
        }
        settings.boundaries().forEach((name, boundary) -> {
            List<Face> faces = settings.mesh().boundary(name);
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
                boolean modelled = boundary.wallModel().flatMap(WallModel::scalar).isPresent();
fluxes.add(new BoundaryFlux(phi, name, modelled ? scalar.diffusionOut() : boundary.flux().negate(), !modelled));
            }
        });
        conditions =
                new BoundaryTerms(prescribed, surfaces, base.boundaryTerms().floating());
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
    public List<Expr> pointwise() {
        return Stream.concat(base.pointwise().stream(), Stream.of(scalar.pointwise()))
                .toList();
    }

    @Override
    public BoundaryTerms boundaryTerms() {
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
    public boolean keepsStepInTau() {
        return stabilisation.isTransient() || base.keepsStepInTau();
    }

    @Override
    public List<Expr> transientShares() {
        return Stream.of(
                        base.transientShares(),
                        stabilisation.transientShare(base.carrier().velocity(), scalar.diffusivity()))
                .flatMap(List::stream)
                .toList();
    }

    @Override
    public List<Expr> memory() {
        return base.memory();
    }

    @Override
    public Expr schurLaplacian() {
        return base.schurLaplacian();
    }

    @Override
    public Optional<Budget> budget() {
        return base.budget();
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
    public Optional<Flow> flow() {
        return base.flow();
    }

    @Override
    public Optional<Scalar> scalar() {
        return Optional.of(new Scalar(scalar.field(), scalar.diffusivity()));
    }
}
