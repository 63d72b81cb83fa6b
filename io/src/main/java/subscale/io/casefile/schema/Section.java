package subscale.io.casefile.schema;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import subscale.core.algebra.Expr;

/**
 * The declaration of a table of the case file.
 *
 * @param fieldKey in a section that takes values of the model's fields, gives the keys of a field
 */
public record Section(
        String name, String meaning, List<Key<?>> keys, Optional<Function<FieldKeys, List<Key<List<Expr>>>>> fieldKey) {

    public static Section of(String name, String meaning, Key<?>... keys) {
        return new Section(name, meaning, List.of(keys), Optional.empty());
    }

    /** The section with more keys. One with the name of an earlier key takes its place. */
    public Section and(List<? extends Key<?>> more) {
        Map<String, Key<?>> byName = new LinkedHashMap<>();
        Stream.concat(keys.stream(), more.stream()).forEach(key -> byName.put(key.name(), key));
        return new Section(name, meaning, List.copyOf(byName.values()), fieldKey);
    }

    public Section withFields(Function<FieldKeys, List<Key<List<Expr>>>> key) {
        return new Section(name, meaning, keys, Optional.of(key));
    }

    List<Key<List<Expr>>> fieldKeys(Supplier<List<FieldKeys>> fields) {
        return fieldKey.stream()
                .flatMap(key -> fields.get().stream().map(key).flatMap(List::stream))
                .toList();
    }

    public List<Key<?>> allKeys(Supplier<List<FieldKeys>> fields) {
        return Stream.concat(keys.stream(), fieldKeys(fields).stream()).toList();
    }
}
