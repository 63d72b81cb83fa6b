package subscale.io.casefile.schema;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** A value that is being read, with the dotted key that messages give for it. */
public record Input(Node node, String key, Reading reading) {
    /** Records a problem with this value. Throw the result unless more can be checked. */
    public AlreadyReported refuse(String message) {
        reading.problems().add(node.origin(), key, message);
        return new AlreadyReported();
    }

    public AlreadyReported expected(String what) {
        return refuse("expected " + what + ", not " + node.shown());
    }

    public <T> Optional<T> scalar(Class<T> type) {
        return node instanceof Node.Scalar scalar && type.isInstance(scalar.value())
                ? Optional.of(type.cast(scalar.value()))
                : Optional.empty();
    }

    public boolean isList() {
        return node instanceof Node.Items;
    }

    /** The entries of a list, each read even if an earlier one is faulty. Any other value counts as a list of one. */
    public <T> List<T> each(Function<Input, T> reader) {
        List<Node> items = node instanceof Node.Items list ? list.items() : List.of(node);
        List<Optional<T>> results = items.stream()
                .map(item -> AlreadyReported.attempt(() -> reader.apply(new Input(item, key, reading))))
                .toList();
        return results.stream()
                .map(result -> result.orElseThrow(AlreadyReported::new))
                .toList();
    }

    /** The entries of a table, under their names as typed. */
    public Map<String, Input> entries() {
        if (!(node instanceof Node.Table table)) {
            throw expected("a table of keys");
        }
        Map<String, Input> entries = new LinkedHashMap<>();
        table.entries()
                .forEach((name, value) -> entries.put(name, new Input(value, TomlText.dotted(key, name), reading)));
        return entries;
    }

    /** The entries of a table under the given names, whatever their letter case. Others are refused. */
    public Map<String, Input> entries(List<String> names, Function<String, String> whyUnknown) {
        Map<String, Input> known = new LinkedHashMap<>();
        entries().forEach((typed, entry) -> {
            String name = Names.match(typed, names).orElse(null);
            if (name == null) {
                entry.refuse(whyUnknown.apply(typed));
                return;
            }
            Input earlier = known.putIfAbsent(name, new Input(entry.node, TomlText.dotted(key, name), reading));
            if (earlier != null) {
                entry.refuse("given twice, first at " + earlier.node.origin().label() + "; letter case is ignored");
            }
        });
        return known;
    }
}
