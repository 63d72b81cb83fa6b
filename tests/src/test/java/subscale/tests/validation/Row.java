package subscale.tests.validation;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/**
 * One run of a shipped case, with its {@code --set} overrides.
 *
 * @param needs the rows whose runs it starts from or is compared with
 */
record Row(String name, String shipped, List<String> overrides, List<Check> checks, List<String> needs) {
    /** In an override, stands for the folder that holds the runs. */
    static final String OUTPUT = "{output}";

    /** In an override, stands for the folder of the published data. */
    static final String REFERENCE = "{reference}";

    private static final Pattern SOURCE = Pattern.compile(Pattern.quote(OUTPUT) + "/([^']+)");

    Row(String name, String shipped, List<String> overrides, List<Check> checks) {
        this(
                name,
                shipped,
                overrides,
                checks,
                SOURCE.matcher(String.join(" ", overrides))
                        .results()
                        .map(source -> source.group(1))
                        .toList());
    }

    /** The override that starts from the fields of another row. */
    static String from(String row) {
        return "initial={from='" + OUTPUT + "/" + row + "'}";
    }

    List<String> overridesIn(Path output, Path reference) {
        return overrides.stream()
                .map(override ->
                        override.replace(OUTPUT, output.toAbsolutePath().toString()))
                .map(override ->
                        override.replace(REFERENCE, reference.toAbsolutePath().toString()))
                .toList();
    }
}
