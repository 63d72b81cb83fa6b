package subscale.io.casefile;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The sections of a case file, in the order in which they are written and documented. */
final class Schema {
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

    static final Key<String> TITLE = Key.optional("title", Type.TEXT, "A heading for logs and reports.")
            .defaulting("the case's name", Reading::name);

    static final Section TOP = Section.of("", "These keys come before the first section.", FORMAT_VERSION, TITLE);

    static final List<Section> SECTIONS = List.of(
            Constants.SECTION,
            MeshSection.SECTION,
            PhysicsSection.SECTION,
            MethodSection.SECTION,
            Boundaries.SECTION,
            InitialSection.SECTION,
            ExactSection.SECTION,
            TimeSection.SECTION,
            SolverSection.SECTION,
            StatisticsSection.SECTION,
            Sampling.PROBES,
            Sampling.LINES,
            Sampling.AVERAGES,
            OutputSection.SECTION,
            CheckpointSection.SECTION,
            ReferenceSection.SECTION);

    private Schema() {}

    static List<String> topLevelNames() {
        return Stream.concat(
                        TOP.keys().stream().map(Key::name), SECTIONS.stream().map(Section::name))
                .toList();
    }

    /** The message for a key that is not among a table's names. */
    static String whyUnknown(String typed, List<String> names) {
        if (typed.equals(Field.SCALAR.name()) && names.contains(Field.VELOCITY.name()) && !names.contains("model")) {
            return "applies only " + PhysicsSection.SCALAR.cases();
        }
        String homes = Stream.concat(Stream.of(TOP), SECTIONS.stream())
                .filter(section -> section.keys().stream().map(Key::name).anyMatch(typed::equalsIgnoreCase))
                .map(section -> section.name().isEmpty() ? "at the top of the file" : "in " + heading(section))
                .collect(Collectors.joining(" or "));
        return "unknown key. " + (homes.isEmpty() ? Names.advice(typed, names) : "It belongs " + homes + ".");
    }

    static String heading(Section section) {
        boolean named = section.equals(Boundaries.SECTION) || section.equals(Sampling.LINES);
        return "[" + section.name() + (named ? ".NAME]" : "]");
    }
}
