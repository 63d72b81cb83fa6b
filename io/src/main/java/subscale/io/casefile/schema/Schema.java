package subscale.io.casefile.schema;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The sections of a case file, in the order in which they are written and documented.
 *
 * @param named the sections whose tables have names, as in {@code [boundary.NAME]}
 * @param dimension that of a case's mesh, which its vectors must have
 * @param fields the unknowns of a case's model
 */
public record Schema(
        List<Section> sections,
        Set<Section> named,
        ToIntFunction<Reading> dimension,
        Function<Reading, List<FieldKeys>> fields) {
    private static final int VERSION = 1;

    static final Key<Integer> FORMAT_VERSION = Key.of(
            "format_version",
            new Type<>(Integer.toString(VERSION), input -> {
                Parsed<Integer> version = Type.whole(1, Integer.MAX_VALUE).read(input);
                if (version.value() > VERSION) {
                    throw input.refuse("this case needs a newer Subscale; this one reads version " + VERSION);
                }
                return version;
            }),
            VERSION,
            "The version of the case file format.");

    public static final Key<String> TITLE = Key.optional("title", Type.TEXT, "A heading for logs and reports.")
            .defaulting("the case's name", Reading::name);

    public static final Section TOP =
            Section.of("", "These keys come before the first section.", FORMAT_VERSION, TITLE);

    /** A section with all the keys and choices that have been registered for it. */
    Section complete(Section declared) {
        return sections.stream()
                .filter(section -> section.name().equals(declared.name()))
                .findAny()
                .orElse(declared);
    }

    public List<String> topLevelNames() {
        return Stream.concat(
                        TOP.keys().stream().map(Key::name), sections.stream().map(Section::name))
                .toList();
    }

    /** The message for a key that is not among a table's names. */
    String whyUnknown(String typed, List<String> names) {
        if (typed.equals(FieldKeys.SCALAR.name())
                && names.contains(FieldKeys.VELOCITY.name())
                && !names.contains("model")) {
            return "applies only " + FieldKeys.WITH_SCALAR;
        }
        String homes = Stream.concat(Stream.of(TOP), sections.stream())
                .filter(section -> section.keys().stream().map(Key::name).anyMatch(typed::equalsIgnoreCase))
                .map(section -> section.name().isEmpty() ? "at the top of the file" : "in " + heading(section))
                .collect(Collectors.joining(" or "));
        return "unknown key. " + (homes.isEmpty() ? Names.advice(typed, names) : "It belongs " + homes + ".");
    }

    public String heading(Section section) {

        return "[" + section.name() + (named.contains(section) ? ".NAME]" : "]");
    }
}
