package subscale.io.casefile;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.DoubleStream;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;

/** A grid of points and times at which formulas are tried, so that most faulty ones are refused before a run. */
final class Samples {
    /** Off the sides, the middle and other round positions, where sound formulas may have removable singularities. */
    private static final List<Double> FRACTIONS = List.of(0.0031, 0.2713, 0.5147, 0.7639, 0.9973);

    private final List<List<Double>> positions = new ArrayList<>();
    private final List<Double> times;

    private Samples(List<Interval> box, List<Double> fractions, List<Double> times) {
        this.times = times;
        for (Interval extent : box) {
            positions.add(fractions.stream()
                    .map(f -> extent.min() + f * extent.length())
                    .toList());
        }
    }

    static Samples inside(Reading reading, List<Double> times) {
        return new Samples(MeshSection.box(reading), FRACTIONS, times);
    }

    static Samples on(Side side, Reading reading) {
        return on(side, MeshSection.box(reading), FRACTIONS, wholeRun(reading));
    }

    /** The points at the given fractions of each direction along a side. */
    static Samples on(Side side, List<Interval> box, List<Double> fractions, List<Double> times) {
        Interval extent = box.get(side.direction());
        Samples samples = new Samples(box, fractions, times);
        samples.positions.set(side.direction(), List.of(side.upper() ? extent.max() : extent.min()));
        return samples;
    }

    static List<Double> wholeRun(Reading reading) {
        double end = AlreadyReported.attempt(() -> TimeSection.end(reading)).orElse(0.0);
        return List.of(0.0, 0.4713 * end, end);
    }

    DoubleStream of(Expr formula) {
        return points().stream().mapToDouble(point -> point.valueOf(formula));
    }

    /** Refuses each of the table's fields that is not finite at every sample. */
    void requireFinite(Values values) {
        values.fieldKeys().forEach(key -> requireFinite(values, key));
    }

    void requireFinite(Values values, Key<List<Expr>> key) {
        List<Expr> components = AlreadyReported.attempt(() -> values.find(key).orElse(List.of()))
                .orElse(List.of());
        for (int i = 0; i < components.size(); i++) {
            Expr component = components.get(i);
            String subject = components.size() > 1 ? "entry " + (i + 1) : "the formula";
            points().stream()
                    .filter(point -> !Double.isFinite(point.valueOf(component)))
                    .findFirst()
                    .ifPresent(point -> values.refuse(key, subject + " is not finite at " + describe(point)));
        }
    }

    private record Point(double x, double y, double z, double t) {
        double valueOf(Expr formula) {
            return formula.evaluate(symbol -> along((Coordinate) symbol));
        }

        double along(Coordinate coordinate) {
            return switch (coordinate) {
                case X -> x;
                case Y -> y;
                case Z -> z;
                case T -> t;
            };
        }
    }

    private List<Point> points() {
        List<Point> points = new ArrayList<>();
        for (double z : positions.size() == 3 ? positions.get(2) : List.of(0.0)) {
            for (double y : positions.get(1)) {
                for (double x : positions.get(0)) {
                    times.forEach(t -> points.add(new Point(x, y, z, t)));
                }
            }
        }
        return points;
    }

    private String describe(Point point) {
        StringJoiner text = new StringJoiner(", ");
        for (int d = 0; d < positions.size(); d++) {
            text.add(String.format(Locale.ROOT, "%s = %.4g", BoxTypes.AXES.get(d), point.along(Coordinate.along(d))));
        }
        return text.add(String.format(Locale.ROOT, "t = %.4g", point.t())).toString();
    }
}
