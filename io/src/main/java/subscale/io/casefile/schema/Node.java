package subscale.io.casefile.schema;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** A TOML value that knows where it was given. */
public sealed interface Node {
    Origin origin();

    /** A string, a {@code Long}, a {@code Double}, a boolean, or a date or time. */
    record Scalar(Object value, Origin origin) implements Node {}

    record Items(List<Node> items, Origin origin) implements Node {}

    /** Overrides edit the entries in place. */
    record Table(Map<String, Node> entries, Origin origin) implements Node {
        Table(Origin origin) {
            this(new LinkedHashMap<>(), origin);
        }

        /** The word under a key of one of its tables, in lower case. */
        public Optional<String> word(String table, String key) {
            return entry(table)
                    .flatMap(node -> node instanceof Table inner ? inner.entry(key) : Optional.empty())
                    .map(node -> node instanceof Scalar scalar
                            ? scalar.value().toString().strip().toLowerCase(Locale.ROOT)
                            : "");
        }

        private Optional<Node> entry(String name) {
            return Names.match(name, entries.keySet()).map(entries::get);
        }
    }

    /** The node for a scalar, a list or a map. */
    static Node of(Object value, Origin origin) {
        if (value instanceof List<?> list) {
            return new Items(list.stream().map(item -> of(item, origin)).toList(), origin);
        }
        if (value instanceof Map<?, ?> map) {
            Table table = new Table(origin);
            map.forEach((name, entry) -> table.entries().put(name.toString(), of(entry, origin)));
            return table;
        }
        return new Scalar(value instanceof Integer whole ? Long.valueOf(whole.longValue()) : value, origin);
    }

    /** How a message names this value. */
    default String shown() {
        if (this instanceof Scalar scalar) {
            return scalar.value() instanceof String text
                    ? TomlText.excerpt(text)
                    : scalar.value().toString();
        }
        return this instanceof Items list ? "a list of " + list.items().size() : "a table";
    }
}
