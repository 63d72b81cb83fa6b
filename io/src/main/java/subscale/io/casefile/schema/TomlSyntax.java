package subscale.io.casefile.schema;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseOptions;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** Parses TOML into nodes, and explains the usual slips. */
public final class TomlSyntax {
    static final int MAX_DEPTH = 16;

    private static final TomlParseOptions OPTIONS =
            TomlParseOptions.sourceless().withMaxNestingDepth(MAX_DEPTH);
    private static final Pattern LEADING_KEY = Pattern.compile("^\\s*([\\w.-]{1,80})\\s*[=:]");
    private static final int LONGEST_ADVISED_LINE = 500;

    /** No key takes a date, so what depends on this value is skipped like that of any other faulty one. */
    private static final String REFUSED_BY_EVERY_KEY = "1970-01-01";

    private record Slip(Pattern pattern, String advice) {
        Slip(String pattern, String advice) {
            this(Pattern.compile(pattern), advice);
        }
    }

    /** Matched in order against the faulty line, without its comment and the contents of its strings. */
    private static final List<Slip> SLIPS = List.of(
            new Slip("[“”‘’„]", "Use straight quotes."),
            new Slip("[\\h&&[^ \\t]]|\\p{Cf}", "The line holds a no-break or invisible space; type a plain one."),
            new Slip("[−–—]", "Use the plain minus sign, -."),
            new Slip("^\\s*(;|//|%|!)", "A comment starts with #."),
            new Slip("^\\s*[\\w.]+\\s*(:|\\s[^=]*$)", "Write key = value."),
            new Slip("=\\s*[-+]?\\d+,\\d|\\d,0\\d", "Decimals take a point, not a comma."),
            new Slip("(?<![\\w.])\\.\\d|\\d\\.(?!\\d)", "A decimal point needs a digit on each side, as in 0.5."),
            new Slip("\\d[dD][-+]?\\d", "A power of ten takes e, as in 1e-3."),
            new Slip("=\\s*(True|TRUE|False|FALSE)\\b", "Write true or false in lower case."),
            new Slip("=.*([*/^(]|\\b(?!true|false)[A-Za-z]\\w*+(?!\\s*=))", "Words and formulas go in quotes."));

    private TomlSyntax() {}

    /**
     * The top-level table. Lines with a syntax error are reported and set aside, so that the rest can be checked too.
     * If the rest is not sound TOML either, it could be misread, and the syntax errors are thrown alone.
     */
    public static Node.Table document(String file, String text, Problems problems) {
        TomlParseResult result = Toml.parse(text, OPTIONS);
        if (result.hasErrors()) {
            result = Toml.parse(setAside(result.errors(), file, text, problems), OPTIONS);
            if (result.hasErrors()) {
                problems.throwIfAny();
            }
        }
        return table(result, Origin.file(file), position -> Origin.line(file, position.line()));
    }

    /** Reports the errors, and gives the text without repeated keys and with a stand-in for each broken value. */
    private static String setAside(List<TomlParseError> errors, String file, String text, Problems problems) {
        String[] lines = text.split("\n", -1);
        Set<Integer> reported = new HashSet<>();
        for (TomlParseError error : errors) {
            int number = Math.min(error.position().line(), lines.length);
            if (reported.add(number)) {
                String line = lines[number - 1];
                Matcher leading = LEADING_KEY.matcher(line);
                String key = leading.find() ? leading.group(1) : "";
                problems.addFinal(Origin.line(file, number), key, explain(error, line));
                if (!key.isEmpty()) {
                    lines[number - 1] = isRepetition(error) ? "" : key + " = " + REFUSED_BY_EVERY_KEY;
                }
            }
        }
        return String.join("\n", lines);
    }

    private static boolean isRepetition(TomlParseError error) {
        return String.valueOf(error.getMessage()).contains("previously defined");
    }

    /** The text as one TOML value, if it is one. */
    static Optional<Node> value(String text, Origin origin) {
        TomlParseResult result = Toml.parse("value = " + text, OPTIONS);
        if (result.hasErrors() || result.size() != 1) {
            return Optional.empty();
        }
        return Optional.ofNullable(
                table(result, origin, position -> origin).entries().get("value"));
    }

    private static String explain(TomlParseError error, String line) {
        String cause = String.valueOf(error.getMessage());
        if (isRepetition(error)) {
            return "given twice: " + cause;
        }
        String message = "not valid TOML at column " + error.position().column() + ": " + cause + ".";
        if (line.length() > LONGEST_ADVISED_LINE) {
            return message;
        }
        String code = line.replaceAll("\"[^\"]*\"?|'[^']*'?", "\"\"").replaceFirst("#.*", "");
        return SLIPS.stream()
                .filter(slip -> slip.pattern().matcher(code).find())
                .findFirst()
                .map(slip -> message + " " + slip.advice())
                .orElse(message);
    }

    private static Node.Table table(TomlTable toml, Origin origin, Function<TomlPosition, Origin> locate) {
        Node.Table table = new Node.Table(origin);
        toml.entrySet().forEach(entry -> {
            TomlPosition position = toml.inputPositionOf(List.of(entry.getKey()));
            Origin at = position == null ? origin : locate.apply(position);
            table.entries().put(entry.getKey(), node(entry.getValue(), at, locate));
        });
        return table;
    }

    private static Node node(Object value, Origin origin, Function<TomlPosition, Origin> locate) {
        if (value instanceof TomlTable toml) {
            return table(toml, origin, locate);
        }
        if (value instanceof TomlArray array) {
            List<Node> items = new ArrayList<>();
            for (int i = 0; i < array.size(); i++) {
                TomlPosition position = array.inputPositionOf(i);
                items.add(node(array.get(i), position == null ? origin : locate.apply(position), locate));
            }
            return new Node.Items(items, origin);
        }
        return new Node.Scalar(value, origin);
    }
}
