package subscale.io.casefile.sections;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.form.Slot;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.geometry.Side;
import subscale.core.spline.Basis;
import subscale.io.casefile.schema.AlreadyReported;
import subscale.io.casefile.schema.Key;
import subscale.io.casefile.schema.Reading;
import subscale.io.casefile.schema.Values;

/** A grid of points and times at which formulas are tried, so that most faulty ones are refused before a run. */
public final class TrialPoints {
    /** Off the sides, the middle and other round positions, where sound formulas may have removable singularities. */
    private static final List<Double> FRACTIONS = List.of(0.0031, 0.2713, 0.5147, 0.7639, 0.9973);

    private final List<double[]> positions;
    private final int dimension;
    private final List<Double> times;

    private TrialPoints(Stream<double[]> positions, int dimension, List<Double> times) {
        this.positions = positions.toList();
        this.dimension = dimension;
        this.times = times;
    }

    static TrialPoints inside(Reading reading, List<Double> times) {
        return inside(MeshSection.of(reading).mesh().patches(), times);
    }

    static TrialPoints inside(List<Patch> patches, List<Double> times) {
        return new TrialPoints(
                patches.stream()
                        .flatMap(patch -> grid(patch, d -> FRACTIONS).stream().map(patch::position)),
                patches.get(0).dimension(),
                times);
    }

    static TrialPoints on(List<Face> faces, Reading reading) {
        return on(MeshSection.of(reading).mesh(), faces, FRACTIONS, wholeRun(reading));
    }

    /** The points at the given fractions of each direction along some sides. */
    static TrialPoints on(Mesh mesh, List<Face> faces, List<Double> fractions, List<Double> times) {
        return new TrialPoints(
                faces.stream().flatMap(face -> parameters(mesh.patch(face.patch()), face.side(), fractions).stream()
                        .map(mesh.patch(face.patch())::position)),
                mesh.dimension(),
                times);
    }

    /** The parameters of such points on one side, with the first running fastest. */
    static List<double[]> parameters(Patch patch, Side side, List<Double> fractions) {
        return grid(patch, d -> d == side.direction() ? List.of(side.isUpper() ? 1.0 : 0.0) : fractions);
    }

    private static List<double[]> grid(Patch patch, IntFunction<List<Double>> fractions) {
        List<double[]> grid = new ArrayList<>();
        for (double w : patch.dimension() == 3 ? fractions.apply(2) : List.of(0.0)) {
            for (double v : fractions.apply(1)) {
                for (double u : fractions.apply(0)) {
                    grid.add(new double[] {at(patch.axis(0), u), at(patch.axis(1), v), at(patch.axis(2), w)});
                }
            }
        }
        return grid;
    }

    private static double at(Basis axis, double fraction) {
        return fraction == 1 ? axis.breakAt(axis.elements()) : axis.breakAt(0) + fraction * axis.length();
    }

    static List<Double> wholeRun(Reading reading) {
        double end = AlreadyReported.attempt(() -> TimeSection.end(reading)).orElse(0.0);
        return List.of(0.0, 0.4713 * end, end);
    }

    public DoubleStream of(Expr formula) {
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
            if ((component.isConstant() && Double.isFinite(component.value()))
                    || component.symbols().stream().anyMatch(Slot.class::isInstance)) {
                continue;
            }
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
        positions.forEach(x -> times.forEach(t -> points.add(new Point(x[0], x[1], x[2], t))));
        return points;
    }

    private String describe(Point point) {
        StringJoiner text = new StringJoiner(", ");
        for (int d = 0; d < dimension; d++) {
            text.add(String.format(Locale.ROOT, "%s = %.4g", BoxTypes.AXES.get(d), point.along(Coordinate.along(d))));
        }
        return text.add(String.format(Locale.ROOT, "t = %.4g", point.t())).toString();
    }
}
