package subscale.io.casefile;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * A valid value.
 *
 * @param toml its text in the case as run, with formulas as typed
 * @param canonical its text for comparisons, with constant formulas worked out
 */
record Parsed<T>(T value, String toml, String canonical) {
    static <T> Parsed<T> of(T value, String text) {
        return new Parsed<>(value, text, text);
    }

    static <T> Parsed<List<T>> list(List<Parsed<T>> items) {
        return new Parsed<>(
                items.stream().map(Parsed::value).toList(),
                items.stream().map(Parsed::toml).collect(Collectors.joining(", ", "[", "]")),
                items.stream().map(Parsed::canonical).collect(Collectors.joining(", ", "[", "]")));
    }

    <U> Parsed<U> map(Function<T, U> conversion) {
        return new Parsed<>(conversion.apply(value), toml, canonical);
    }
}
