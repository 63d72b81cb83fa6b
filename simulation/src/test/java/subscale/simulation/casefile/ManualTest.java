package subscale.simulation.casefile;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import subscale.io.casefile.Case;
import subscale.io.casefile.schema.FieldKeys;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Schema;
import subscale.io.casefile.schema.Section;
import subscale.io.casefile.sections.Boundaries;
import subscale.io.casefile.sections.InitialSection;
import subscale.io.casefile.sections.MeshSection;
import subscale.io.casefile.sections.MeshSources;
import subscale.io.text.TextFile;

/** Keeps the manual's page on case files true to the declarations of the keys. */
class ManualTest {
    private static final Path PAGE = Cases.ROOT.resolve("docs/case-file.md");
    private static final String MARKER = "<!-- The rest is generated:";

    @Test
    void theKeyReferenceIsCurrent() throws IOException {
        String page = page();
        String current = page.substring(0, page.indexOf('\n', page.indexOf(MARKER)) + 1)
                + reference(Schema.TOP)
                + Cases.SCHEMA.sections().stream()
                        .flatMap(ManualTest::withTables)
                        .map(ManualTest::reference)
                        .collect(Collectors.joining());
        if (Boolean.getBoolean("updateDocs")) {
            Files.writeString(PAGE, current);
        }
        assertThat(page())
                .as("run mvn -pl simulation -am test -Dtest=ManualTest -DupdateDocs")
                .isEqualTo(current);
    }

    @Test
    void theExampleIsValid() {
        Case example = Cases.parse(page().split("```toml\n|```\n", 3)[1]);
        assertThat(example.initial().preset()).contains(InitialSection.Preset.TURBULENT_CHANNEL);
    }

    private static Stream<Section> withTables(Section section) {
        return Stream.concat(
                Stream.of(section),
                section.equals(MeshSection.SECTION)
                        ? MeshSources.tables().stream()
                        : section.equals(Boundaries.SECTION) ? Boundaries.innerTables().stream() : Stream.empty());
    }

    private static String page() {
        return TextFile.read(PAGE, 1 << 20);
    }

    private static String reference(Section section) {
        String heading = section.name().isEmpty() ? "Top level" : "`" + Cases.SCHEMA.heading(section) + "`";
        List<Key<?>> keys =
                section.allKeys(() -> List.of(FieldKeys.VELOCITY, FieldKeys.PRESSURE, FieldKeys.PASSIVE_SCALAR));
        return "\n### " + heading + "\n\n" + section.meaning() + "\n"
                + (keys.isEmpty() ? "" : "\n| Key | Value | Default | Meaning |\n|---|---|---|---|\n")
                + keys.stream().map(key -> row(key, keys)).collect(Collectors.joining());
    }

    private static String row(Key<?> key, List<Key<?>> keys) {
        StringBuilder meaning = new StringBuilder(key.meaning());
        key.use().ifPresent(use -> meaning.append(" Only " + use.cases() + "."));
        key.needed().stream()
                .filter(name -> key.use().isEmpty())
                .forEach(name -> meaning.append(" Only with `" + name + "`."));
        boolean source = keys.contains(MeshSection.BOX)
                && (key.equals(MeshSection.BOX) || MeshSources.names().contains(key.name()));
        // The section's own text says that the sources of a mesh exclude each other.
        keys.stream()
                .filter(other -> !source && key.conflictsWith(other))
                .forEach(other -> meaning.append(" Not with `" + other.name() + "`"
                        + Stream.concat(key.tolerant().stream(), other.tolerant().stream())
                                .map(word -> ", except for `" + word + "`")
                                .collect(Collectors.joining())
                        + "."));
        return String.join(
                        " | ",
                        "| `" + key.name() + "`",
                        key.type().description(),
                        key.fallback().description(),
                        meaning)
                + " |\n";
    }
}
