package subscale.core.geometry.build;

import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import subscale.core.spline.Basis;

/**
 * How one direction of a patch is divided.
 *
 * @param map rises from 0 to 1; it takes a share of the elements to the share of the parameter that they cover
 */
public record Spacing(int elements, DoubleUnaryOperator map) {
    public static Spacing uniform(int elements) {
        return new Spacing(elements, DoubleUnaryOperator.identity());
    }

    /** The elements that a basis has already. */
    public static Spacing of(Basis basis) {
        int n = basis.elements();
        return new Spacing(n, s -> {
            int element = Math.min(n - 1, (int) (s * n));
            return share(basis, element) + (s * n - element) * basis.width(element) / basis.length();
        });
    }

    /** Widths that grow geometrically, by a factor from one end to the other. */
    static Spacing growing(int elements, double factor) {
        double rate = Math.log(factor);
        return Math.abs(rate) < 1e-9
                ? uniform(elements)
                : new Spacing(elements, s -> Math.expm1(rate * s) / Math.expm1(rate));
    }

    /** Widths that grow geometrically from a share of the whole, or equal ones if those are narrower. */
    static Spacing startingWith(int elements, double first) {
        double largestRate = 20;
        DoubleUnaryOperator narrowness = t -> -Math.expm1(largestRate * t / elements) / Math.expm1(largestRate * t);
        return first * elements >= 1 || elements == 1
                ? uniform(elements)
                : growing(elements, Math.exp(largestRate * solve(narrowness, -first)));
    }

    /** Widths that grow smoothly from a share of the whole at both ends, or equal ones if those are narrower. */
    static Spacing endingWith(int elements, double first) {
        double largestStretch = 10;
        DoubleFunction<Spacing> stretched = t -> uniform(elements).graded(largestStretch * t, largestStretch * t);
        return first * elements >= 1 || elements <= 2
                ? uniform(elements)
                : stretched.apply(solve(t -> -stretched.apply(t).breakAt(1), -first));
    }

    /** Widths that follow a cosine, so that they are smooth in a periodic direction, and are widest in the middle. */
    static Spacing waving(int elements, double factor) {
        double amplitude = (factor - 1) / (factor + 1) / (2 * Math.PI);
        return new Spacing(elements, s -> s - amplitude * Math.sin(2 * Math.PI * s));
    }

    /** The share of the parameter at which an element starts. */
    double breakAt(int element) {
        return element == 0 ? 0 : element == elements ? 1 : map.applyAsDouble((double) element / elements);
    }

    /** The smoothest open splines on [0, 1] with these elements. */
    Basis basis(int degree) {
        return Basis.of(
                IntStream.rangeClosed(0, elements).mapToDouble(this::breakAt).toArray(), degree, degree - 1, false);
    }

    /** The part between two shares of the parameter, with at least one element. */
    Spacing between(double from, double to) {
        double first = from == 0 ? 0 : solve(map, from);
        double last = to == 1 ? 1 : solve(map, to);
        return new Spacing(
                Math.max(1, (int) (Math.round(last * elements) - Math.round(first * elements))),
                s -> (map.applyAsDouble(first + s * (last - first)) - from) / (to - from));
    }

    Spacing reversed() {
        return new Spacing(elements, s -> 1 - map.applyAsDouble(1 - s));
    }

    /** Draws the elements towards the ends by a stretch of tanh from −lower to upper; 0 leaves an end alone. */
    Spacing graded(double lower, double upper) {
        double range = Math.tanh(lower) + Math.tanh(upper);
        return range < 1e-8
                ? this
                : new Spacing(
                        elements,
                        map.compose(s -> (Math.tanh((lower + upper) * s - lower) + Math.tanh(lower)) / range));
    }

    /**
     * The breaks in each element of a coarse basis, as shares of that element from 0 to below 1. The coarse knots must
     * stay, so each takes the place of the nearest break.
     *
     * @param split into how many parts every element is then cut
     * @param mirrored whether the result must read the same from both ends
     */
    double[][] within(Basis coarse, int split, boolean mirrored) {
        int spans = coarse.elements();
        int total = Math.max(elements, spans);
        double[] at = new double[spans + 1];
        int[] index = new int[spans + 1];
        at[spans] = 1;
        index[spans] = total;
        for (int k = 1; k < spans; k++) {
            at[k] = solve(map, share(coarse, k));
            int room = mirrored ? (total - spans + 2 * k) / 2 : total - spans + k;
            index[k] = mirrored && 2 * k > spans
                    ? total - index[spans - k]
                    : Math.max(index[k - 1] + 1, Math.min(room, (int) Math.round(at[k] * total)));
        }
        double[][] shares = new double[spans][];
        for (int k = 0; k < spans; k++) {
            shares[k] = new double[(index[k + 1] - index[k]) * split];
            for (int i = 1; i < shares[k].length; i++) {
                double position = map.applyAsDouble(at[k] + (at[k + 1] - at[k]) * i / shares[k].length);
                shares[k][i] = (position - share(coarse, k)) / (coarse.width(k) / coarse.length());
            }
        }
        return shares;
    }

    private static double share(Basis basis, int element) {
        return (basis.breakAt(element) - basis.breakAt(0)) / basis.length();
    }

    /** Where in (0, 1) a rising function takes a value. */
    static double solve(DoubleUnaryOperator function, double value) {
        double t = 0.5;
        for (double step = 0.25; step > 1e-17; step /= 2) {
            t += function.applyAsDouble(t) < value ? step : -step;
        }
        return t;
    }
}
