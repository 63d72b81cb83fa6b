package subscale.core.physics.flow;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Mat;
import subscale.core.algebra.Vec;
import subscale.core.form.BoundaryTerms;
import subscale.core.form.Field;
import subscale.core.form.Level;
import subscale.core.form.Metric;
import subscale.core.form.Normal;
import subscale.core.form.Surface;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.physics.BoundaryCondition;
import subscale.core.physics.Budget;
import subscale.core.physics.Damping;
import subscale.core.physics.Flow;
import subscale.core.physics.ModelSettings;
import subscale.core.physics.finescale.FineScales;
import subscale.core.physics.finescale.ForceResponse;
import subscale.core.physics.finescale.LargeScales;
import subscale.core.physics.scalar.CarryingModel;
import subscale.core.physics.scalar.ScalarModel;
import subscale.core.physics.scalar.ScalarTransport;

/** The model of an {@link IncompressibleFlow}. */
public final class FlowModel implements CarryingModel {
    private final ModelSettings settings;
    private final IncompressibleFlow flow;
    private final FineScales fine;
    private final EnergyBudget budget;
    private final BoundaryTerms boundaryTerms;
    private final Optional<Buoyancy> buoyancy;
    private final Hydrostatics hydrostatics;

    public FlowModel(double viscosity, ModelSettings settings) {
        this(viscosity, settings, Optional.empty());
    }

