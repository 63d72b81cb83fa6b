package subscale.launcher.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import subscale.io.BadInputException;
import subscale.io.casefile.Case;
import subscale.io.casefile.sections.ReferenceSection;
import subscale.simulation.Registry;

/** The arguments that name a case and change it. */
class CaseArguments {
    @Parameters(
            paramLabel = "CASE",
            completionCandidates = ShippedCases.Candidates.class,
            description = "A case file, or the name of a shipped case.")
    private Path file = Path.of("");

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Overrides a key, as in time.end=2. Takes a TOML value; a bare word is a string.")
    private List<String> overrides = new ArrayList<>();

    @Option(
            names = "--reference",
            paramLabel = "PATH",
            description = "DNS files or a CSV file to compare with, in place of reference.paths. May be repeated.")
    private List<Path> references = new ArrayList<>();

    /** The case and its overrides, as arguments for another command in the same folder. */
    List<String> words() {
        String name = file.toString();
        List<String> words = new ArrayList<>(List.of(name.startsWith("-") ? "./" + name : name));
        overrides.forEach(override -> words.addAll(List.of("--set", override)));
        references.forEach(path -> words.add("--reference=" + path));
        return words;
    }

    Case read() {
        return read(List.of());
    }

    /** With overrides that come after the user's. */
    Case read(List<String> more) {
        String name = file.toString();
        if (!Files.isRegularFile(file) && ShippedCases.names().contains(name)) {
            return Registry.BUILT_IN
                    .reader()
                    .parse(name, ShippedCases.text(name), Path.of(""), overrides(Path.of(""), more));
        }
        return Registry.BUILT_IN
                .reader()
                .read(file, overrides(file.toAbsolutePath().resolveSibling(""), more));
    }

    /** Paths on the command line start from the working folder, but those in a case start from its own. */
    private List<String> overrides(Path caseFolder, List<String> more) {
        List<String> all = new ArrayList<>(overrides);
        all.addAll(more);
        if (references.isEmpty()) {
            return all;
        }
        try {
            Path toHere = caseFolder.toRealPath().relativize(Path.of("").toRealPath());
            all.add(ReferenceSection.override(
                    references.stream().map(toHere::resolve).toList()));
        } catch (IOException e) {
            throw new BadInputException(file + ": no such file", e);
        }
        return all;
    }
}
