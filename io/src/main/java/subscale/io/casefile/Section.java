package subscale.io.casefile;

import java.util.List;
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
record Section(
        String name, String meaning, List<Key<?>> keys, Optional<Function<Field, List<Key<List<Expr>>>>> fieldKey) {

    static Section of(String name, String meaning, Key<?>... keys) {
        return new Section(name, meaning, List.of(keys), Optional.empty());
    }

    Section and(List<Key<?>> more) {
        return new Section(
                name, meaning, Stream.concat(keys.stream(), more.stream()).toList(), fieldKey);
    }

    Section withFields(Function<Field, List<Key<List<Expr>>>> key) {
        return new Section(name, meaning, keys, Optional.of(key));
    }

    List<Key<List<Expr>>> fieldKeys(Supplier<List<Field>> fields) {
        return fieldKey.stream()
                .flatMap(key -> fields.get().stream().map(key).flatMap(List::stream))
                .toList();
    }

    List<Key<?>> allKeys(Supplier<List<Field>> fields) {
        return Stream.concat(keys.stream(), fieldKeys(fields).stream()).toList();
    }
}
