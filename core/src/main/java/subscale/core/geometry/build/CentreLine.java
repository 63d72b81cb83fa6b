package subscale.core.geometry.build;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import subscale.core.geometry.Triples;

/** The line along which a {@link Tube} runs, in smooth legs. It carries a frame that does not twist about it. */
public final class CentreLine {
    /** The frame along a line through points is carried in this many steps. */
    private static final int STEPS = 2048;

    /**
     * A point of the line.
     *
     * @param vectors the centre, and the unit vectors ahead and to the side, which start as x and y
     * @param weight its weight as a NURBS curve
     * @param s the arc length
     */
    record Station(List<double[]> vectors, double weight, double s) {
        double[] centre() {
            return vectors.get(0);
        }

        double[] ahead() {
            return vectors.get(1);
        }

        double[] side() {
            return vectors.get(2);
        }

        double[] up() {
            return Triples.cross(ahead(), side());
        }
    }

    /** A leg over a parameter from 0 to 1. It has no elements of its own if that number is 0. */
    record Leg(DoubleFunction<Station> at, int elements) {}

    private final List<Leg> legs = new ArrayList<>();
    private Station end = new Station(List.of(new double[3], new double[] {1, 0, 0}, new double[] {0, 1, 0}), 1, 0);

    List<Leg> legs() {
        return legs;
    }

    double length() {
        return end.s;
    }

    /** Whether it stays in the plane z = 0. */
    public boolean isLevel() {
        return legs.stream().allMatch(leg -> IntStream.rangeClosed(0, 100)
                .allMatch(i -> Math.abs(leg.at.apply(i / 100.0).centre()[2]) <= 1e-14 * length()));
    }

    private void add(DoubleFunction<Station> at, int elements) {
        legs.add(new Leg(at, elements));
        end = at.apply(1);
    }

    public void straight(double length, int elements) {
        Station from = end;
        add(
                t -> new Station(
                        List.of(Triples.plus(from.centre(), t * length, from.ahead()), from.ahead(), from.side()),
                        1,
                        from.s + t * length),
                elements);
    }

    /** Turns by an angle towards the side, after that is rolled towards up. Both are in degrees. */
    public void arc(double degrees, double radius, double roll, int elements) {
        int pieces = (int) Math.ceil(Math.abs(degrees) / 90 - 1e-9);
        double half = Math.toRadians(Math.abs(degrees)) / pieces / 2;
        double rolled = Math.toRadians(roll);
        double[] towards =
                Triples.plus(Triples.plus(new double[3], Math.cos(rolled), end.side()), Math.sin(rolled), end.up());
        double[] axis = Triples.plus(new double[3], Math.signum(degrees), Triples.cross(end.ahead(), towards));
        for (int piece = 0; piece < pieces; piece++) {
            Station from = end;
            double[] spoke = Triples.plus(new double[3], radius, Triples.cross(from.ahead(), axis));
            add(
                    t -> {
                        double angle = half + 2 * Math.atan((2 * t - 1) * Math.tan(half / 2));
                        return new Station(
                                List.of(
                                        Triples.plus(
                                                from.centre(), 1, Triples.minus(turned(spoke, axis, angle), spoke)),
                                        turned(from.ahead(), axis, angle),
                                        turned(from.side(), axis, angle)),
                                1 - 2 * t * (1 - t) * (1 - Math.cos(half)),
                                from.s + radius * angle);
                    },
                    elements == 0 ? 0 : Math.max(1, (elements + piece) / pieces));
        }
    }

    /** Rodrigues's formula. */
    private static double[] turned(double[] x, double[] axis, double angle) {
        double[] across = Triples.cross(axis, x);
        return Triples.plus(Triples.plus(x, Math.sin(angle), across), 1 - Math.cos(angle), Triples.cross(axis, across));
    }

    /** The spline through some points. Its side starts level, normal to z, or along y if the line starts along z. */
    public static CentreLine through(List<double[]> points) {
        SpaceCurve curve = new SpaceCurve(points);
        double[] ahead = curve.tangent(0);
        double[] level = Triples.cross(new double[] {0, 0, 1}, ahead);
        double[] side = Triples.unit(Triples.norm(level) > 1e-6 ? level : Triples.cross(ahead, new double[] {1, 0, 0}));
        List<Station> stations = new ArrayList<>(List.of(new Station(List.of(points.get(0), ahead, side), 1, 0)));
        for (int i = 1; i <= STEPS; i++) {
            stations.add(carried(stations.get(i - 1), curve, curve.length() * i / STEPS));
        }
        CentreLine line = new CentreLine();
        line.add(t -> carried(stations.get((int) (t * STEPS)), curve, t * curve.length()), 0);
        return line;
    }

    /** Turns the frame by the least rotation that takes one tangent to the next. */
    private static Station carried(Station from, SpaceCurve curve, double s) {
        double[] ahead = curve.tangent(s);
        double[] sum = Triples.plus(from.ahead(), 1, ahead);
        double[] side = Triples.plus(from.side(), -2 * Triples.dot(from.side(), ahead) / Triples.dot(sum, sum), sum);
        return new Station(List.of(curve.position(s), ahead, side), 1, s);
    }
}
