package subscale.io.casefile.sections;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import subscale.core.algebra.Expr;
import subscale.io.casefile.schema.FieldKeys;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Names;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.Section;
import subscale.io.casefile.schema.TomlText;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;

/**
 * The {@code [initial]} section.
 *
 * @param fields every field of the model by name, zero unless given; beside a preset or another run, only
 *     passive ones and those given
 * @param intensity that of the eddies which are added to the start; zero for none
 * @param shells the energy of each shell of the isotropic start, from shell 0 on
 * @param from relative to the case's folder
 * @param monotone whether the scalar is sampled at the control points instead of projected
 */
public record InitialSection(
        Map<String, List<Expr>> fields,
        Optional<Preset> preset,
        long seed,
        double intensity,
        Optional<Path> from,
        List<Double> shells,
        boolean monotone,
        boolean divergenceFree) {
    /** A built-in initial state. */
    public enum Preset {
        TURBULENT,
        TURBULENT_CHANNEL,
        TURBULENT_PIPE,
        ISOTROPIC
    }

    private static final long DEFAULT_SEED = 1;
    private static final double DEFAULT_INTENSITY = 0.15;

    public static final Key<Preset> PRESET = Key.optional(
                    "preset",
                    Type.choice(Preset.class),
                    "A perturbed flow that becomes turbulent. `turbulent` suits "
                            + "[any mesh](les.md#starting-a-flow), and perturbs `velocity` or the run in `from` if one "
                            + "is given. The channel needs a 3D box periodic in x and z with walls in y, and the pipe "
                            + "needs z periodic. Both need a viscosity above 0, and a constant positive force along "
                            + "the flow or a positive bulk velocity. `isotropic` is a random field in a fully periodic "
                            + "box.")
            .tolerantAs(Names.of(Preset.TURBULENT))
            .only(PhysicsSection.INCOMPRESSIBLE);
    static final Key<Long> SEED = Key.of(
                    "seed", Type.wholeLong(Long.MIN_VALUE, Long.MAX_VALUE), DEFAULT_SEED, "The random seed.")
            .needing(PRESET);

    static final Key<Double> INTENSITY = Key.optional(
                    "intensity",
                    Type.NOT_NEGATIVE,
                    "The rms of each component of the eddies that `turbulent` adds, over the speed of the flow.")
            .documenting("`" + DEFAULT_INTENSITY + "`")
            .needing(PRESET);

    public static final Key<Path> FROM = Key.optional(
                    "from",
                    Type.PATH,
                    "An earlier run's folder, or one of its checkpoints, whose fields are carried over. "
                            + "Its elements, degree and box may differ, and a 2D run fills its extrusion.")
            .excluding(PRESET);

    public static final Key<Boolean> MONOTONE = Key.optional("monotone", Type.SWITCH, BoundaryKeys.MONOTONE.meaning())
            .documenting("`false`")
            .only(PhysicsSection.SCALAR);

    static final Key<Boolean> DIVERGENCE_FREE = Key.optional(
                    "divergence_free",
                    Type.SWITCH,
                    "Projects the initial velocity onto the fields without divergence. A start that disagrees with its "
                            + "boundary values is projected anyway.")
            .documenting("`false`")
            .only(PhysicsSection.INCOMPRESSIBLE);

    public static final Section SECTION = Section.of(
                    "initial",
                    "The state at t = 0.",
                    PRESET,
                    SEED,
                    INTENSITY,
                    Isotropic.SPECTRUM.needing(PRESET),
                    Isotropic.ENERGY.needing(PRESET),
                    FROM,
                    MONOTONE,
                    DIVERGENCE_FREE)
            .withFields(field -> Optional.of(field.keyDefaultingToZero("The initial " + field.name() + "."))
                    .map(key -> field.passive() ? key : key.excluding(PRESET).excluding(FROM))
                    .stream()
                    .toList());

    public boolean isTurbulent() {
        return preset.equals(Optional.of(Preset.TURBULENT));
    }

    public boolean isSampled(String field) {
        return monotone && field.equals(FieldKeys.SCALAR.name());
    }

    public static InitialSection read(Reading reading, DuctNeeds duct) {
        Values values = reading.values(SECTION);
        reading.check(() -> TrialPoints.inside(reading, List.of(0.0)).requireFinite(values));
        boolean turbulent = values.find(PRESET).equals(Optional.of(Preset.TURBULENT));
        if (turbulent) {
            values.fillIn(INTENSITY, DEFAULT_INTENSITY);
        } else if (values.has(INTENSITY)) {
            throw values.refuse(INTENSITY, "applies only together with preset = \"turbulent\"");
        }
        if (turbulent || MethodSection.isLes(reading)) {
            values.fillIn(DIVERGENCE_FREE, true);
        }
        if (!values.has(FROM)) {
            reading.check(() -> PhysicsSection.model(reading)
                    .checkValues(reading, values, TrialPoints.inside(reading, List.of(0.0))));
        }
        Optional<Preset> preset = values.find(PRESET);
        List<String> lacks = preset.filter(kind -> kind == Preset.TURBULENT_CHANNEL || kind == Preset.TURBULENT_PIPE)
                .map(kind ->
                        kind == Preset.TURBULENT_PIPE ? duct.lacksForTurbulentPipe() : duct.lacksForTurbulentStart())
                .orElse(List.of());
        if (!lacks.isEmpty()) {
            throw values.refuse(
                    PRESET, TomlText.string(Names.of(preset.orElseThrow())) + " needs " + String.join("; ", lacks));
        }
        return new InitialSection(
                values.fields(),
                preset,
                values.find(SEED).orElse(DEFAULT_SEED),
                values.find(INTENSITY).orElse(0.0),
                values.find(FROM),
                Isotropic.start(reading, values),
                values.find(MONOTONE).orElse(false),
                values.find(DIVERGENCE_FREE).orElse(false));
    }
}
