package subscale.io.casefile;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.transport.Fluids;
import subscale.core.transport.TransportSystem;

/**
 * The {@code [physics]} section.
 *
 * @param force the body force per unit mass, which is zero when a bulk velocity is given
 * @param bulkDirection the coordinate along which a bulk velocity is held: 0 for x or 2 for z
 * @param velocity what carries the scalar of an advection-diffusion model; otherwise empty
 * @param system the equations, if they are solved as a transport system
 */
public record PhysicsSection(
        Model model,
        double viscosity,
        List<Expr> force,
        OptionalDouble bulkVelocity,
        int bulkDirection,
        Optional<Isotropic.Forcing> forcing,
        List<Expr> velocity,
        Optional<Scalar> scalar,
        Optional<TransportSystem> system,
        Optional<Vec> magneticField) {
    /** The equations. */
    public enum Model {
        INCOMPRESSIBLE,
        ADVECTION_DIFFUSION,
        COMPRESSIBLE,
        MHD,
        TRANSPORT
    }

    /** The equation of a scalar, on its own or carried by the flow. */
    public record Scalar(double diffusivity, Expr source) {}

    static final Key.Use FLOW =
            new Key.Use("in the incompressible model, without a τ of transport systems", PhysicsSection::hasFlow);
    static final Key.Use FLUID = new Key.Use(
            "in the incompressible, compressible and mhd models",
            reading -> model(reading) != Model.ADVECTION_DIFFUSION && model(reading) != Model.TRANSPORT);
    static final Key.Use GIVEN_FLOW =
            new Key.Use("in the advection-diffusion model", reading -> model(reading) == Model.ADVECTION_DIFFUSION);
    static final Key.Use SYSTEM = new Key.Use("to transport systems", PhysicsSection::isSystem);
    static final Key.Use SCALAR =
            new Key.Use("with a scalar, which physics.diffusivity adds to a flow", PhysicsSection::hasScalar);

    static final Key<Model> MODEL = Key.of(
            "model",
            Type.choice(Model.class),
            "incompressible",
            "The equations: a flow, a scalar alone in a given velocity, an ideal gas, a conducting liquid, or a "
                    + "system of your own.");
    static final Key<Double> VISCOSITY = Key.required(
                    "viscosity", Type.NOT_NEGATIVE, "The kinematic viscosity, or for a gas the dynamic one.")
            .only(FLUID);
    static final Key<List<Expr>> FORCE = Key.optional("force", Formulas.VECTOR, "The body force per unit mass.")
            .defaulting("zero", reading -> Collections.nCopies(reading.dimension(), 0))
            .excluding(Isotropic.POWER)
            .only(FLUID);
    static final Key<Double> BULK_VELOCITY = Key.optional(
                    "bulk_velocity",
                    Type.REAL,
                    "The mean velocity held by a uniform force: along x if that is periodic, "
                            + "or else along a periodic z.")
            .excluding(FORCE)
            .excluding(Isotropic.POWER)
            .only(FLOW);
    static final Key<List<Expr>> VELOCITY = Key.optional("velocity", Formulas.VECTOR, "What carries the scalar.")
            .defaulting("zero", reading -> Collections.nCopies(reading.dimension(), 0))
            .only(GIVEN_FLOW);
    static final Key<Double> DIFFUSIVITY = Key.optional(
                    "diffusivity",
                    Type.NOT_NEGATIVE,
                    "The scalar's diffusivity κ. Giving it makes an incompressible flow carry a passive scalar.")
            .documenting("none, and `0` in the advection-diffusion model")
            .only(new Key.Use("outside transport systems", reading -> !isSystem(reading)));
    static final Key<List<Expr>> SOURCE = Key.optional(
                    "source", Formulas.SCALAR, "The scalar's source per unit volume and time.")
            .defaulting("zero", reading -> 0)
            .only(SCALAR);

    static final Section SECTION = Section.of(
                    "physics",
                    "The fluid and what drives it.",
                    MODEL,
                    VISCOSITY,
                    FORCE,
                    BULK_VELOCITY,
                    Isotropic.POWER.only(FLOW),
                    Isotropic.FORCED_MODES,
                    VELOCITY,
                    DIFFUSIVITY,
                    SOURCE)
            .and(Systems.KEYS);

    static Model model(Reading reading) {
        return reading.values(SECTION).get(MODEL);
    }

    /** Whether the equations are those of {@code IncompressibleFlow}. */
    static boolean hasFlow(Reading reading) {
        return model(reading) == Model.INCOMPRESSIBLE && !isSystem(reading);
    }

    static boolean isSystem(Reading reading) {
        return switch (model(reading)) {
            case ADVECTION_DIFFUSION -> false;
            case INCOMPRESSIBLE ->
                AlreadyReported.attempt(() -> reading.values(MethodSection.SECTION)
                                .find(MethodSection.TAU)
                                .filter(MethodSection.Tau::isOfSystems)
                                .isPresent())
                        .orElse(false);
            default -> true;
        };
    }

    private static boolean hasScalar(Reading reading) {
        return model(reading) == Model.ADVECTION_DIFFUSION
                || (hasFlow(reading) && reading.values(SECTION).has(DIFFUSIVITY));
    }

    /** The model's unknowns. A faulty model counts as the default, so that the other sections are still checked. */
    static List<Field> fields(Reading reading) {
        Values values = reading.values(SECTION);
        return switch (AlreadyReported.attempt(() -> values.get(MODEL)).orElse(Model.INCOMPRESSIBLE)) {
            case COMPRESSIBLE ->
                List.of(Field.SYSTEM_VELOCITY, Field.SYSTEM_PRESSURE, Field.ofSystem(Fluids.TEMPERATURE, false));
            case MHD ->
                AlreadyReported.attempt(reading::dimension).orElse(3) == 3
                        ? List.of(
                                Field.SYSTEM_VELOCITY,
                                Field.SYSTEM_PRESSURE,
                                Field.ofSystem(Fluids.ELECTRIC_POTENTIAL, false),
                                Field.ofSystem(Fluids.MAGNETIC_POTENTIAL, true))
                        : List.of(
                                Field.SYSTEM_VELOCITY,
                                Field.SYSTEM_PRESSURE,
                                Field.ofSystem(Fluids.MAGNETIC_POTENTIAL, false));
            case TRANSPORT ->
                values.get(Systems.UNKNOWNS).stream()
                        .map(name -> Field.ofSystem(name, false))
                        .toList();
            case INCOMPRESSIBLE ->
                AlreadyReported.attempt(() -> isSystem(reading)).orElse(false)
                        ? List.of(Field.SYSTEM_VELOCITY, Field.SYSTEM_PRESSURE)
                        : values.has(DIFFUSIVITY)
                                ? List.of(Field.VELOCITY, Field.PRESSURE, Field.PASSIVE_SCALAR)
                                : List.of(Field.VELOCITY, Field.PRESSURE);
            case ADVECTION_DIFFUSION -> List.of(Field.SCALAR);
        };
    }

    static PhysicsSection read(Reading reading) {
        Values values = reading.values(SECTION);
        for (Key<List<Expr>> key : List.of(FORCE, VELOCITY, SOURCE)) {
            reading.check(
                    () -> Samples.inside(reading, Samples.wholeRun(reading)).requireFinite(values, key));
        }
        if (model(reading) == Model.ADVECTION_DIFFUSION) {
            values.fillIn(DIFFUSIVITY, 0);
        }
        int bulkDirection =
                values.has(BULK_VELOCITY) ? bulkDirection(reading.mesh().periodic(), values) : 0;
        List<Expr> force = values.find(FORCE).orElse(Collections.nCopies(reading.dimension(), Expr.ZERO));
        return new PhysicsSection(
                values.get(MODEL),
                values.find(VISCOSITY).orElse(0.0),
                force,
                values.findReal(BULK_VELOCITY),
                bulkDirection,
                Isotropic.forcing(reading, values),
                values.find(VELOCITY).orElse(List.of()),
                values.find(DIFFUSIVITY)
                        .map(kappa -> new Scalar(kappa, values.get(SOURCE).get(0))),
                isSystem(reading) ? Optional.of(Systems.read(reading, values, new Vec(force))) : Optional.empty(),
                Systems.applied(values));
    }

    private static int bulkDirection(List<Boolean> periodic, Values values) {
        if (!periodic.get(0) && !(periodic.size() == 3 && periodic.get(2))) {
            throw values.refuse(
                    BULK_VELOCITY, "needs \"x\" in mesh.periodic, or \"z\", or a periodic pair along one of them");
        }
        return periodic.get(0) ? 0 : 2;
    }
}
