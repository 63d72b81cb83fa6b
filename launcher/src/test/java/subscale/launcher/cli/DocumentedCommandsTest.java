package subscale.launcher.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import picocli.CommandLine.ParseResult;
import subscale.simulation.Registry;
import subscale.simulation.run.Console;

/** Every command line in the manual has real options, and one that names a shipped case has real keys. */
class DocumentedCommandsTest {
    private static final Path ROOT = Path.of(System.getProperty("subscale.root"));
    private static final Pattern COMMAND =
            Pattern.compile("(?m)(?:^ *|`)bin/(?:subscale|mpjrun\\.sh .*launcher\\.jar) ([^`#\\n]+)");
    private static final Pattern WORD = Pattern.compile("'([^']*)'|(\\S+)");

    @TestFactory
    Stream<DynamicTest> commands() throws IOException {
        List<String> lines = new ArrayList<>();
        try (Stream<Path> pages = Files.list(ROOT.resolve("docs"))) {
            for (Path page : Stream.concat(Stream.of(ROOT.resolve("README.md")), pages.filter(Files::isRegularFile))
                    .toList()) {
                COMMAND.matcher(Files.readString(page)).results().forEach(match -> lines.add(match.group(1)));
            }
        }
        assertThat(lines).hasSizeGreaterThan(20);
        return lines.stream()
                .filter(line -> !line.contains("CASE"))
                .map(line -> DynamicTest.dynamicTest(line, () -> check(line)));
    }

    private static void check(String line) {
        String[] words = WORD.matcher(line)
                .results()
                .map(word -> word.group(word.group(1) == null ? 2 : 1))
                .toArray(String[]::new);
        ParseResult parsed =
                Main.commands(Launch.direct(Console.silent(), List.of())).parseArgs(words);
        assertThat(parsed.hasSubcommand() || parsed.isVersionHelpRequested() || parsed.isUsageHelpRequested())
                .isTrue();
        if (parsed.hasSubcommand() && words.length > 1) {
            String name = ShippedCases.withoutSuffix(words[1].replace("cases/", ""));
            if (ShippedCases.names().contains(name)) {
                List<String> overrides = parsed.subcommand().matchedOptionValue("--set", List.of());
                assertThat(Registry.BUILT_IN
                                .reader()
                                .parse(name, ShippedCases.text(name), Path.of(""), overrides)
                                .title())
                        .isNotEmpty();
            }
        }
    }
}
