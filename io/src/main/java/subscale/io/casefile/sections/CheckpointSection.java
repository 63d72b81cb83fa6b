package subscale.io.casefile.sections;

import java.util.Optional;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.Section;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;

/** The {@code [checkpoint]} section. */
public record CheckpointSection(Optional<Integer> everySteps, double everyMinutes, int keep) {
    static final Key<Integer> EVERY_STEPS = Key.optional(
            "every_steps", Type.whole(1, 1_000_000_000), "Writes a checkpoint at every multiple of this many steps.");
    static final Key<Double> EVERY_MINUTES =
            Key.of("every_minutes", Type.POSITIVE, 10, "The most wall-clock time between checkpoints.");
    static final Key<Integer> KEEP =
            Key.of("keep", Type.whole(2, 1_000_000), 2, "How many of the newest checkpoints to keep.");

    public static final Section SECTION = Section.of(
            "checkpoint",
            "A run also writes a checkpoint at its start, at its end and when it is stopped.",
            EVERY_STEPS,
            EVERY_MINUTES,
            KEEP);

    public static CheckpointSection read(Reading reading) {
        Values values = reading.values(SECTION);
        return new CheckpointSection(values.find(EVERY_STEPS), values.get(EVERY_MINUTES), values.get(KEEP));
    }
}
