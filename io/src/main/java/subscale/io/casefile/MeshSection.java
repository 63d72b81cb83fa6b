package subscale.io.casefile;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The {@code [mesh]} section. Every list has one entry per direction; a stretch of 0 is uniform. */
public record MeshSection(
        List<Interval> box,
        List<Integer> elements,
        List<Integer> degree,
        List<Integer> continuity,
        List<Boolean> periodic,
        List<Double> stretch) {

    private static final int MAX_DEGREE = 10;
    private static final double MAX_CONTROL_POINTS = 1e12;
    private static final double LEAST_BYTES_PER_POINT = 1000;

    /** Relative to the coordinates; a thinner element keeps fewer than four digits of its width. */
    private static final double THINNEST_ELEMENT = 1e-12;

    static final Key<List<Interval>> BOX =
            Key.required("box", BoxTypes.BOX, "The extent along x, y and z. Two intervals make a 2D case.");
    static final Key<List<Integer>> ELEMENTS =
            Key.required("elements", Type.whole(1, 1_000_000).perDirection(), "The number of elements.");
    static final Key<List<Integer>> DEGREE =
            Key.of("degree", Type.whole(1, MAX_DEGREE).perDirection(), 2, "The degree of the splines.");
    static final Key<List<Integer>> CONTINUITY = Key.optional(
                    "continuity",
                    Type.whole(0, MAX_DEGREE - 1).perDirection(),
                    "The number of continuous derivatives between elements, below the degree.")
            .defaulting(
                    "degree - 1",
                    reading -> degrees(reading).stream().map(p -> p - 1).toList());
    static final Key<List<Boolean>> PERIODIC =
            Key.of("periodic", BoxTypes.DIRECTIONS, List.of(), "The periodic directions.");
    static final Key<List<Double>> STRETCH = Key.of(
            "stretch",
            BoxTypes.BY_DIRECTION,
            Map.of(),
            "`{ y = s }` moves the knots towards both ends of y, to tanh(s t)/tanh(s) with t uniform in [-1, 1]. "
                    + "0 is uniform.");

    static final Section SECTION =
            Section.of("mesh", "The box and its splines.", BOX, ELEMENTS, DEGREE, CONTINUITY, PERIODIC, STRETCH);

    public int dimension() {
        return box.size();
    }

    public int highestDegree() {
        return Collections.max(degree);
    }

    static List<Interval> box(Reading reading) {
        return reading.values(SECTION).get(BOX);
    }

    static List<Integer> degrees(Reading reading) {
        return reading.values(SECTION).get(DEGREE);
    }

    static MeshSection read(Reading reading) {
        Values values = reading.values(SECTION);
        reading.check(() -> checkContinuity(values));
        reading.check(() -> checkCount(values));
        reading.check(() -> checkWidths(values));
        return new MeshSection(
                values.get(BOX),
                values.get(ELEMENTS),
                values.get(DEGREE),
                values.get(CONTINUITY),
                values.get(PERIODIC),
                values.get(STRETCH));
    }

    private static void checkContinuity(Values values) {
        for (int d = 0; d < values.get(BOX).size(); d++) {
            int p = values.get(DEGREE).get(d);
            int k = values.get(CONTINUITY).get(d);
            if (k >= p) {
                throw values.refuse(
                        CONTINUITY,
                        "must be below the degree, but along " + BoxTypes.AXES.get(d) + " it is " + k
                                + " and the degree is " + p);
            }
        }
    }

    private static void checkCount(Values values) {
        double points = 1;
        for (int d = 0; d < values.get(BOX).size(); d++) {
            int k = values.get(CONTINUITY).get(d);
            points *= (double) values.get(ELEMENTS).get(d) * (values.get(DEGREE).get(d) - k) + k + 1;
        }
        if (points > MAX_CONTROL_POINTS) {
            throw values.refuse(
                    ELEMENTS,
                    String.format(
                            Locale.ROOT,
                            "the mesh would have more than 1e12 control points and need over %.0f TB of memory",
                            points * LEAST_BYTES_PER_POINT / 1e12));
        }
    }

    private static void checkWidths(Values values) {
        for (int d = 0; d < values.get(BOX).size(); d++) {
            Interval extent = values.get(BOX).get(d);
            double least = THINNEST_ELEMENT * Math.max(Math.abs(extent.min()), Math.abs(extent.max()));
            int n = values.get(ELEMENTS).get(d);
            double s = values.get(STRETCH).get(d);
            String fault = "the elements along " + BoxTypes.AXES.get(d) + " would be too thin for double precision";
            if (extent.length() / n < least) {
                throw values.refuse(BOX, fault + ". Move the box nearer to the origin.");
            }
            if (s > 0 && extent.length() / 2 * (1 - Math.tanh(s * (1 - 2.0 / n)) / Math.tanh(s)) < least) {
                throw values.refuse(STRETCH, fault + ". Usual values are from 1 to 3.");
            }
        }
    }
}
