package subscale.io.casefile;

/** The {@code [method]} section. */
public record MethodSection(Formulation formulation, Spaces spaces, Tau tau, double inverseEstimate) {
    /** The weak form. */
    public enum Formulation {
        RBVMS
    }

    /** The spline spaces of the velocity and the pressure. */
    public enum Spaces {
        EQUAL_ORDER
    }

    /** The time scale of the fine scales. */
    public enum Tau {
        TRANSIENT,
        STEADY
    }

    static final Key<Formulation> FORMULATION = Key.of(
            "formulation",
            Type.choice(Formulation.class),
            "rbvms",
            "The residual-based variational multiscale method.");
    static final Key<Spaces> SPACES =
            Key.of("spaces", Type.choice(Spaces.class), "equal-order", "Velocity and pressure share one spline space.");
    static final Key<Tau> TAU = Key.of(
            "tau",
            Type.choice(Tau.class),
            "transient",
            "The time scale τ_M = (4/Δt² + u·Gu + C_I ν² G:G)^(-1/2). "
                    + "`steady` leaves out 4/Δt², as a steady solve always does.");
    static final Key<Double> INVERSE_ESTIMATE = Key.optional(
                    "inverse_estimate", Type.NOT_NEGATIVE, "The constant C_I in τ_M.")
            .defaulting("36 up to degree 2, and 36 (p/2)⁴ for a highest degree p above", reading -> {
                int p = Math.max(2, reading.mesh().highestDegree());
                return 36 * Math.pow(p / 2.0, 4);
            });

    static final Section SECTION =
            Section.of("method", "The discretisation.", FORMULATION, SPACES, TAU, INVERSE_ESTIMATE);

    static MethodSection read(Reading reading) {
        Values values = reading.values(SECTION);
        return new MethodSection(
                values.get(FORMULATION), values.get(SPACES), values.get(TAU), values.get(INVERSE_ESTIMATE));
    }
}
