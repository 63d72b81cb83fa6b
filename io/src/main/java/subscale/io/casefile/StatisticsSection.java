package subscale.io.casefile;

import java.util.List;

/** The {@code [statistics]} section. */
public record StatisticsSection(double start, int everySteps) {
    static final Key<Double> START = Key.of("start", Type.NOT_NEGATIVE, 0, "The time of the first sample.");
    static final Key<Integer> EVERY_STEPS =
            Key.of("every_steps", Type.whole(1, 1_000_000_000), 5, "The number of steps between samples.");

    static final Section SECTION = Section.of(
            "statistics",
            "Channel statistics, gathered only if this section is present. They need x (and z in 3D) periodic, "
                    + "walls at rest on both y sides, and a viscosity above 0.",
            START,
            EVERY_STEPS);

    static StatisticsSection read(Reading reading, Channel channel) {
        Values values = reading.values(SECTION);
        List<String> lacks = channel.lacksForStatistics();
        if (!lacks.isEmpty()) {
            throw values.refuse("channel statistics need " + String.join("; ", lacks));
        }
        return new StatisticsSection(values.get(START), values.get(EVERY_STEPS));
    }
}
