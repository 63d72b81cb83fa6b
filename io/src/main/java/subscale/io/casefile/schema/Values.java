package subscale.io.casefile.schema;

import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;
import subscale.core.algebra.Expr;

/** The values of one table, validated against its declaration. Asking for a faulty one abandons the caller's work. */
public final class Values {
    private final Section section;
    private final Input table;
    private final Reading reading;
    private final Map<String, Input> given = new LinkedHashMap<>();
    private final Map<String, Parsed<?>> valid = new LinkedHashMap<>();
    private final Set<String> faulty = new HashSet<>();

    public Values(Section section, Input table) {
        this.section = section;
        this.table = table;
        this.reading = table.reading();
    }

    /** Reads the keys in their declared order, so that each may depend on those before it. */
    public void read() {
        List<Key<?>> keys = section.allKeys(reading::fields);
        List<String> names = keys.stream().map(Key::name).toList();
        try {
            given.putAll(table.entries(names, typed -> reading.schema().whyUnknown(typed, names)));
        } catch (AlreadyReported e) {
            faulty.addAll(names);
            return;
        }
        for (Key<?> key : keys) {
            keys.stream().filter(key::conflictsWith).forEach(other -> settleConflict(key, other, keys));
        }
        for (Key<?> key : keys) {
            try {
                input(key, keys)
                        .ifPresent(input -> valid.put(key.name(), key.type().read(input)));
            } catch (AlreadyReported e) {
                faulty.add(key.name());
            }
        }
    }

    /** Of two exclusive keys an override replaces the earlier one, with the keys that hang on it. */
    private void settleConflict(Key<?> earlier, Key<?> later, List<Key<?>> keys) {
        Input first = given.get(earlier.name());
        Input second = given.get(later.name());
        if (first == null || second == null || isTolerant(earlier, first) || isTolerant(later, second)) {
            return;
        }
        Origin origin = second.node().origin();
        long gap = origin.order() - first.node().origin().order();
        if (gap > 0 && origin.isOverride()) {
            given.remove(earlier.name());
            keys.stream().filter(key -> key.needed().contains(earlier.name())).forEach(key -> given.remove(key.name()));
        } else if (gap > 0 || (gap == 0 && keys.indexOf(earlier) < keys.indexOf(later))) {
            second.refuse("cannot be given together with " + earlier.name() + "; keep one of them");
        }
    }

    private static boolean isTolerant(Key<?> key, Input input) {
        // A drag does not drive the flow, and leaves that to another key.
        return (key.type().equals(Formulas.FORCE) && Formulas.namesField(input))
                || input.scalar(String.class)
                        .flatMap(word -> Names.match(word.strip(), key.tolerant()))
                        .isPresent();
    }

    /** What the user gave for a key, or else its default where one applies. */
    private Optional<Input> input(Key<?> key, List<Key<?>> keys) {
        // A key that names its own cases knows better where the keys that it needs are implied.
        boolean applies = key.use().isPresent() || given.keySet().containsAll(key.needed());
        Input input = given.get(key.name());
        Optional<Key.Use> missed = key.use().filter(use -> !use.applies().test(reading));
        if (missed.isPresent()) {
            if (input != null) {
                throw input.refuse("applies only " + missed.get().cases());
            }
            return Optional.empty();
        }
        if (input != null) {
            if (!applies) {
                throw input.refuse("applies only together with " + String.join(" and ", key.needed()));
            }
            return Optional.of(input);
        }
        if (!applies || keys.stream().anyMatch(other -> has(other) && key.conflictsWith(other))) {
            return Optional.empty();
        }
        if (key.fallback().required()) {
            throw refuse(key, "missing. Give " + key.type().description() + ".");
        }
        return key.fallback().value().apply(reading).map(value -> asDefault(key, value));
    }

    /** The value of a key that the user left out. */
    private Input asDefault(Key<?> key, Object value) {
        return new Input(Node.of(value, table.node().origin()), TomlText.dotted(table.key(), key.name()), reading);
    }

    /** Gives a key that has no value one that follows from the rest of the table. */
    public void fillIn(Key<?> key, Object value) {
        valid.computeIfAbsent(key.name(), name -> key.type().read(asDefault(key, value)));
    }

    /** Whether the user gave the key, validly or not. */
    public boolean has(Key<?> key) {
        return given.containsKey(key.name());
    }

    @SuppressWarnings("unchecked") // The value under a key's name was made by that key's type.
    public <T> Optional<T> find(Key<T> key) {
        if (faulty.contains(key.name())) {
            throw new AlreadyReported();
        }
        return Optional.ofNullable(valid.get(key.name())).map(parsed -> (T) parsed.value());
    }

    /** The value of a key that is required or has a default. */
    public <T> T get(Key<T> key) {
        return find(key).orElseThrow();
    }

    public OptionalDouble findReal(Key<Double> key) {
        return find(key).map(OptionalDouble::of).orElse(OptionalDouble.empty());
    }

    public List<Key<List<Expr>>> fieldKeys() {
        return section.fieldKeys(reading::fields);
    }

    /** The components of each field that has a value here. */
    public Map<String, List<Expr>> fields() {
        Map<String, List<Expr>> fields = new LinkedHashMap<>();
        fieldKeys().forEach(key -> find(key).ifPresent(components -> fields.put(key.name(), components)));
        return Collections.unmodifiableMap(fields);
    }

    /** Records a problem at a key, or at the table if the key was left out. */
    public AlreadyReported refuse(Key<?> key, String message) {
        return given.getOrDefault(key.name(), asDefault(key, "")).refuse(message);
    }

    /** Records a problem with the table as a whole. */
    public AlreadyReported refuse(String message) {
        return table.refuse(message);
    }

    /** The lines of the case as run, under the given table name. */
    List<Setting> settings(String path) {
        return section.allKeys(reading::fields).stream()
                .flatMap(key -> Stream.ofNullable(valid.get(key.name()))
                        .map(value -> new Setting(path, key.name(), value.toml(), value.canonical())))
                .toList();
    }

    /** Where the table and its keys were given, by dotted key under the given table name. */
    Map<String, Origin> origins(String path) {
        Map<String, Origin> origins = new LinkedHashMap<>();
        origins.put(path, table.node().origin());
        given.forEach((name, input) ->
                origins.put(TomlText.dotted(path, name), input.node().origin()));
        return origins;
    }
}
