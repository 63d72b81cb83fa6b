package subscale.io.casefile.sections;

import java.util.List;
import subscale.io.casefile.schema.Formulas;
import subscale.io.casefile.schema.Input;
import subscale.io.casefile.schema.Node;
import subscale.io.casefile.schema.Parsed;
import subscale.io.casefile.schema.Type;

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

    static final Type<Interval> INTERVAL = new Type<>("an interval [min, max]", BoxTypes::interval);

    private BoxTypes() {}

    private static Parsed<Interval> interval(Input input) {
        if (!input.isList()) {
            throw input.expected("an interval [min, max]");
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
}
