package subscale.io.casefile;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import subscale.core.algebra.Expr;

/**
 * The {@code [physics]} section.
 *
 * @param force the body force per unit mass, which is zero when a bulk velocity is given
 * @param bulkDirection the coordinate along which a bulk velocity is held: 0 for x or 2 for z
 */
public record PhysicsSection(
        Model model,
        double viscosity,
        List<Expr> force,
        OptionalDouble bulkVelocity,
        int bulkDirection,
        Optional<Isotropic.Forcing> forcing) {
    /** The equations. */
    public enum Model {
        INCOMPRESSIBLE
    }

    static final Key<Model> MODEL = Key.of("model", Type.choice(Model.class), "incompressible", "The equations.");
    static final Key<Double> VISCOSITY = Key.required("viscosity", Type.NOT_NEGATIVE, "The kinematic viscosity.");
    static final Key<List<Expr>> FORCE = Key.optional("force", Formulas.VECTOR, "The body force per unit mass.")
            .defaulting("zero", reading -> Collections.nCopies(reading.dimension(), 0))
            .excluding(Isotropic.POWER);
    static final Key<Double> BULK_VELOCITY = Key.optional(
                    "bulk_velocity",
                    Type.REAL,
                    "The mean velocity held by a uniform force: along x if that is periodic, "
                            + "or else along a periodic z.")
            .excluding(FORCE)
            .excluding(Isotropic.POWER);

    static final Section SECTION = Section.of(
            "physics",
            "The fluid and what drives it.",
            MODEL,
            VISCOSITY,
            FORCE,
            BULK_VELOCITY,
            Isotropic.POWER,
            Isotropic.FORCED_MODES);

    /** The model's unknowns. A faulty model counts as the default, so that the other sections are still checked. */
    static List<Field> fields(Reading reading) {
        Model model = AlreadyReported.attempt(() -> reading.values(SECTION).get(MODEL))
                .orElse(Model.INCOMPRESSIBLE);
        return switch (model) {
            case INCOMPRESSIBLE -> List.of(Field.VELOCITY, Field.PRESSURE);
        };
    }

    static PhysicsSection read(Reading reading) {
        Values values = reading.values(SECTION);
        reading.check(() -> Samples.inside(reading, Samples.wholeRun(reading)).requireFinite(values, FORCE));
        int bulkDirection =
                values.has(BULK_VELOCITY) ? bulkDirection(reading.mesh().periodic(), values) : 0;
        return new PhysicsSection(
                values.get(MODEL),
                values.get(VISCOSITY),
                values.find(FORCE).orElse(Collections.nCopies(reading.dimension(), Expr.ZERO)),
                values.findReal(BULK_VELOCITY),
                bulkDirection,
                Isotropic.forcing(reading, values));
    }

    private static int bulkDirection(List<Boolean> periodic, Values values) {
        if (!periodic.get(0) && !(periodic.size() == 3 && periodic.get(2))) {
            throw values.refuse(
                    BULK_VELOCITY, "needs \"x\" in mesh.periodic, or \"z\", or a periodic pair along one of them");
        }
        return periodic.get(0) ? 0 : 2;
    }
}
