package subscale.io.casefile.schema;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import subscale.core.algebra.Expr;

/**
 * What a key accepts.
 *
 * @param description the type and range, for messages and the key reference
 */
public record Type<T>(String description, Function<Input, Parsed<T>> reader) {
    public static final Type<Double> REAL = real("a number", value -> true);
    public static final Type<Double> POSITIVE = real("a number above 0", value -> value > 0);
    public static final Type<Double> NOT_NEGATIVE = real("a number, 0 or more", value -> value >= 0);

    public static final Type<String> TEXT = new Type<>("text", input -> {
        String text = input.scalar(String.class)
                .or(() -> input.scalar(Long.class).map(String::valueOf))
                .orElseThrow(() -> input.expected("text in quotes"));
        return Parsed.of(text, TomlText.string(text));
    });

    public static final Type<Path> PATH = new Type<>("a path, relative to the case file", input -> {
        try {
            return TEXT.read(input).map(Path::of);
        } catch (InvalidPathException e) {
            throw input.refuse("this is not a valid path: " + e.getReason());
        }
    });

    public static final Type<Boolean> SWITCH = new Type<>("true or false", input -> {
        String word = input.scalar(Object.class)
                .flatMap(value -> Names.match(value.toString().strip(), List.of("true", "false")))
                .orElseThrow(() -> input.expected("true or false"));
        return Parsed.of(Boolean.valueOf(word), word);
    });

    public Parsed<T> read(Input input) {
        return reader.apply(input);
    }

    public static Type<Double> real(String description, DoublePredicate allowed) {
        return new Type<>(description, input -> {
            Parsed<Double> number = Formulas.read(
                            input, input.reading().constants().scope(), description)
                    .map(Expr::value);
            if (!allowed.test(number.value())) {
                String worked = input.scalar(String.class).isPresent() ? " = " + number.canonical() : "";
                throw input.refuse(
                        "expected " + description + ", not " + input.node().shown() + worked);
            }
            return number;
        });
    }

    public static Type<Integer> whole(int least, int most) {
        return wholeLong(least, most).map(Long::intValue);
    }

    public static Type<Long> wholeLong(long least, long most) {
        String description = "a whole number" + (least == Long.MIN_VALUE ? "" : " from " + least + " to " + most);
        double largestExact = 0x1p53;
        Type<Double> formula = real(
                description,
                v -> v == Math.rint(v) && v >= (double) least && v <= (double) most && Math.abs(v) <= largestExact);
        return new Type<>(description, input -> input.scalar(Long.class)
                .filter(value -> value >= least && value <= most)
                .map(value -> Parsed.of(value, value.toString()))
                .orElseGet(() -> formula.read(input).map(Double::longValue)));
    }

    public static <E extends Enum<E>> Type<E> choice(Class<E> choices) {
        return among(List.of(choices.getEnumConstants()), Names::of);
    }

    public static <T> Type<T> among(List<T> choices, Function<T, String> word) {
        return word(choices.stream().map(word).toList()).map(choices::get);
    }

    /** A choice among what is registered; see {@link Key#among}. */
    public static <T> Type<T> registered() {
        return among(List.of(), String::valueOf);
    }

    /** One of the words, read as its index. */
    public static Type<Integer> word(List<String> words) {
        String description = words.stream().map(TomlText::string).collect(Collectors.joining(" or "));
        return new Type<>(description, input -> {
            String typed = input.scalar(String.class)
                    .orElseThrow(() -> input.expected(description))
                    .strip();
            String word = Names.match(typed, words)
                    .orElseThrow(() ->
                            input.refuse(TomlText.excerpt(typed) + " is not a choice. " + Names.advice(typed, words)));
            return Parsed.of(words.indexOf(word), TomlText.string(word));
        });
    }

    /** A list with an entry for each direction of the mesh, or one value for them all. */
    public Type<List<T>> perDirection() {
        return perDirection(Reading::dimension);
    }

    /** The same for the directions of something else. */
    public Type<List<T>> perDirection(ToIntFunction<Reading> directions) {
        return new Type<>(description + ", or a list of one per direction", input -> {
            List<Parsed<T>> items = input.each(reader);
            int dimension = directions.applyAsInt(input.reading());
            if (input.isList() && items.size() != dimension) {
                throw input.expected("one value, or a list of " + dimension + " for this " + dimension + "D case");
            }
            return Parsed.list(input.isList() ? items : Collections.nCopies(dimension, items.get(0)));
        });
    }

    /** A list of any length. */
    public Type<List<T>> list() {
        return new Type<>("a list", input -> {
            if (!input.isList()) {
                throw input.expected("a list");
            }
            return Parsed.list(input.each(reader));
        });
    }

    /** A list of a fixed length. */
    public Type<List<T>> tuple(int size) {
        String tuple = "a list of " + size + ", each " + description;
        return new Type<>(tuple, input -> {
            if (!(input.node() instanceof Node.Items list) || list.items().size() != size) {
                throw input.expected(tuple);
            }
            return list().read(input);
        });
    }

    /** A table within a section. */
    public static <T> Type<T> table(Section section, Function<Values, T> reader) {
        return new Type<>("a table", input -> {
            Values values = new Values(section, input);
            values.read();
            return Parsed.inline(reader.apply(values), values.settings(""));
        });
    }

    public Type<T> described(String other) {
        return new Type<>(other, reader);
    }

    private <U> Type<U> map(Function<T, U> conversion) {
        return new Type<>(description, input -> read(input).map(conversion));
    }
}
