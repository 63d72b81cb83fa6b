package subscale.io.casefile.sections;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Parsed;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.Section;
import subscale.io.casefile.schema.TomlText;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;

/**
 * The {@code [reference]} section.
 *
 * @param paths relative to the case's folder
 * @param figures published values by key; there are some only with a citation
 */
public record ReferenceSection(List<Path> paths, Optional<String> citation, Map<String, Double> figures) {
    static final Key<List<Path>> PATHS = Key.optional(
            "paths",
            new Type<>(
                    "a path or a list of paths, relative to the case file",
                    input -> Parsed.list(input.each(Type.PATH::read))),
            "Data to overlay: DNS files, a folder of them, or CSV files.");
    static final Key<String> CITATION = Key.optional("citation", Type.TEXT, "The source of the figures below.");

    private static final List<Key<Double>> FIGURES = List.of(
            figure("re_tau", "The friction Reynolds number."),
            figure("bulk_velocity_plus", "The bulk velocity in wall units."),
            figure("centre_velocity_plus", "The mean velocity at the centre, in wall units."),
            figure("skin_friction", "Twice the wall shear over the square of the bulk velocity."),
            figure("u_rms_plus_peak", "The largest `u_rms_plus`."),
            figure("v_rms_plus_peak", "The largest `v_rms_plus`."),
            figure("w_rms_plus_peak", "The largest `w_rms_plus`."),
            figure("uv_plus_peak", "The largest magnitude of `uv_plus`."));

    public static final Section SECTION = Section.of(
            "reference",
            "What the report compares the run with; see [Reference data](reference-data.md).",
            Stream.concat(Stream.of(PATHS, CITATION), FIGURES.stream()).toArray(Key<?>[]::new));

    public boolean isEmpty() {
        return paths.isEmpty() && figures.isEmpty();
    }

    /** The override that puts these paths in place of the case's own. */
    public static String override(List<Path> paths) {
        List<String> quoted =
                paths.stream().map(path -> TomlText.string(path.toString())).toList();
        return "reference.paths=[" + String.join(", ", quoted) + "]";
    }

    private static Key<Double> figure(String name, String meaning) {
        return Key.optional(name, Type.POSITIVE, meaning).needing(CITATION);
    }

    public static ReferenceSection read(Reading reading) {
        Values values = reading.values(SECTION);
        Map<String, Double> figures = new TreeMap<>();
        FIGURES.forEach(key -> values.find(key).ifPresent(value -> figures.put(key.name(), value)));
        return new ReferenceSection(values.find(PATHS).orElse(List.of()), values.find(CITATION), Map.copyOf(figures));
    }
}
