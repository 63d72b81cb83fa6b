package subscale.simulation.forcing;

import java.util.List;
import java.util.Optional;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.space.PeriodicBox;
import subscale.core.space.RankShare;
import subscale.io.casefile.schema.FieldKeys;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;
import subscale.io.casefile.sections.ForcingType;
import subscale.io.casefile.sections.InitialSection;
import subscale.io.casefile.sections.Isotropic;
import subscale.io.casefile.sections.PhysicsSection;
import subscale.io.casefile.sections.TimeSection;
import subscale.parallel.fourier.PowerForcing;
import subscale.parallel.operator.AuxiliaryInput;
import subscale.parallel.operator.Domain;
import subscale.parallel.operator.Forcing;

/** Feeds a power into the modes of a periodic box that have fewer than {@code modes} waves along each side. */
public record ConstantPower(double power, int modes, int dimension) implements Forcing {
    public static final int DEFAULT_MODES = 3;

    static final Key<Double> POWER = Key.optional(
                    "power",
                    Type.POSITIVE,
                    "The power per unit mass that a force feeds into the lowest modes of a fully periodic box.")
            .only(PhysicsSection.INCOMPRESSIBLE);

    private static final Key<Integer> FORCED_MODES = Key.of(
                    "forced_modes",
                    Type.whole(2, 16),
                    DEFAULT_MODES,
                    "The force acts on the modes with fewer waves than this along every side.")
            .needing(POWER);

    public static final ForcingType TYPE = new ForcingType(List.of(POWER, FORCED_MODES), ConstantPower::read);

    private static Optional<Forcing> read(Reading reading, Values physics) {
        return physics.find(POWER).map(power -> {
            Isotropic.box(reading, problem -> physics.refuse(POWER, problem));
            if (TimeSection.isSteady(reading)) {
                throw physics.refuse(POWER, "cannot be used with time.steady");
            }
            Values initial = reading.values(InitialSection.SECTION);
            List<Expr> velocity = initial.fields().getOrDefault(FieldKeys.VELOCITY.name(), List.of());
            if (!initial.has(InitialSection.PRESET)
                    && !initial.has(InitialSection.FROM)
                    && velocity.stream().allMatch(Expr::isConstant)) {
                throw physics.refuse(
                        POWER,
                        "the force amplifies the lowest modes, and a uniform start leaves them no energy. Set"
                                + " initial.preset = \"isotropic\", or give an initial.velocity that varies.");
            }
            return new ConstantPower(power, physics.get(FORCED_MODES), reading.dimension());
        });
    }

    @Override
    public Vec force() {
        return new Field("force", 0, dimension, dimension, true, PowerForcing.FORCE).value();
    }

    @Override
    public List<AuxiliaryInput> inputs(Domain domain) {
        return List.of(new PowerForcing(domain, PeriodicBox.of(domain.mesh()).orElseThrow(), power, modes));
    }

    @Override
    public double bytes(RankShare share) {
        return share.vectors(1);
    }
}
