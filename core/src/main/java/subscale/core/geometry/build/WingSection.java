package subscale.core.geometry.build;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import subscale.core.geometry.Extreme;
import subscale.core.geometry.GeometryException;
import subscale.core.geometry.Triples;

/** An airfoil of chord 1 with its nose at the origin, from the trailing edge over the upper side and back. */
public final class WingSection {
    /** A thinner trailing edge is sharp. */
    private static final double SHARP = 1e-4;

    private static final int NACA_INTERVALS = 200;

    /** For NACA's mean lines 210 to 250: where the cubic ends, and its factor. */
    private static final double[][] FIVE_DIGITS = {
        {0.058, 361.4}, {0.126, 51.64}, {0.2025, 15.957}, {0.29, 6.643}, {0.391, 3.23}
    };

    private final List<double[]> points;

    private WingSection(List<double[]> points) {
        this.points = points;
    }

    /** Points (x, y) from the trailing edge around the nose and back, either way round and in any unit. */
    public static WingSection of(List<double[]> given) {
        List<double[]> loop = new ArrayList<>();
        for (double[] x : given) {
            if (loop.isEmpty()
                    || Math.hypot(x[0] - loop.get(loop.size() - 1)[0], x[1] - loop.get(loop.size() - 1)[1]) > 0) {
                loop.add(new double[] {x[0], x[1], 0});
            }
        }
        // Some files draw the base of a blunt edge too.
        for (int end = 0; end < 2; end++) {
            while (loop.size() > 1
                    && Math.abs(loop.get(0)[0] - loop.get(1)[0]) < 0.02 * Math.abs(loop.get(0)[1] - loop.get(1)[1])) {
                loop.remove(0);
            }
            Collections.reverse(loop);
        }
        if (loop.size() < 7) {
            throw new GeometryException("an airfoil needs at least 7 points, not " + loop.size() + ".");
        }
        DoubleSummaryStatistics xs = loop.stream().mapToDouble(x -> x[0]).summaryStatistics();
        double extent = xs.getMax() - xs.getMin();
        double[] nose = loop.stream().min(Comparator.comparingDouble(x -> x[0])).orElseThrow();
        int turn = loop.indexOf(nose);
        for (int i = 1; i < loop.size(); i++) {
            if ((loop.get(i)[0] - loop.get(i - 1)[0]) * (i <= turn ? 1 : -1) > 0.01 * extent
                    || (i == 1
                            && Math.min(loop.get(0)[0], loop.get(loop.size() - 1)[0]) < xs.getMax() - 0.05 * extent)) {
                throw new GeometryException(
                        "the points must run from the trailing edge to the nose and back, with the nose at the"
                                + " least x, but they do not near "
                                + Extreme.of(0, loop.get(i), 2).place() + ".");
            }
        }
        double area = IntStream.range(0, loop.size())
                .mapToDouble(i -> Triples.cross(loop.get(i), loop.get((i + 1) % loop.size()))[2])
                .sum();
        if (area < 0) {
            Collections.reverse(loop);
        }
        boolean unit = Math.abs(xs.getMin()) < 0.01 && Math.abs(xs.getMax() - 1) < 0.01;
        WingSection section = new WingSection(
                unit
                        ? loop
                        : loop.stream()
                                .map(x -> Triples.plus(new double[3], 1 / extent, Triples.minus(x, nose)))
                                .toList());
        return Triples.norm(section.base()) < SHARP ? section.closed() : section;
    }

    /** The section of four digits, or of five with a mean line that is not reflexed. */
    public static WingSection naca(String digits, boolean sharp) {
        if (!digits.matches("(0\\d|[1-9][1-9]|[1-9][1-5]0)(?!00)\\d\\d")) {
            throw new GeometryException(
                    "expected four digits like \"0012\" or \"4412\", or five like \"23012\" with 0 in the middle.");
        }
        double thickness = Integer.parseInt(digits.substring(digits.length() - 2)) / 100.0;
        List<double[]> points = new ArrayList<>();
        for (int i = -NACA_INTERVALS; i <= NACA_INTERVALS; i++) {
            double x = (1 - Math.cos(Math.PI * i / NACA_INTERVALS)) / 2;
            double half = -5
                    * Integer.signum(i)
                    * thickness
                    * (0.2969 * Math.sqrt(x)
                            + x * (-0.126 + x * (-0.3516 + x * (0.2843 - x * (sharp ? 0.1036 : 0.1015)))));
            double slope = Math.atan((camber(digits, x + 1e-7) - camber(digits, x - 1e-7)) / 2e-7);
            points.add(new double[] {x - half * Math.sin(slope), camber(digits, x) + half * Math.cos(slope), 0});
        }
        return sharp ? new WingSection(points).closed() : new WingSection(points);
    }

    private static double camber(String digits, double x) {
        int first = digits.charAt(0) - '0';
        int second = digits.charAt(1) - '0';
        if (digits.length() == 5) {
            double m = FIVE_DIGITS[second - 1][0];
            return first
                    / 12.0
                    * FIVE_DIGITS[second - 1][1]
                    * (x < m ? x * (x * (x - 3 * m) + m * m * (3 - m)) : m * m * m * (1 - x));
        }
        double p = second / 10.0;
        return first == 0 ? 0 : first / 100.0 * (1 - Math.pow((x - p) / (x < p ? p : 1 - p), 2));
    }

    /** From the lower end of the trailing edge to the upper. */
    double[] base() {
        return Triples.minus(points.get(0), points.get(points.size() - 1));
    }

    public boolean isSharp() {
        return Triples.norm(base()) == 0;
    }

    /** With a sharp trailing edge: the sides are drawn together, more the further they are from the nose. */
    public WingSection closed() {
        double[] nose =
                points.stream().min(Comparator.comparingDouble(x -> x[0])).orElseThrow();
        int turn = points.indexOf(nose);
        int last = points.size() - 1;
        List<double[]> drawn = new ArrayList<>();
        for (int i = 0; i < last; i++) {
            double aft = (points.get(i)[0] - nose[0]) / (points.get(i < turn ? 0 : last)[0] - nose[0]);
            drawn.add(Triples.plus(points.get(i), (i < turn ? -aft : aft) / 2, base()));
        }
        drawn.add(drawn.get(0));
        return new WingSection(drawn);
    }

    SpaceCurve curve() {
        return new SpaceCurve(points);
    }
}
