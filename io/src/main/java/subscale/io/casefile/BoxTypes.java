package subscale.io.casefile;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** The types of the keys that describe a box. */
final class BoxTypes {
    static final List<String> AXES = List.of("x", "y", "z");

    private static final String INTERVALS = "a list of 2 or 3 intervals [min, max]";

    static final Type<List<Interval>> BOX = new Type<>(INTERVALS, input -> {
        if (!(input.node() instanceof Node.Items list)
                || list.items().size() < 2
                || list.items().size() > 3) {
            throw input.expected(INTERVALS);
        }
        return Parsed.list(input.each(BoxTypes::interval));
    });

    /** Whether each direction is in the list. */
    static final Type<List<Boolean>> DIRECTIONS = new Type<>("a list of \"x\", \"y\", \"z\"", BoxTypes::directions);

    /** A value for each direction, 0 for those left out. */
    static final Type<List<Double>> BY_DIRECTION =
            new Type<>("a table by direction of numbers, 0 or more", BoxTypes::byDirection);

    private BoxTypes() {}

    private static Parsed<Interval> interval(Input input) {
        if (!input.isList()) {
            throw input.expected("an interval [min, max] for each direction");
        }
        Parsed<List<Double>> ends = Parsed.list(input.each(Type.REAL::read));
        int count = ends.value().size();
        if (count != 2) {
            throw input.refuse("an interval has 2 entries, [min, max], not " + count
                    + (count > 2 ? "; " + Formulas.DECIMAL_COMMA : ""));
        }
        Parsed<Interval> interval = ends.map(pair -> new Interval(pair.get(0), pair.get(1)));
        double length = interval.value().length();
        if (length <= 0) {
            throw input.refuse("in " + ends.toml() + " the second end must be above the first");
        }
        // The stabilisation works with the fourth power of the element size.
        if (length < 1e-30 || length > 1e30) {
            throw input.refuse("the length of " + ends.toml() + " must be from 1e-30 to 1e30");
        }
        return interval;
    }

    private static Parsed<List<Boolean>> directions(Input input) {
        List<Integer> listed = input.each(item -> Type.word(AXES).read(item).value());
        int dimension = input.reading().dimension();
        if (listed.stream().anyMatch(direction -> direction >= dimension)) {
            throw input.refuse("a 2D box has no z direction");
        }
        if (listed.stream().distinct().count() < listed.size()) {
            throw input.refuse("a direction is listed twice");
        }
        List<String> names =
                listed.stream().sorted().map(AXES::get).map(TomlText::string).toList();
        return Parsed.of(
                IntStream.range(0, dimension).mapToObj(listed::contains).toList(),
                "[" + String.join(", ", names) + "]");
    }

    private static Parsed<List<Double>> byDirection(Input input) {
        if (!(input.node() instanceof Node.Table)) {
            throw input.expected("a table such as { y = 2 }");
        }
        List<String> axes = AXES.subList(0, input.reading().dimension());
        Map<String, Input> given = input.entries(axes, typed -> "unknown direction. " + Names.advice(typed, axes));
        List<Double> values = new ArrayList<>();
        StringJoiner toml = new StringJoiner(", ", "{ ", " }");
        StringJoiner canonical = new StringJoiner(", ", "{ ", " }");
        for (String axis : axes) {
            Parsed<Double> value = Optional.ofNullable(given.get(axis))
                    .flatMap(entry -> AlreadyReported.attempt(() -> Type.NOT_NEGATIVE.read(entry)))
                    .orElse(Parsed.of(0.0, "0"));
            values.add(value.value());
            toml.add(axis + " = " + value.toml());
            canonical.add(axis + " = " + value.canonical());
        }
        return new Parsed<>(List.copyOf(values), toml.toString(), canonical.toString());
    }
}
