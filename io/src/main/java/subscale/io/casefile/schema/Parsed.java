package subscale.io.casefile.schema;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * A valid value.
 *
 * @param toml its text in the case as run, with formulas as typed
 * @param canonical its text for comparisons, with constant formulas worked out
 */
public record Parsed<T>(T value, String toml, String canonical) {
    public static <T> Parsed<T> of(T value, String text) {
        return new Parsed<>(value, text, text);
    }

    public static <T> Parsed<List<T>> list(List<Parsed<T>> items) {
        return new Parsed<>(
                items.stream().map(Parsed::value).toList(),
                items.stream().map(Parsed::toml).collect(Collectors.joining(", ", "[", "]")),
                items.stream().map(Parsed::canonical).collect(Collectors.joining(", ", "[", "]")));
    }

    /** An inline table of the entries, each read even if an earlier one is faulty. */
    public static <T> Parsed<Map<String, T>> table(Map<String, Input> entries, Function<Input, Parsed<T>> reader) {
        Map<String, T> values = new LinkedHashMap<>();
        List<Setting> settings = new ArrayList<>();
        entries.forEach((name, entry) -> AlreadyReported.attempt(() -> reader.apply(entry))
                .ifPresent(parsed -> {
                    values.put(name, parsed.value);
                    settings.add(new Setting("", name, parsed.toml, parsed.canonical));
                }));
        if (values.size() < entries.size()) {
            throw new AlreadyReported();
        }
        return inline(values, settings);
    }

    /** A value that is written as an inline table. */
    static <T> Parsed<T> inline(T value, List<Setting> settings) {
        return new Parsed<>(value, braced(settings, Setting::toml), braced(settings, Setting::canonical));
    }

    private static String braced(List<Setting> settings, Function<Setting, String> text) {
        return settings.isEmpty()
                ? "{}"
                : settings.stream()
                        .map(setting -> TomlText.key(setting.name()) + " = " + text.apply(setting))
                        .collect(Collectors.joining(", ", "{ ", " }"));
    }

    public <U> Parsed<U> map(Function<T, U> conversion) {
        return new Parsed<>(conversion.apply(value), toml, canonical);
    }
}
