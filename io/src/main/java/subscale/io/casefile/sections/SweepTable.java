package subscale.io.casefile.sections;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.geometry.build.Builder;
import subscale.core.geometry.build.CentreLine;
import subscale.core.geometry.build.Tube;
import subscale.io.casefile.schema.Formulas;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Section;
import subscale.io.casefile.schema.Type;
import subscale.io.casefile.schema.Values;

/** The {@code [mesh.sweep]} table. */
final class SweepTable {
    private static final Key<Double> STRAIGHT =
            Key.optional("straight", Builders.LENGTH, "The length of a straight leg.");

    private static final Key<Double> ARC = Key.optional(
                    "arc",
                    Type.real(
                            "a number from -360 to 360, but not 0",
                            value -> Math.abs(value) >= 1e-3 && Math.abs(value) <= 360),
                    "The degrees by which an arc turns to the left, seen from +z at the start.")
            .excluding(STRAIGHT);

    private static final Key<Double> BEND = Key.required(
                    "radius", Builders.LENGTH, "The radius of the arc's centre line.")
            .needing(ARC);
    private static final Key<Double> ROLL = Key.of(
                    "roll",
                    Type.REAL,
                    0,
                    "Tilts the arc's plane about the centre line, in degrees: with 90 it turns upwards.")
            .needing(ARC);

    private static final Key<Integer> OWN = Key.optional(
                    "elements", Type.whole(1, MeshSection.MAX_ELEMENTS), "The elements along the leg.")
            .documenting("its share by length");

    static final Section LEG = Section.of(
            "[mesh.sweep.path]",
            "One leg of a centre line, which goes on in the direction that the last one ended in.",
            STRAIGHT,
            ARC,
            BEND,
            ROLL,
            OWN);

    private static final Key<List<Consumer<CentreLine>>> PATH = Key.optional(
            "path",
            Type.table(LEG, SweepTable::leg).list().described("a list of tables"),
            "The legs of a centre line that starts at the origin, along x.");

    private static final Key<List<List<Double>>> POINTS = Key.optional(
                    "points",
                    Type.REAL.list().list().described("a list of points [x, y, z] or [x, y]"),
                    "The centre line is the cubic spline through these.")
            .excluding(PATH);

    /** The formula's s stands in the place of x. */
    private static final Type<Expr> SIZE = new Type<>(
            "a number or a formula in the arc length s",
            input -> Formulas.read(
                    input,
                    input.reading().constants().scope().with("s", Coordinate.X.expr()),
                    "a number or a formula in s"));

    private static final Key<Expr> WIDTH = Key.optional(
            "width",
            SIZE,
            "The width of a rectangular section, along y at the start. Without a height the case is 2D.");
    private static final Key<Expr> HEIGHT =
            Key.optional("height", SIZE, "Its height, along z at the start.").needing(WIDTH);
    private static final Key<Expr> RADIUS =
            Key.of("radius", SIZE, 1, "The radius of a round section.").excluding(WIDTH);

    private static final Key<List<Integer>> ELEMENTS = Builders.elements(
            "Around the wall (a multiple of 4) and from the core to it, or across the width and the height; "
                    + "and along the whole line.",
            16,
            4,
            24);

    private SweepTable() {}

    static Builders.Table table() {
        return Builders.table(
                "sweep",
                "A round or rectangular section along a centre line, given by `path` or `points`.",
                "`wall`, `inlet` and `outlet`",
                List.of(PATH, POINTS, RADIUS, WIDTH, HEIGHT, ELEMENTS),
                SweepTable::read);
    }

    private static Consumer<CentreLine> leg(Values values) {
        int elements = values.find(OWN).orElse(0);
        if (values.has(ARC)) {
            double degrees = values.get(ARC);
            double radius = values.get(BEND);
            double roll = values.get(ROLL);
            return line -> line.arc(degrees, radius, roll, elements);
        }
        double length = values.find(STRAIGHT).orElseThrow(() -> values.refuse("a leg needs straight or arc"));
        return line -> line.straight(length, elements);
    }

    private static Builder read(Values values) {
        boolean round = !values.has(WIDTH);
        if (round && values.get(ELEMENTS).get(0) % 4 != 0) {
            throw values.refuse(ELEMENTS, Builders.QUARTERS);
        }
        List<DoubleUnaryOperator> size = Stream.of(RADIUS, WIDTH, HEIGHT)
                .flatMap(key -> values.find(key).stream())
                .<DoubleUnaryOperator>map(formula -> s -> formula.evaluate(symbol -> s))
                .toList();
        Tube tube = new Tube(line(values), round, size, values.get(ELEMENTS));
        if (tube.dimension() == 2 && !tube.line().isLevel()) {
            throw values.refuse("without a height the case is 2D, and the centre line must stay in the plane z = 0");
        }
        return tube;
    }

    private static CentreLine line(Values values) {
        if (values.has(POINTS)) {
            List<List<Double>> points = values.get(POINTS);
            if (points.size() < 2
                    || points.stream()
                            .anyMatch(x -> x.size() < 2
                                    || x.size() > 3
                                    || x.size() != points.get(0).size())) {
                throw values.refuse(POINTS, "expected at least two points, all [x, y, z] or all [x, y]");
            }
            if (IntStream.range(1, points.size()).anyMatch(i -> points.get(i).equals(points.get(i - 1)))) {
                throw values.refuse(POINTS, "a point is repeated");
            }
            return CentreLine.through(points.stream()
                    .map(x -> Arrays.copyOf(x.stream().mapToDouble(c -> c).toArray(), 3))
                    .toList());
        }
        CentreLine line = new CentreLine();
        values.find(PATH)
                .filter(legs -> !legs.isEmpty())
                .orElseThrow(() ->
                        values.refuse("give the centre line as points, or as a path like [{ arc = 90, radius = 3 }]"))
                .forEach(leg -> leg.accept(line));
        return line;
    }
}
