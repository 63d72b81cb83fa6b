package subscale.io.casefile.sections;

import java.util.List;
import java.util.OptionalDouble;
import subscale.io.casefile.schema.AlreadyReported;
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
 */
public record StatisticsSection(
        OptionalDouble start, int everySteps, OptionalDouble precision, List<Double> spectraHeights, Planes planes) {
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
                    input -> input.scalar(String.class)
                                    .filter(word -> AUTO.equalsIgnoreCase(word.strip()))
                                    .isPresent()
                            ? Parsed.of(OptionalDouble.empty(), TomlText.string(AUTO))
                            : TIME.read(input).map(OptionalDouble::of)),
            0,
            "The time of the first sample. `auto` samples from the beginning and leaves out the transient.");
    static final Key<Integer> EVERY_STEPS =
            Key.of("every_steps", Type.whole(1, 1_000_000_000), 5, "The number of steps between samples.");
    static final Key<Double> PRECISION = Key.optional(
            "precision",
            Type.real("a number above 0 and below 1", share -> share > 0 && share < 1),
            "Ends the run before `time.end` once the skin friction and the mean velocity, or in a periodic box"
                    + " the kinetic energy and the dissipation, have this relative standard error.");
    static final Key<List<Double>> SPECTRA_HEIGHTS = Key.of(
            "spectra_heights",
            new Type<>("a list of numbers above 0 and at most 1", input -> Parsed.list(input.each(HEIGHT::read))),
            List.of(0.025, 0.05, 0.25, 1.0),
            "Where to take a channel's spectra, as distances from the wall over the half-height.");

    static final Key<Planes> PLANES = Key.of(
            "planes",
            Type.choice(Planes.class),
            "knots",
            "How a channel's moments are averaged over a plane. `knots` takes the values at the knots, as the 2007 "
                    + "paper does, which misjudges the shortest waves. `integral` integrates the splines.");

    public static final Section SECTION = Section.of(
            "statistics",
            "Statistics of a channel, a periodic pipe or a fully periodic box, gathered only if this section is "
                    + "present. A channel needs x (and z in 3D) periodic. A channel or a pipe needs walls at rest "
                    + "and a viscosity above 0.",
            START,
            EVERY_STEPS,
            PRECISION,
            SPECTRA_HEIGHTS,
            PLANES);

    public static StatisticsSection read(Reading reading, DuctNeeds duct) {
        Values values = reading.values(SECTION);
        if (!PhysicsSection.FLOW.applies().test(reading)) {
            throw values.refuse("applies only " + PhysicsSection.FLOW.cases() + ". [averages] gives a scalar's means.");
        }
        if (AlreadyReported.attempt(
                        () -> MeshSection.of(reading).mesh().boundaries().isEmpty())
                .orElse(false)) {
            Isotropic.box(reading, problem -> values.refuse("the shell spectrum " + problem));
        } else {
            List<String> lacks = duct.lacksForStatistics();
            if (!lacks.isEmpty()) {
                throw values.refuse("channel statistics need " + String.join("; ", lacks));
            }
        }
        return new StatisticsSection(
                values.get(START),
                values.get(EVERY_STEPS),
                values.findReal(PRECISION),
                values.get(SPECTRA_HEIGHTS),
                values.get(PLANES));
    }
}
