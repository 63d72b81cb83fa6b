package subscale.core.geometry.build;

import subscale.core.geometry.Triples;

/**
 * An airfoil's surface over a parameter from 0 to 1 in which equal steps are short at the nose and the trailing edge.
 */
final class AirfoilOutline {
    /** The steps there, over their mean. */
    private static final double AT_NOSE = 0.15;

    private static final double AT_TAIL = 0.3;
    private static final int SAMPLES = 2000;

    private final SpaceCurve curve;

    /** The arc length of the point that is furthest from the trailing edge. */
    private final double nose;

    AirfoilOutline(WingSection section) {
        curve = section.curve();
        double[] tail = tail();
        nose = curve.length()
                * Spacing.solve(
                        t -> {
                            double s = t * curve.length();
                            return Math.abs(t - 0.5) > 0.25
                                    ? t - 0.5
                                    : Triples.dot(curve.tangent(s), Triples.minus(tail, curve.position(s)));
                        },
                        0);
    }

    /** The middle of the trailing edge. */
    double[] tail() {
        return Triples.plus(curve.position(0), 0.5, Triples.minus(curve.position(curve.length()), curve.position(0)));
    }

    /** The point half the nose's radius behind it: the focus of the parabola that fits there. */
    double[] focus() {
        double step = curve.length() / SAMPLES;
        double radius = 2 * step / Triples.angle(curve.tangent(nose - step), curve.tangent(nose + step));
        return Triples.plus(
                curve.position(nose),
                Math.min(0.25, radius / 2),
                Triples.unit(Triples.minus(tail(), curve.position(nose))));
    }

    private double arcLength(double u) {
        double t = Math.abs(2 * u - 1);
        double side = u < 0.5 ? nose : curve.length() - nose;
        double a = AT_NOSE * curve.length() / 2 / side;
        return t == 1
                ? u * curve.length()
                : nose
                        + Math.signum(u - 0.5)
                                * side
                                * t
                                * (a + t * t * (4 - 3 * a - AT_TAIL + t * (AT_TAIL + 2 * a - 3)));
    }

    double[] position(double u) {
        return curve.position(arcLength(u));
    }

    double[] tangent(double u) {
        return curve.tangent(arcLength(u));
    }

    /** The length of the last of some elements. */
    double tailStep(int elements) {
        return arcLength(1.0 / elements);
    }

    /** The distance of a point from the surface near a parameter. */
    double distance(double[] x, double near) {
        return curve.distance(x, arcLength(near));
    }
}
