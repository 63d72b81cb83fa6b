package subscale.core.physics.scalar;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.BoundaryTerms;
import subscale.core.form.Field;
import subscale.core.form.Parameter;
import subscale.core.form.Prescribed;
import subscale.core.form.Surface;
import subscale.core.geometry.Face;
import subscale.core.physics.BoundaryCondition;
import subscale.core.physics.BoundaryFlux;
import subscale.core.physics.Budget;
import subscale.core.physics.Damping;
import subscale.core.physics.Flow;
import subscale.core.physics.Model;
import subscale.core.physics.ModelSettings;
import subscale.core.physics.WallModel;
import subscale.core.physics.finescale.Stabilisation;

/** A scalar, after the fields of the model that carries it and before any multiplier of that. */
public final class ScalarModel implements Model {
    private final CarryingModel base;
    private final Stabilisation stabilisation;
    private final ScalarTransport scalar;
    private final List<BoundaryFlux> fluxes = new ArrayList<>();
    private final BoundaryTerms conditions;

    public ScalarModel(CarryingModel base, double diffusivity, Expr source, ModelSettings settings) {
        this.base = base;
        stabilisation = settings.stabilisation();
        scalar = new ScalarTransport(
                Field.count(base.shown()), base.carrier(), diffusivity, source, stabilisation, base.inexactScalar());
        Field phi = scalar.field();
        List<Prescribed> prescribed = new ArrayList<>(base.boundaryTerms().prescribed());
        List<Surface> surfaces = new ArrayList<>();
        for (Surface surface : base.boundaryTerms().surfaces()) {
            Expr carried = base.carrier().isBuoyant()
                    ? Expr.ZERO
                    : scalar.outflow(phi.scalar().times(base.addedOutflow(surface)));
            surfaces.add(new Surface(surface.faces(), surface.integrand().plus(carried)));
        }
        prescribed.addAll(held(phi, settings, given -> given));
        settings.boundaries().forEach((name, boundary) -> {
            List<Face> faces = settings.mesh().boundary(name);
            List<Expr> value = boundary.fields().get(phi.name());
            if (value == null && boundary.isOpen()) {
                base.ambientScalar().ifPresent(ambient -> surfaces.add(new Surface(faces, scalar.entering(ambient))));
            }
            if (value != null) {
                if (settings.divConforming()) {
                    double penalty = boundary.penalty()
                            .orElse(BoundaryCondition.safePenalty(
                                    settings.mesh().highestDegree()));
                    surfaces.add(new Surface(faces, scalar.weak(value.get(0), penalty)));
                }
                fluxes.add(new BoundaryFlux(phi, name, scalar.diffusionOut(), false));
            } else if (!boundary.flux().is(0)) {
                surfaces.add(new Surface(faces, scalar.outflow(boundary.flux().negate())));
                boundary.wallModel()
                        .ifPresent(model -> surfaces.add(new Surface(
                                faces,
                                model.passedOn(
                                        phi,
                                        boundary.flux(),
                                        base.flow().orElseThrow().viscosity(),
                                        diffusivity,
                                        settings.mesh().highestDegree()))));
                boolean modelled =
                        boundary.wallModel().flatMap(WallModel::scalar).isPresent();
                fluxes.add(new BoundaryFlux(
                        phi,
                        name,
                        modelled ? scalar.diffusionOut() : boundary.flux().negate(),
                        !modelled));
            }
        });
        conditions = new BoundaryTerms(
                prescribed,
                surfaces,
                base.boundaryTerms().floating(),
                base.boundaryTerms().supplied());
    }

    /**
     * The strong conditions on the boundaries that give the scalar, with what a function makes of their values.
     * Divergence-conforming spaces have none: like their tangential velocity, the scalar is held weakly.
     */
    public static List<Prescribed> held(Field phi, ModelSettings settings, UnaryOperator<Expr> value) {
        List<Prescribed> held = new ArrayList<>();
        settings.boundaries().forEach((name, boundary) -> {
            List<Expr> given = boundary.fields().get(phi.name());
            if (given != null && !settings.divConforming()) {
                held.add(new Prescribed(
                        settings.mesh().boundary(name),
                        phi.first(),
                        value.apply(given.get(0)),
                        boundary.monotone() ? Prescribed.Fit.SAMPLED : Prescribed.Fit.PROJECTED));
            }
        });
        return held;
    }

    @Override
    public List<Field> fields() {
        List<Field> fields = new ArrayList<>(base.fields());
        fields.add(base.shown().size(), scalar.field());
        return fields;
    }

    @Override
    public List<Field> shown() {
        return fields().subList(0, base.shown().size() + 1);
    }

    @Override
    public Expr weakForm() {
        return base.weakForm().plus(scalar.weakForm());
    }

    @Override
    public List<Expr> pointwise() {
        List<Expr> equations = new ArrayList<>(base.pointwise());
        equations.add(scalar.field().first(), scalar.pointwise());
        return equations;
    }

    @Override
    public BoundaryTerms boundaryTerms() {
        return conditions;
    }

    @Override
    public Map<String, Expr> means(boolean fineScales) {
        Map<String, Expr> means = new LinkedHashMap<>(base.means(fineScales));
        // The cases of release 0.1.0 keep their column, which counts from zero.
        boolean centred = base.carrier().isBuoyant() || stabilisation.isCrossingTime();
        Expr modelled = scalar.modelledDissipation(centred ? Parameter.SCALAR_MEAN.expr() : Expr.ZERO);
        means.put(
                means.containsKey("dissipation") ? "scalar_dissipation" : "dissipation",
                scalar.diffusiveDissipation().plus(fineScales ? modelled : Expr.ZERO));
        if (base.carrier().isBuoyant()) {
            Vec b = base.carrier().buoyancy();
            Vec resolved = base.carrier().velocity().times(scalar.field().scalar());
            means.put("buoyancy_flux", b.dot(fineScales ? scalar.carried() : resolved));
        }
        return means;
    }

    @Override
    public Map<String, Surface> meansOnFaces() {
        return base.meansOnFaces();
    }

    @Override
    public List<Field> followed() {
        return List.of(scalar.field());
    }

    @Override
    public List<BoundaryFlux> fluxes() {
        return List.copyOf(fluxes);
    }

    /** |b||∇φ| is N² in a stratified fluid, and bounds the rate at which buoyancy sets any other in motion. */
    @Override
    public Expr crossingRateSquared() {
        Vec b = base.carrier().buoyancy();
        Vec change = scalar.changeByVelocity();
        return base.crossingRateSquared()
                .plus(b.dot(b).times(change.dot(change)).sqrt());
    }

    /** A scalar has no natural zero to measure its size from. */
    @Override
    public List<Damping> damping() {
        return Stream.concat(base.damping().stream(), Damping.of(scalar.reactionSquared(), Expr.ONE).stream())
                .toList();
    }

    @Override
    public Optional<Expr> restingPressure() {
        return base.restingPressure();
    }

    @Override
    public Map<String, Boolean> identities() {
        return base.identities();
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
        Vec b = base.carrier().buoyancy();
        return Optional.of(
                new Scalar(scalar.field(), scalar.diffusivity(), b.dot(b).sqrt()));
    }
}
