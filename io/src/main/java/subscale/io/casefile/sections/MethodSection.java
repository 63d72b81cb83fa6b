package subscale.io.casefile.sections;

import java.util.List;
import subscale.core.geometry.Mesh;
import subscale.core.physics.finescale.FinePressure;
import subscale.core.physics.finescale.FineScaleModel;
import subscale.core.physics.finescale.Stabilisation;
import subscale.core.physics.system.TransportMethod;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Names;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.Section;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;
import subscale.io.casefile.sections.ModelType.Trait;

/** The {@code [method]} section. */
public record MethodSection(
        FineScaleModel formulation, Spaces spaces, Stabilisation stabilisation, Quadrature quadrature) {
    /** How many Gauss points an element has. */
    public enum Quadrature {
        FULL,
        REDUCED
    }

    /** The spline spaces of the velocity and the pressure. */
    public enum Spaces {
        EQUAL_ORDER,
        DIV_CONFORMING
    }

    /** The time scale of the fine scales. */
    public enum Tau {
        TRANSIENT,
        STEADY,
        CROSSING_TIME,
        ELEMENT_VECTOR,
        DIAGONAL,
        TRANSPORT_EQUIVALENT;

        boolean isOfSystems() {
            return this == DIAGONAL || this == TRANSPORT_EQUIVALENT;
        }
    }

    static final Key<String> PRESET = Key.optional(
                    "preset",
                    Type.among(List.of("les"), word -> word),
                    "Changes the defaults of other keys to [those recommended for large-eddy simulation](les.md). "
                            + "Keys in the case override it.")
            .only(PhysicsSection.FLOW);

    static final String DEFAULT_FORMULATION = "rbvms";

    static final Key<FineScaleModel> FORMULATION = Key.of(
            "formulation",
            Type.registered(),
            DEFAULT_FORMULATION,
            "`rbvms` is the residual-based variational multiscale method. `supg` leaves out its terms u⊗u′ and "
                    + "u′⊗u′. `vmsd` gives it dynamic fine scales. `glsdd` is [divergence-free and creates no "
                    + "energy](energy.md), and `galerkin` has no fine scales.");
    static final Key<Spaces> SPACES = Key.optional(
                    "spaces",
                    Type.choice(Spaces.class),
                    "With `equal-order`, velocity and pressure share one spline space. With `div-conforming`, each "
                            + "velocity component has one degree more in its own direction.")
            .defaulting(
                    "`\"equal-order\"`, and `\"div-conforming\"` for `galerkin` and `glsdd`",
                    reading -> Names.of(
                            reading.values(MethodSection.SECTION)
                                            .get(FORMULATION)
                                            .needs(FineScaleModel.Need.DIV_CONFORMING)
                                    ? Spaces.DIV_CONFORMING
                                    : Spaces.EQUAL_ORDER));
    static final Key<Tau> TAU = Key.optional(
                    "tau",
                    Type.choice(Tau.class),
                    "The time scale τ_M = (4/Δt² + u·Gu + C_I ν² G:G)^(-1/2). `steady` leaves out 4/Δt², as a steady"
                            + " solve always does. `crossing-time` replaces Δt by a fraction of the shortest time in "
                            + "which the flow crosses an element, so that the step does not change the model. "
                            + "`element-vector` follows from the solution on each element, and suits small steps. "
                            + "`diagonal` and `transport-equivalent` are those of transport systems.")
            .defaulting(
                    "`\"transient\"`, and `\"diagonal\"` in transport systems",
                    reading -> Names.of(
                            PhysicsSection.has(reading, Trait.SYSTEM)
                                    ? Tau.DIAGONAL
                                    : isLes(reading) ? Tau.CROSSING_TIME : Tau.TRANSIENT));
    static final Key<FinePressure> TAU_C = Key.optional(
                    "tau_c",
                    Type.choice(FinePressure.class),
                    "The factor in p′ = −τ_C ∇·u. `momentum` is 1/(τ_M tr G), as in Bazilevs et al. (2007). "
                            + "`gradient` is (∇u:∇u + C_I ν² G:G)^(1/2)/tr G, which is more accurate in wall "
                            + "turbulence. `none` is zero. `galerkin` and `glsdd` have no p′.")
            .defaulting("`\"momentum\"`", reading -> isLes(reading) ? "gradient" : "momentum")
            .only(PhysicsSection.FLOW);
    static final Key<Boolean> CAPTURING = Key.optional(
                    "discontinuity_capturing", Type.SWITCH, "Adds the multiscale discontinuity capturing.")
            .defaulting(
                    "`true` for a gas, and otherwise `false`",
                    reading -> PhysicsSection.has(reading, Trait.FLUID)
                            && !PhysicsSection.has(reading, Trait.INCOMPRESSIBLE))
            .only(PhysicsSection.SYSTEM);
    static final Key<Boolean> SMOOTHING = Key.of(
                    "smoothing",
                    Type.SWITCH,
                    true,
                    "Replaces the switches in the transport-equivalent τ and the discontinuity capturing by smooth "
                            + "functions. Without it they are exactly those of Modirkhazeni and Trelles (2016), and "
                            + "solves may stall.")
            .only(PhysicsSection.SYSTEM);
    static final Key<Double> INVERSE_ESTIMATE = Key.optional(
                    "inverse_estimate", Type.NOT_NEGATIVE, "The constant C_I in τ_M.")
            .defaulting("36 up to degree 2, and 36 (p/2)⁴ for a highest degree p above", reading -> {
                int p = Math.max(2, MeshSection.of(reading).highestDegree());
                return 36 * Math.pow(p / 2.0, 4);
            });

    static final Key<Boolean> RECONSTRUCTION = Key.of(
            "reconstruction",
            Type.SWITCH,
            false,
            "Gives linear elements a Laplacian in the residual, by projecting the gradient onto the basis.");

    static final Key<Quadrature> QUADRATURE = Key.optional(
                    "quadrature",
                    Type.choice(Quadrature.class),
                    "`full` has p + 1 Gauss points per direction, and `reduced` has p.")
            .defaulting(
                    "`\"full\"`",
                    reading -> isLes(reading) && Combinations.allowsReducedQuadrature(reading) ? "reduced" : "full");

    static final Section SECTION = Section.of(
            "method",
            "The discretisation.",
            PRESET,
            FORMULATION,
            SPACES,
            TAU,
            TAU_C,
            INVERSE_ESTIMATE,
            RECONSTRUCTION,
            CAPTURING,
            SMOOTHING,
            QUADRATURE);

    public static Section with(List<FineScaleModel> formulations) {
        return SECTION.and(List.of(FORMULATION.among(formulations, FineScaleModel::name)));
    }

    public static MethodSection read(Reading reading) {
        Values values = reading.values(SECTION);
        if (values.get(RECONSTRUCTION) && MeshSection.of(reading).highestDegree() > 1) {
            throw values.refuse(RECONSTRUCTION, "applies only to degree 1; higher degrees have their own Laplacian");
        }
        Combinations.refuseUnbuilt(reading, values);
        Stabilisation.TimeScale timeScale =
                switch (values.get(TAU)) {
                    case STEADY -> Stabilisation.TimeScale.STEADY;
                    case CROSSING_TIME -> Stabilisation.TimeScale.CROSSING_TIME;
                    case ELEMENT_VECTOR -> Stabilisation.TimeScale.ELEMENT_VECTOR;
                    default -> Stabilisation.TimeScale.TRANSIENT;
                };
        Stabilisation stabilisation = new Stabilisation(
                values.get(INVERSE_ESTIMATE),
                timeScale,
                values.get(RECONSTRUCTION),
                values.find(TAU_C).orElse(FinePressure.MOMENTUM));
        return new MethodSection(values.get(FORMULATION), values.get(SPACES), stabilisation, values.get(QUADRATURE));
    }

    static boolean isLes(Reading reading) {
        return reading.values(SECTION).find(PRESET).isPresent();
    }

    /** The method of a transport system. The paper's c = 1 suits linear elements; higher degrees need that of C_I. */
    public static TransportMethod transport(Reading reading) {
        Values values = reading.values(SECTION);
        return new TransportMethod(
                values.get(TAU) == Tau.TRANSPORT_EQUIVALENT,
                values.get(CAPTURING),
                values.get(SMOOTHING),
                MeshSection.of(reading).highestDegree() == 1 ? 1 : 4 * Math.sqrt(values.get(INVERSE_ESTIMATE)));
    }

    /**
     * The mesh with the spaces and the quadrature of this method. With a τ of release 0.1.0, reduced quadrature keeps
     * its points.
     */
    public Mesh discretise(Mesh mesh) {
        return spaces == Spaces.DIV_CONFORMING
                ? mesh.divConforming()
                : mesh.with(
                        quadrature == Quadrature.FULL
                                ? Mesh.GaussPoints.FULL
                                : stabilisation.isCrossingTime()
                                        ? Mesh.GaussPoints.BY_DIRECTION
                                        : Mesh.GaussPoints.REDUCED);
    }
}