    /** A flow with a buoyancy, even one of zero, leaves the field after the pressure to a {@link ScalarModel}. */
    public FlowModel(double viscosity, ModelSettings settings, Optional<Buoyancy> buoyancy) {
        this.settings = settings;
        this.buoyancy = buoyancy;
        hydrostatics = Hydrostatics.of(settings, buoyancy);
        LargeScales alone =
                LargeScales.of(viscosity, hydrostatics.force(), settings.stabilisation(), settings.midpoint());
        LargeScales large = buoyancy.isPresent() ? alone.withScalar() : alone;
        fine = settings.formulation().fineScales().apply(large);
        // The Piola map makes ∇·w det J a polynomial, so by parts is exact there as it is on a box.
        flow = new IncompressibleFlow(
                large, fine, hydrostatics.force(), settings.mesh().isBox() || settings.divConforming());
        budget = new EnergyBudget(flow, fine);
        boundaryTerms = FlowConditions.of(settings, flow, hydrostatics.unresolved());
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

    /** A multiplier of the fine scales is like a pressure. */
    @Override
    public List<Expr> pointwise() {
        LargeScales large = flow.large();
        // A reconstructed Laplacian would hide that viscosity acts on the velocity.
        Vec momentum = large.rM()
                .plus(large.viscousTerm())
                .minus(flow.velocity().laplacian().times(Expr.of(flow.viscosity())));
        List<Expr> equations = new ArrayList<>(fine.multipliers().stream()
                .map(Field::gradient)
                .reduce(momentum, Vec::plus)
                .entries());
        equations.addAll(
                Collections.nCopies(1 + fine.multipliers().size(), large.gradU().trace()));
        return equations;
    }

    @Override
    public BoundaryTerms boundaryTerms() {
        return boundaryTerms;
    }

    private Vec end() {
        return flow.velocity().at(Level.END).value();
    }

    @Override
    public Map<String, Expr> means(boolean fineScales) {
        Map<String, Expr> means = new LinkedHashMap<>();
        means.put("kinetic_energy", end().dot(end()).times(0.5));
        Expr modelled = budget.modelledDissipation()
                .plus(buoyancyWorkOnStaticScales())
                .minus(aliases() ? divergenceOfEnergyFlux() : Expr.ZERO);
        means.put("dissipation", flow.viscousDissipation().plus(fineScales ? modelled : Expr.ZERO));
        Vec b = carrier().buoyancy();
        if (!b.dot(b).is(0)) {
            Vec a = flow.large().u().plus(fine.velocity().value().times(fineScales ? Expr.ONE : Expr.ZERO));
            means.put(
                    "buoyancy_work",
                    a.dot(b).times(buoyancy.orElseThrow().scalar().scalar()));
        }
        return means;
    }

    /**
     * A static u′ stores nothing, so it dissipates the work that buoyancy does on it. That cancels the hydrostatic part
     * of −u′·∇p, which grows with the level of the scalar.
     */
    private Expr buoyancyWorkOnStaticScales() {
        return buoyancy.filter(some -> memory().isEmpty())
                .map(some -> fine.velocity()
                        .value()
                        .dot(carrier().buoyancy())
                        .times(some.scalar().scalar()))
                .orElse(Expr.ZERO);
    }

    /**
     * Convection by parts takes energy only through the boundary if ∇·(½u² u) is integrated exactly. Reduced quadrature
     * creates some inside as well, which is the difference of the two integrals, and the dissipation is net of that.
     * With the τ of release 0.1.0 the column keeps its released meaning.
     */
    private boolean aliases() {
        return settings.mesh().gaussPoints() == Mesh.GaussPoints.BY_DIRECTION && fine.shareByParts() == 1;
    }

    private Expr divergenceOfEnergyFlux() {
        Vec u = flow.large().u();
        Mat gradU = flow.large().gradU();
        return u.dot(u).times(0.5).times(gradU.trace()).plus(u.dot(gradU.times(u)));
    }

    @Override
    public Map<String, Surface> meansOnFaces() {
        List<Face> crossed = settings.boundaries().entrySet().stream()
                .filter(side -> mayBeCrossed(side.getValue()))
                .flatMap(side -> settings.mesh().boundary(side.getKey()).stream())
                .toList();
        Vec u = flow.large().u();
        Expr flux = u.dot(u).times(0.5).times(u.dot(Normal.vector(u.size())));
        return aliases() && !crossed.isEmpty() ? Map.of("dissipation", new Surface(crossed, flux)) : Map.of();
    }

    private static boolean mayBeCrossed(BoundaryCondition side) {
        boolean plainWall =
                side.type() == BoundaryCondition.Kind.WALL && side.fields().get("velocity") == null;
        return side.type() != BoundaryCondition.Kind.SLIP && !plainWall && !side.isWallAtRest();
    }

    @Override
    public Expr crossingRateSquared() {
        return Metric.crossingRateSquared(end()).plus(flow.large().response().turningRateSquared());
    }

    @Override
    public List<Damping> damping() {
        return Damping.of(flow.large().response().dragRateSquared(), end().dot(end()));
    }

    @Override
    public Optional<Expr> restingPressure() {
        return buoyancy.flatMap(Buoyancy::stratification).map(Stratification::pressure);
    }

    @Override
    public Optional<Expr> ambientScalar() {
        return buoyancy.flatMap(Buoyancy::ambient);
    }

    @Override
    public Optional<Field> inexactScalar() {
        return hydrostatics.inexactScalar();
    }

    @Override
    public boolean keepsStepInTau() {
        return settings.stabilisation().isTransient() || !fine.velocity().quasiStatic();
    }

    @Override
    public List<Expr> transientShares() {
        return fine.velocity().quasiStatic()
                ? settings.stabilisation().transientShare(flow.large().u(), flow.viscosity())
                : List.of();
    }

    @Override
    public List<Expr> memory() {
        return fine.velocity().memory();
    }

    @Override
    public Expr schurLaplacian() {
        return fine.schurLaplacian();
    }

    /** Present for the methods that are about energy, and for the others on request. */
    @Override
    public Optional<Budget> budget() {
        boolean wanted = settings.divConforming() || !memory().isEmpty() || settings.energyBudget();
        return wanted && !settings.steady() ? Optional.of(budget) : Optional.empty();
    }

    /** Other steps than the midpoint rule's damp, and other boundaries do work that the budget does not count. */
    @Override
    public Map<String, Boolean> identities() {
        boolean exact = settings.midpoint()
                && settings.boundaries().values().stream().allMatch(side -> side.type() == BoundaryCondition.Kind.SLIP);
        return fine.conservesEnergy()
                ? new TreeMap<>(Map.of("solenoidal", true, "exact_energy_balance", exact))
                : Map.of();
    }

    /** Q = ½(‖Ω‖² − ‖S‖²) is positive where rotation outweighs strain. */
    @Override
    public Map<String, Vec> derived() {
        Mat gradU = flow.large().gradU();
        Map<String, Vec> derived = new LinkedHashMap<>();
        derived.put("vorticity", flow.vorticity());
        derived.put(
                "q_criterion",
                new Vec(List.of(gradU.contract(gradU.transposed()).times(-0.5))));
        return derived;
    }

    @Override
    public Optional<Flow> flow() {
        return Optional.of(flow);
    }

    @Override
    public ScalarTransport.Carrier carrier() {
        Vec f = flow.force();
        Vec perScalar = Vec.of(f.size(), i -> buoyancy.map(
                        some -> ForceResponse.byField(f.get(i), some.scalar().first()))
                .orElse(Expr.ZERO));
        // A velocity without divergence keeps both the variance of a scalar and its potential energy. With u′ it would
        // not.
        Vec uFine = fine.velocity().value().times(fine.conservesEnergy() ? Expr.ZERO : Expr.ONE);
        return new ScalarTransport.Carrier(
                flow.large().u(), uFine, flow.large().gradU().trace(), perScalar);
    }

    @Override
    public Expr addedOutflow(Surface surface) {
        return surface.flux(flow.pressure().first());
    }
}
