package subscale.io.casefile.sections;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import subscale.core.geometry.CircularSection;
import subscale.core.geometry.Mesh;
import subscale.core.physics.Homogeneity;
import subscale.io.casefile.schema.Input;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Parsed;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.Section;
import subscale.io.casefile.schema.TomlText;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;

/**
 * The {@code [statistics]} section.
 *
 * @param start empty if it is to be found
 * @param homogeneous the directions to average along; empty if they are to be found
 */
public record StatisticsSection(
        OptionalDouble start,
        int everySteps,
        OptionalDouble precision,
        Optional<Homogeneity> homogeneous,
        boolean fields,
        List<Double> spectraHeights,
        Planes planes) {
    /** How a channel's moments are averaged along x and z. */
    public enum Planes {
        KNOTS,
        INTEGRAL
    }

    private static final String AUTO = "auto";
    private static final Type<Double> TIME = Type.real("a time, 0 or more, or \"auto\"", time -> time >= 0);
    private static final Type<Double> HEIGHT = Type.real("a number above 0 and at most 1", y -> y > 0 && y <= 1);

    static final Key<OptionalDouble> START = Key.of(
            "start",
            new Type<>(
                    TIME.description(),
                    input -> isAuto(input)
                            ? Parsed.of(OptionalDouble.empty(), TomlText.string(AUTO))
                            : TIME.read(input).map(OptionalDouble::of)),
            0,
            "The time of the first sample. `auto` samples from the beginning and leaves out the transient.");
    static final Key<Integer> EVERY_STEPS = Key.optional(
                    "every_steps", Type.whole(1, 1_000_000_000), "The number of steps between samples.")
            .defaulting("`5`, and `20` with the preset `les`", reading -> MethodSection.isLes(reading) ? 20 : 5);
    static final Key<Double> PRECISION = Key.optional(
            "precision",
            Type.real("a number above 0 and below 1", share -> share > 0 && share < 1),
            "Ends the run before `time.end` once its [main results](statistics.md#the-window) have this "
                    + "relative standard"
                    + " error.");
    static final Key<Optional<List<Integer>>> HOMOGENEOUS = Key.of(
            "homogeneous",
            new Type<>(
                    "a list of \"x\", \"y\", \"z\" and \"theta\", or \"auto\"",
                    input -> isAuto(input)
                            ? Parsed.of(Optional.empty(), TomlText.string(AUTO))
                            : Parsed.list(input.each(Type.word(Homogeneity.NAMES)::read))
                                    .map(Optional::of)),
            AUTO,
            "The [directions to average along](statistics.md#directions). `[]` averages over time alone.");
    static final Key<Boolean> FIELDS = Key.of("fields", Type.SWITCH, true, "Whether to average the whole fields too.");
    static final Key<List<Double>> SPECTRA_HEIGHTS = Key.of(
            "spectra_heights",
            new Type<>("a list of numbers above 0 and at most 1", input -> Parsed.list(input.each(HEIGHT::read))),
            List.of(0.025, 0.05, 0.25, 1.0),
            "Where to take a channel's spectra, as distances from the wall over the half-height.");

    static final Key<Planes> PLANES = Key.of(
            "planes",
            Type.choice(Planes.class),
            "knots",
            "How a channel's moments are averaged over a plane. `knots` takes the values at the knots, as Bazilevs "
                    + "et al. (2007) do, which misrepresents the energy of the shortest waves. `integral` integrates "
                    + "the splines.");

    public static final Section SECTION = Section.of(
            "statistics",
            "[Statistics](statistics.md) of any flow, gathered only if this section is present.",
            START,
            EVERY_STEPS,
            PRECISION,
            HOMOGENEOUS,
            FIELDS,
            SPECTRA_HEIGHTS,
            PLANES);

    private static boolean isAuto(Input input) {
        return input.scalar(String.class)
                .filter(word -> AUTO.equalsIgnoreCase(word.strip()))
                .isPresent();
    }

    public static StatisticsSection read(Reading reading) {
        Values values = reading.values(SECTION);
        return new StatisticsSection(
                values.get(START),
                values.get(EVERY_STEPS),
                values.findReal(PRECISION),
                values.get(HOMOGENEOUS)
                        .map(chosen -> homogeneity(MeshSection.of(reading).mesh(), chosen, values)),
                values.get(FIELDS),
                values.get(SPECTRA_HEIGHTS),
                values.get(PLANES));
    }

    private static Homogeneity homogeneity(Mesh mesh, List<Integer> chosen, Values values) {
        List<Integer> directions =
                chosen.stream().filter(d -> d < 3).distinct().sorted().toList();
        for (int d : directions) {
            if (!Homogeneity.isStraight(mesh, d)) {
                throw values.refuse(
                        HOMOGENEOUS,
                        "the mesh is not straight along " + Homogeneity.NAMES.get(d)
                                + ". Only a direction of a box, or that of an extrusion, can be averaged along.");
            }
        }
        return new Homogeneity(
                directions, chosen.stream().filter(d -> d == 3).findAny().map(theta -> CircularSection.of(mesh)
                        .orElseThrow(() -> values.refuse(
                                HOMOGENEOUS, "\"theta\" needs a disc or an annulus, or an extrusion of one"))));
    }
}
