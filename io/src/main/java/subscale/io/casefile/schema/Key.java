package subscale.io.casefile.schema;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The declaration of a key, from which come its validation, its place in the case as run and its documentation.
 *
 * @param excluded keys of the same section that cannot be given with this one; declare each pair once
 * @param needed keys of the same section without which this one does not apply
 * @param tolerant the words among its values with which it excludes nothing
 */
public record Key<T>(
        String name,
        Type<T> type,
        String meaning,
        Fallback fallback,
        List<String> excluded,
        List<String> needed,
        Optional<Use> use,
        List<String> tolerant) {
    /**
     * The cases that a key is for.
     *
     * @param cases completes "applies only …"
     */
    public record Use(String cases, Predicate<Reading> applies) {}

    /**
     * What holds when the key is left out.
     *
     * @param value gives the default as a scalar, a list or a map, which is then read like the user's own
     */
    public record Fallback(boolean required, String description, Function<Reading, Optional<Object>> value) {}

    public static <T> Key<T> optional(String name, Type<T> type, String meaning) {
        Fallback none = new Fallback(false, "none", reading -> Optional.empty());
        return new Key<>(name, type, meaning, none, List.of(), List.of(), Optional.empty(), List.of());
    }

    public static <T> Key<T> required(String name, Type<T> type, String meaning) {
        return optional(name, type, meaning).with(new Fallback(true, "required", reading -> Optional.empty()));
    }

    public static <T> Key<T> of(String name, Type<T> type, Object fallback, String meaning) {
        String text = fallback instanceof String word ? TomlText.string(word) : fallback.toString();
        return optional(name, type, meaning).defaulting("`" + text + "`", reading -> fallback);
    }

    /** Gives the key a default that depends on other sections or on earlier keys of its own. */
    public Key<T> defaulting(String description, Function<Reading, Object> value) {
        return with(new Fallback(false, description, value.andThen(Optional::of)));
    }

    /** Describes a default that the key's reader applies itself. */
    public Key<T> documenting(String description) {
        return with(new Fallback(false, description, reading -> Optional.empty()));
    }

    public Key<T> excluding(Key<?> other) {
        return new Key<>(
                name,
                type,
                meaning,
                fallback,
                Stream.concat(excluded.stream(), Stream.of(other.name)).toList(),
                needed,
                use,
                tolerant);
    }

    public Key<T> tolerantAs(String word) {
        return new Key<>(name, type, meaning, fallback, excluded, needed, use, List.of(word));
    }

    public Key<T> needing(Key<?> other) {
        return new Key<>(name, type, meaning, fallback, excluded, List.of(other.name), use, tolerant);
    }

    /** Refuses the key in other cases, where it has no default either. */
    public Key<T> only(Use cases) {
        return new Key<>(name, type, meaning, fallback, excluded, needed, Optional.of(cases), tolerant);
    }

    /** Gives a key of the type {@link Type#registered} its choices. */
    public Key<T> among(List<T> choices, Function<T, String> word) {
        return new Key<>(name, Type.among(choices, word), meaning, fallback, excluded, needed, use, tolerant);
    }

    public boolean conflictsWith(Key<?> other) {
        return excluded.contains(other.name) || other.excluded.contains(name);
    }

    private Key<T> with(Fallback replacement) {
        return new Key<>(name, type, meaning, replacement, excluded, needed, use, tolerant);
    }
}
