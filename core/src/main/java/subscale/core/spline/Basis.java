package subscale.core.spline;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The B-splines of one direction, open or periodic. Element e carries the functions {@code first(e)} to
 * {@code first(e) + degree}. In a periodic basis those indices run past the end, and {@link #wrap} brings them back.
 */
public final class Basis {
    /** The third direction of a two-dimensional patch: one constant function on a unit interval. */
    public static final Basis FLAT = open(0, new double[] {0, 1});

    private final int degree;
    private final double[] knots;
    private final int[] first;
    private final int functions;
    private final boolean periodic;
    private final @Nullable Basis lower;

    private Basis(int degree, double[] knots, int functions, boolean periodic) {
        this(degree, knots, functions, periodic, null);
    }

    private Basis(int degree, double[] knots, int functions, boolean periodic, @Nullable Basis lower) {
        this.lower = lower;
        this.degree = degree;
        this.knots = knots;
        this.functions = functions;
        this.periodic = periodic;
        int[] starts = new int[knots.length];
        int elements = 0;
        for (int span = degree; span < knots.length - degree - 1; span++) {
            if (knots[span + 1] > knots[span]) {
                starts[elements++] = span - degree;
            }
        }
        first = Arrays.copyOf(starts, elements);
    }

    /** An open basis from its whole knot vector, whose ends are repeated {@code degree + 1} times. */
    public static Basis open(int degree, double[] knots) {
        return new Basis(degree, knots.clone(), knots.length - degree - 1, false);
    }

    /** A basis with the given number of continuous derivatives at every break, a periodic seam included. */
    public static Basis of(double[] breaks, int degree, int continuity, boolean periodic) {
        if (continuity < 0 || continuity >= degree) {
            throw new IllegalArgumentException("degree " + degree + " cannot have continuity " + continuity);
        }
        int elements = breaks.length - 1;
        for (int e = 0; e < elements; e++) {
            if (!(breaks[e + 1] > breaks[e])) {
                throw new IllegalArgumentException("element " + (e + 1) + " has no width");
            }
        }
        int repeats = degree - continuity;
        double length = breaks[elements] - breaks[0];
        double[] knots = new double[(elements - 1) * repeats + 2 * degree + 2];
        for (int i = 0; i < knots.length; i++) {
            int at = Math.floorDiv(i - degree + repeats - 1, repeats);
            knots[i] = periodic && (at < 0 || at > elements)
                    ? breaks[Math.floorMod(at, elements)] + length * Math.floorDiv(at, elements)
                    : breaks[Math.max(0, Math.min(elements, at))];
        }
        return new Basis(degree, knots, periodic ? elements * repeats : knots.length - degree - 1, periodic);
    }

    /** Breaks at tanh(s t)/tanh(s), t uniform in [−1, 1], mapped to the interval; uniform for s = 0. */
    public static double[] stretchedBreaks(double from, double to, int elements, double stretch) {
        double[] breaks = new double[elements + 1];
        for (int i = 0; i < elements; i++) {
            double t = (2.0 * i - elements) / elements;
            breaks[i] = from + (to - from) * (1 + (stretch > 0 ? Math.tanh(stretch * t) / Math.tanh(stretch) : t)) / 2;
        }
        breaks[elements] = to;
        return breaks;
    }

    /**
     * The splines whose derivatives are these: one degree higher and one order smoother. They keep these as their
     * {@link #lower} basis, whose function i takes the place of their function i + 1.
     */
    public Basis raised() {
        int n = knots.length;
        double[] longer = new double[n + 2];
        System.arraycopy(knots, 0, longer, 1, n);
        longer[0] = periodic ? repeated(-1) : knots[0];
        longer[n + 1] = periodic ? repeated(n) : knots[n - 1];
        return new Basis(degree + 1, longer, periodic ? functions : functions + 1, periodic, this);
    }

    /** The same functions with the seam cut open: those that cross it count twice, once at each end. */
    public Basis unrolled() {
        return periodic
                ? new Basis(degree, knots, knots.length - degree - 1, false, lower == null ? null : lower.unrolled())
                : this;
    }

    /** The open basis of these splines on a part of the interval. */
    public Basis between(double from, double to) {
        return open(
                degree,
                Stream.of(
                                DoubleStream.generate(() -> from).limit(degree + 1L),
                                Arrays.stream(knots).filter(knot -> knot > from && knot < to),
                                DoubleStream.generate(() -> to).limit(degree + 1L))
                        .flatMapToDouble(part -> part)
                        .toArray());
    }

    /** The open basis of these splines on the whole interval. */
    public Basis clamped() {
        return between(breakAt(0), breakAt(elements()));
    }

    /** The spline with these coefficients at x, or a derivative of it. */
    public double spline(double[] coefficients, double x, int order) {
        int element = elementAt(x);
        double[] values = evaluate(element, x, order);
        double sum = 0;
        for (int a = 0; a <= degree; a++) {
            sum += values[a] * coefficients[wrap(first[element] + a)];
        }
        return sum;
    }

    /** A knot of a periodic basis, whatever its index. */
    private double repeated(int index) {
        return knots[Math.floorMod(index, functions)] + length() * Math.floorDiv(index, functions);
    }

    public boolean isRaised() {
        return lower != null;
    }

    /** The basis that this was raised from, or else itself. */
    public Basis lower() {
        return lower != null ? lower : this;
    }

    /** The function of the {@link #lower} basis that is stored at a place of this raised one; −1 at the gap. */
    public int lowerAt(int place) {
        return periodic ? Math.floorMod(place - 1, functions) : place - 1;
    }

    public int degree() {
        return degree;
    }

    /** A copy of the whole knot vector. */
    public double[] knots() {
        return knots.clone();
    }

    public int elements() {
        return first.length;
    }

    /** The number of distinct functions. */
    public int functions() {
        return functions;
    }

    public boolean isPeriodic() {
        return periodic;
    }

    public int first(int element) {
        return first[element];
    }

    /** One past the last function of an element. */
    public int end(int element) {
        return first[element] + degree + 1;
    }

    public int wrap(int function) {
        return function % functions;
    }

    /** The lower end of an element; {@code breakAt(elements())} is the upper end of the last. */
    public double breakAt(int element) {
        return element < elements() ? knots[first[element] + degree] : knots[knots.length - degree - 1];
    }

    public double width(int element) {
        return breakAt(element + 1) - breakAt(element);
    }

    public double length() {
        return breakAt(elements()) - breakAt(0);
    }

    /** The position of ξ in [−1, 1] on an element. */
    public double position(int element, double xi) {
        return xi == 1 ? breakAt(element + 1) : breakAt(element) + width(element) * (1 + xi) / 2;
    }

    /** The element that holds a position; the nearest one for a position outside. */
    public int elementAt(double x) {
        int low = 0;
        for (int high = elements() - 1; low < high; ) {
            int middle = (low + high + 1) >>> 1;
            if (breakAt(middle) <= x) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }

    /** The mean of a function's inner knots: with these as coefficients the spline is x itself. */
    public double greville(int function) {
        return degree == 0
                ? knots[function]
                : Arrays.stream(knots, function + 1, function + degree + 1).sum() / degree;
    }

    /** The centre of the area under a function, brought back across a periodic seam. */
    public double centroid(int function) {
        double centre = Arrays.stream(knots, function, function + degree + 2).sum() / (degree + 2);
        double turns = periodic ? Math.floor((centre - breakAt(0)) / length() + 1e-9) : 0;
        return Math.max(breakAt(0), centre - turns * length());
    }

    /** The element in the middle of a function's support. Whoever holds that element owns the function. */
    public int home(int function) {
        if (periodic) {
            int repeats = functions / elements();
            int lowest = -Math.floorDiv(degree - function, repeats);
            return Math.floorMod(Math.floorDiv(lowest + function / repeats, 2), elements());
        }
        return (lastStartingBy(function - degree - 1) + 1 + lastStartingBy(function)) / 2;
    }

    private int lastStartingBy(int function) {
        int found = Arrays.binarySearch(first, function);
        return found >= 0 ? found : -found - 2;
    }

    /** Whether every function is its neighbour shifted by one element, so that Fourier modes decouple. */
    public boolean isCirculant() {
        return periodic && isUniform() && functions == elements();
    }

    /** Whether some element is at most continuous at both of its ends, as all are for degree 1. */
    public boolean hasBezierElement() {
        return degree == 0
                || Arrays.stream(first)
                        .anyMatch(i ->
                                knots[i + 1] == knots[i + degree] && knots[i + degree + 1] == knots[i + 2 * degree]);
    }

    public boolean isUniform() {
        boolean uniform = true;
        for (int e = 0; e < elements(); e++) {
            uniform &= Math.abs(width(e) - length() / elements()) <= 1e-12 * length() + 4 * Math.ulp(breakAt(e));
        }
        return uniform;
    }

    /** The same as {@link #evaluate(int, double, int)}, or for the lower basis, which leaves the first place empty. */
    public double[] evaluate(int element, double x, int order, boolean lowered) {
        if (!lowered || lower == null) {
            return evaluate(element, x, order);
        }
        double[] values = new double[degree + 1];
        System.arraycopy(lower.evaluate(element, x, order), 0, values, 1, degree);
        return values;
    }

    /** The derivative of the given order of an element's {@code degree + 1} functions at x, by Cox–de Boor. */
    public double[] evaluate(int element, double x, int order) {
        double[] values = new double[degree + 1];
        values[0] = order > degree ? 0 : 1;
        int span = first[element] + degree;
        for (int p = 1; p <= degree; p++) {
            boolean differentiate = p > degree - order;
            double carried = 0;
            for (int a = 0; a < p; a++) {
                double left = knots[span - p + 1 + a];
                double right = knots[span + 1 + a];
                double share = values[a] / (right - left);
                values[a] = carried + (differentiate ? -p : right - x) * share;
                carried = (differentiate ? p : x - left) * share;
            }
            values[p] = carried;
        }
        return values;
    }
}
