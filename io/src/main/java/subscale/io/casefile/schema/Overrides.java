package subscale.io.casefile.schema;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.tomlj.Toml;

/** Applies {@code --set KEY=VALUE} to the parsed file. */
public final class Overrides {
    private Overrides() {}

    public static void apply(List<String> overrides, Node.Table document, Problems problems) {
        for (int i = 0; i < overrides.size(); i++) {
            apply(overrides.get(i), Origin.override(i), document, problems);
        }
    }

    private static void apply(String override, Origin origin, Node.Table document, Problems problems) {
        String[] halves = override.split("=", 2);
        List<String> path = path(halves[0].strip());
        if (halves.length < 2 || path.isEmpty() || halves[1].isBlank()) {
            problems.add(origin, "", "expected KEY=VALUE, as in time.end=2, not " + TomlText.excerpt(override));
            return;
        }
        Optional<Node> value = value(halves[1].strip(), origin, 0);
        if (value.isEmpty()) {
            problems.add(origin, halves[0].strip(), TomlText.excerpt(halves[1]) + " is not a valid TOML value");
            return;
        }
        Node.Table table = document;
        for (String part : path.subList(0, path.size() - 1)) {
            Node inner = table.entries().computeIfAbsent(spelling(table, part), name -> new Node.Table(origin));
            if (!(inner instanceof Node.Table next)) {
                problems.add(origin, halves[0].strip(), part + " is not a table, so set it as a whole");
                return;
            }
            table = next;
        }
        String last = path.get(path.size() - 1);
        // In formulas letter case matters.
        boolean usersName = String.join(".", path.subList(0, path.size() - 1))
                .matches("(?i)" + Constants.SECTION.name() + "|output\\.derived");
        table.entries().put(usersName ? last : spelling(table, last), value.get());
    }

    /** The parts of a dotted key, or none if it is malformed. */
    private static List<String> path(String key) {
        try {
            List<String> path = Toml.parseDottedKey(key);
            return path.size() <= TomlSyntax.MAX_DEPTH ? path : List.of();
        } catch (IllegalArgumentException e) {
            return List.of();
        }
    }

    private static String spelling(Node.Table table, String name) {
        return Names.match(name, table.entries().keySet()).orElse(name);
    }

    private static Optional<Node> value(String text, Origin origin, int depth) {
        Optional<Node> toml = TomlSyntax.value(text, origin);
        if (text.isEmpty() || "[{\"'".indexOf(text.charAt(0)) >= 0) {
            boolean list = text.startsWith("[") && text.endsWith("]") && depth < TomlSyntax.MAX_DEPTH;
            return toml.isEmpty() && list ? bareList(text, origin, depth) : toml;
        }
        // What TOML would take for a date or for a value with a comment is meant as text here.
        boolean literal = toml.orElse(null) instanceof Node.Scalar scalar
                && (scalar.value() instanceof Number || scalar.value() instanceof Boolean)
                && !text.contains("#");
        return literal ? toml : Optional.of(new Node.Scalar(text, origin));
    }

    /** A shell takes the quotes out of {@code ["x","z"]}, so the entries of a list may be bare too. */
    private static Optional<Node> bareList(String text, Origin origin, int depth) {
        List<Node> items = new ArrayList<>();
        int open = 0;
        int start = 1;
        for (int i = 1; i < text.length(); i++) {
            char c = text.charAt(i);
            if (open == 0 && (c == ',' || i == text.length() - 1)) {
                Optional<Node> item = value(text.substring(start, i).strip(), origin, depth + 1);
                if (item.isEmpty()) {
                    return item;
                }
                items.add(item.get());
                start = i + 1;
            }
            open += c == '(' || c == '[' ? 1 : c == ')' || c == ']' ? -1 : 0;
        }
        return start == text.length() ? Optional.of(new Node.Items(items, origin)) : Optional.empty();
    }
}
