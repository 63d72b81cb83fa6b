package subscale.io.casefile.sections;

import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import subscale.io.casefile.schema.Input;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Node;
import subscale.io.casefile.schema.Section;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;

/**
 * A {@code [slices.NAME]} table. Points and vectors have three coordinates; a 2D flow lies in the plane z = 0.
 *
 * @param box the range of each coordinate that is wanted; empty for the whole cut
 * @param every the time between frames; if empty, {@code everySteps} counts
 * @param fields the names of the arrays; empty for the model's fields and the derived quantities
 */
public record SliceSection(
        List<Double> point,
        List<Double> normal,
        List<Interval> box,
        int points,
        OptionalDouble every,
        int everySteps,
        double start,
        List<String> fields) {
    private static final Key.Use IN_3D =
            new Key.Use("in 3D; a 2D flow is its own slice", reading -> reading.dimension() == 3);

    static final Key<Double> X =
            Key.optional("x", Type.REAL, "The plane on which x has this value.").only(IN_3D);
    static final Key<Double> Y =
            Key.optional("y", Type.REAL, "The same for y.").only(IN_3D).excluding(X);
    static final Key<Double> Z = Key.optional("z", Type.REAL, "The same for z.")
            .only(IN_3D)
            .excluding(X)
            .excluding(Y);
    static final Key<List<Double>> NORMAL = Key.optional("normal", Type.REAL.tuple(3), "The normal of any other plane.")
            .only(IN_3D)
            .excluding(X)
            .excluding(Y)
            .excluding(Z);
    static final Key<List<Double>> POINT =
            Key.optional("point", Sampling.POINT, "A point of that plane.").needing(NORMAL);
    static final Key<List<List<Double>>> BOX = Key.optional(
                    "box",
                    Type.REAL.tuple(2).perDirection().described("a list of one `[min, max]` per direction"),
                    "Limits the slice to a part of the domain.")
            .documenting("the whole cut");
    static final Key<Integer> POINTS =
            Key.of("points", Type.whole(2, 1024), 256, "The number of evenly spaced points along the longer side.");
    static final Key<Double> EVERY = Key.optional("every", Type.POSITIVE, "The simulated time between frames.");
    static final Key<Integer> EVERY_STEPS = Key.of(
                    "every_steps", Type.whole(1, Integer.MAX_VALUE), 10, "The steps between frames.")
            .excluding(EVERY);
    static final Key<Double> START = Key.of("start", Type.NOT_NEGATIVE, 0, "The time at which frames begin.");
    static final Key<List<String>> FIELDS = Key.optional(
                    "fields",
                    Type.TEXT.list().described("a list of names"),
                    "What to store: fields, their components and gradients, or derived quantities."
+ " The report animates the first.")
            .documenting("the fields and `[output.derived]`");

    public static final Section SECTION = Section.of(
            "slices",
            "A plane whose values are written often, to `slices/NAME/`; see [Slices](sampling.md#slices).",
            X,
            Y,
            Z,
            NORMAL,
            POINT,
            BOX,
            POINTS,
            EVERY,
            EVERY_STEPS,
            START,
            FIELDS);

    static SliceSection read(Input table) {
        if (!(table.node() instanceof Node.Table)) {
            throw table.refuse("each slice needs a name. Write [slices.NAME], and under it the plane.");
        }
        Values values = new Values(SECTION, table);
        values.read();
        table.reading().keep(SECTION, table.key(), values);
        List<Key<Double>> axes = List.of(X, Y, Z);
        boolean flat = table.reading().dimension() == 2;
        List<Double> normal = values.find(NORMAL).orElseGet(() -> axes.stream()
                .map(axis -> values.has(axis) || (flat && axis.equals(Z)) ? 1.0 : 0.0)
                .toList());
        if (normal.stream().allMatch(component -> component == 0)) {
            throw values.has(NORMAL)
                    ? values.refuse(NORMAL, "a normal cannot be zero")
                    : values.refuse("give the plane: one of x, y and z, or normal and point.");
        }
        List<Double> point = values.has(NORMAL)
                ? values.find(POINT).orElseThrow(() -> values.refuse(POINT, "missing. Give a point of the plane."))
                : axes.stream().map(axis -> values.find(axis).orElse(0.0)).toList();
        List<Interval> box = values.find(BOX).orElse(List.of()).stream()
                .map(ends -> new Interval(ends.get(0), ends.get(1)))
                .toList();
        if (box.stream().anyMatch(range -> range.length() < 0)) {
            throw values.refuse(BOX, "each range is [min, max], with the smaller number first");
        }
        List<String> fields = values.find(FIELDS).orElse(List.of());
        if (values.has(FIELDS) && (fields.isEmpty() || Set.copyOf(fields).size() < fields.size())) {
            throw values.refuse(FIELDS, "name at least one quantity, and each only once");
        }
        return new SliceSection(
                point,
                normal,
                box,
                values.get(POINTS),
                values.findReal(EVERY),
                values.find(EVERY_STEPS).orElse(1),
                values.get(START),
                fields);
    }
}
