package subscale.report.results;

import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The text of {@code case.toml}, in which a run spells out each section under its own heading. */
public record CaseText(String text) {
    private static final Pattern SECTION = Pattern.compile("(?m)^(?=\\[)");

    /** The lines of a section and of those inside it, or the empty string. */
    public String section(String name) {
        return SECTION.splitAsStream(text)
                .filter(part -> part.startsWith("[" + name + "]") || part.startsWith("[" + name + "."))
                .map(String::strip)
                .collect(Collectors.joining("\n"));
    }

    /** The value of a key as it is written, or the empty string. */
    public String value(String section, String key) {
        return section(section)
                .lines()
                .filter(line -> line.startsWith(key + " = "))
                .map(line -> line.substring(key.length() + 3))
                .findFirst()
                .orElse("");
    }

    public boolean has(String section) {
        return !section(section).isEmpty();
    }

    /** Zero if the case is missing. */
    public int dimension() {
        String degree = value("mesh", "degree");
        return degree.isEmpty() ? 0 : degree.split(",", -1).length;
    }

    /** Whether a boundary sets the level of the pressure. */
    public boolean isOpen() {
        return section("boundary").lines().anyMatch(line -> line.matches("type = .(outflow|pressure|traction)."));
    }

    /** Whether some wall of a section, such as {@code boundary} or {@code boundary.top}, has a wall model. */
    public boolean hasWallModel(String section) {
        return section(section).lines().anyMatch(line -> line.matches("wall_model = (?!false).*|\\[.*\\.wall_model]"));
    }
}
