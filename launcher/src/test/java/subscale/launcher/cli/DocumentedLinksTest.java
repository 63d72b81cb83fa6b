package subscale.launcher.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every relative link in the README and the manual leads to a file, and to a heading if it names one. */
class DocumentedLinksTest {
    private static final Path ROOT = Path.of(System.getProperty("subscale.root"));
    private static final Pattern FENCED = Pattern.compile("(?ms)^```.*?^```");
    private static final Pattern CODE = Pattern.compile("`[^`]*`");
    private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)");

    /** The file and the anchor of a Markdown link or an HTML image, unless it has a scheme. */
    private static final Pattern LINK = Pattern.compile("(?:]\\(|src=\")(?![a-z]+:)([^)\"#\\s]*)#?([^)\"\\s]*)[)\"]");

    @Test
    void everyLinkResolves() throws IOException {
        List<String> broken = brokenLinks(ROOT.resolve("README.md"));
        try (Stream<Path> files = Files.walk(ROOT.resolve("docs"))) {
            for (Path page : files.filter(f -> f.toString().endsWith(".md")).toList()) {
                broken.addAll(brokenLinks(page));
            }
        }
        assertThat(broken).isEmpty();
    }

    @Test
    void missingFilesAndHeadingsAreFound(@TempDir Path folder) throws IOException {
        Path page = Files.writeString(folder.resolve("a.md"), """
                # The `[mesh]` τ
                ## Twice
                ## Twice
                ```
                # Comment
                ```
                [1](#the-mesh-τ) [2](a.md#twice-1) [3](https://toml.io) `[4](code)`
                [5](b.md) [6](a.md#comment) <img src="c.svg">
                """);
        assertThat(brokenLinks(page)).containsExactly("a.md: b.md", "a.md: a.md#comment", "a.md: c.svg");
    }

    private static List<String> brokenLinks(Path page) throws IOException {
        List<String> broken = new ArrayList<>();
        Matcher link = LINK.matcher(CODE.matcher(prose(page)).replaceAll(""));
        while (link.find()) {
            String file = link.group(1);
            String anchor = link.group(2);
            Path target = file.isEmpty() ? page : page.resolveSibling(file);
            if (!Files.exists(target) || !(anchor.isEmpty() || anchors(target).contains(anchor))) {
                broken.add(page.getFileName() + ": " + file + (anchor.isEmpty() ? "" : "#" + anchor));
            }
        }
        return broken;
    }

    /** As GitHub makes them: in lower case, without punctuation, and numbered where a heading repeats. */
    private static Set<String> anchors(Path page) throws IOException {
        Set<String> anchors = new HashSet<>();
        Matcher heading = HEADING.matcher(prose(page));
        while (heading.find()) {
            String words = heading.group(1).strip().toLowerCase(Locale.ROOT);
            String anchor = words.replaceAll("[^\\p{L}\\p{Nd}_ -]", "").replace(' ', '-');
            int repeats = 0;
            while (!anchors.add(repeats == 0 ? anchor : anchor + "-" + repeats)) {
                repeats++;
            }
        }
        return anchors;
    }

    private static String prose(Path page) throws IOException {
        return FENCED.matcher(Files.readString(page)).replaceAll("");
    }
}
