package subscale.report.results;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.io.output.Table;
import subscale.report.reference.Gap;

/**
 * The means along a wall.
 *
 * @param abscissa the column that suits the wall's shape: a coordinate, {@link #ANGLE} or {@link #DISTANCE}
 * @param downstream the coordinate along the stream
 * @param isSurface whether the rows are means over strips across the wall
 */
public record WallCurve(Table table, String abscissa, String downstream, boolean isSurface) {
    public static final String ANGLE = "angle";
    public static final String DISTANCE = "distance";

    private static final List<String> AXES = List.of("x", "y", "z");
    private static final int STRIPS = 100;

    /** Empty for a wall that has been averaged to a point. */
    public static Optional<WallCurve> of(Run run, String wall) {
        return run.wall(run.averages(), wall)
                .filter(table -> table.rows() > 2)
                .map(table -> of(
                        table,
                        run.stream(),
                        run.input().dimension() == 3
                                && run.means().texts("homogeneous").isEmpty()));
    }

    static WallCurve of(Table table, double[] stream, boolean surface) {
        double[][] points = AXES.stream()
                .map(axis -> table.names().contains(axis) ? table.column(axis) : new double[table.rows()])
                .toArray(double[][]::new);
        int downstream = largest(d -> Math.abs(stream[d]));
        String along = AXES.get(downstream);
        int widest = largest(d -> span(points[d]));
        boolean alongStream = span(points[downstream]) > 0.2 * span(points[widest]);
        int axis = alongStream ? downstream : widest;
        if (surface) {
            return new WallCurve(inStrips(table, points[axis]), AXES.get(axis), along, true);
        }
        Optional<double[]> angles = alongStream ? angles(points, stream) : Optional.empty();
        if (angles.isPresent()) {
            return new WallCurve(table.with(ANGLE, angles.get()), ANGLE, along, false);
        }
        double[] distance = new double[table.rows()];
        for (int row = 1; row < distance.length; row++) {
            distance[row] = distance[row - 1] + gap(points, row - 1, row);
        }
        // The four sides of a duct overlap in either coordinate.
        return alongStream || distance[distance.length - 1] < 1.5 * span(points[axis])
                ? new WallCurve(table, AXES.get(axis), along, false)
                : new WallCurve(table.with(DISTANCE, distance), DISTANCE, along, false);
    }

    /** The rows at which a connected piece begins, then the number of rows. */
    public int[] pieces() {
        double[][] points =
                AXES.stream().filter(table.names()::contains).map(table::column).toArray(double[][]::new);
        int n = table.rows();
        return IntStream.rangeClosed(0, n)
                .filter(row -> row == 0
                        || row == n
                        || (!isSurface
                                && row > 1
                                && row < n - 1
                                && gap(points, row - 1, row)
                                        > 5 * (gap(points, row - 2, row - 1) + gap(points, row, row + 1))))
                .toArray();
    }

    /** The abscissa at which the wall first reaches a place along the stream, or NaN. */
    public double at(double place) {
        return Gap.interpolated(table.column(downstream), table.column(abscissa), place);
    }

    /** Degrees from the front on either side, if the points go round a circle in the x–y plane. */
    private static Optional<double[]> angles(double[][] points, double[] stream) {
        double[] x = points[0];
        double[] y = points[1];
        int[] three = {0, x.length / 3, 2 * x.length / 3};
        double ax = x[three[1]] - x[0];
        double ay = y[three[1]] - y[0];
        double bx = x[three[2]] - x[0];
        double by = y[three[2]] - y[0];
        double twiceArea = 2 * (ax * by - ay * bx);
        double centreX = x[0] + (by * (ax * ax + ay * ay) - ay * (bx * bx + by * by)) / twiceArea;
        double centreY = y[0] + (ax * (bx * bx + by * by) - bx * (ax * ax + ay * ay)) / twiceArea;
        double radius = Math.hypot(x[0] - centreX, y[0] - centreY);
        boolean round = Math.min(span(x), span(y)) > 1.8 * radius
                && IntStream.range(0, x.length)
                        .allMatch(i -> Math.abs(Math.hypot(x[i] - centreX, y[i] - centreY) / radius - 1) < 0.01);
        return Optional.of(IntStream.range(0, x.length)
                        .mapToDouble(i -> Math.toDegrees(Math.abs(Math.atan2(
                                (x[i] - centreX) * stream[1] - (y[i] - centreY) * stream[0],
                                (centreX - x[i]) * stream[0] + (centreY - y[i]) * stream[1]))))
                        .toArray())
                .filter(angles -> round);
    }

    /** Means by area over strips across the wall. The mean of the errors is an upper bound on the error of the mean. */
    private static Table inStrips(Table table, double[] position) {
        double least = Arrays.stream(position).min().orElseThrow();
        double width = span(position) / STRIPS;
        Collection<List<Integer>> strips = IntStream.range(0, position.length)
                .boxed()
                .collect(Collectors.groupingBy(
                        row -> Math.round((position[row] - least) / width), TreeMap::new, Collectors.toList()))
                .values();
        double[] area = table.column("area");
        return Table.of(
                table.names(),
                table.names().stream()
                        .map(table::column)
                        .map(column -> strips.stream()
                                .mapToDouble(rows -> rows.stream()
                                                .mapToDouble(row -> area[row] * column[row])
                                                .sum()
                                        / rows.stream()
                                                .mapToDouble(row -> area[row])
                                                .sum())
                                .toArray())
                        .toArray(double[][]::new));
    }

    private static double gap(double[][] points, int from, int to) {
        return Stream.of(points).mapToDouble(axis -> axis[to] - axis[from]).reduce(0, Math::hypot);
    }

    private static int largest(IntToDoubleFunction size) {
        return IntStream.range(0, 3).reduce(0, (a, b) -> size.applyAsDouble(b) > 1.01 * size.applyAsDouble(a) ? b : a);
    }

    private static double span(double[] values) {
        var range = Arrays.stream(values).summaryStatistics();
        return range.getMax() - range.getMin();
    }
}
