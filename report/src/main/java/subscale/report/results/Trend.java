package subscale.report.results;

import java.util.Arrays;
import subscale.report.figure.Numbers;

/**
 * What some runs say of a quantity's limit. Numbers that the kind does not allow are NaN.
 *
 * @param orderError like {@code limitError}, the standard error that follows from those of the values
 * @param gci Roache's grid convergence index of the finest value, as a share of it
 */
public record Trend(Kind kind, double order, double orderError, double limit, double limitError, double gci) {
    /** Changes below this share of a value are left by the solver. */
    static final double ROUND_OFF = 1e-9;

    /** Roache's factor for an order that was observed on three meshes. */
    private static final double SAFETY = 1.25;

    public enum Kind {
        CONVERGES("converges"),
        UNCHANGED("unchanged"),
        EXACT("exact to round-off"),
        NOISE("within the error bars"),
        NO_ERROR_BARS("no error bars"),
        OSCILLATES("not monotonic"),
        DIVERGES("not converging");

        private final String words;

        Kind(String words) {
            this.words = words;
        }

        public String words() {
            return words;
        }
    }

    static Trend of(Kind kind) {
        return new Trend(kind, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
    }

    /** Of two errors against an exact solution of some size. */
    static Trend ofErrors(double[] sizes, double[] errors, double scale) {
        if (errors[1] <= ROUND_OFF * scale) {
            return of(Kind.EXACT);
        }
        double order = Math.log(errors[0] / errors[1]) / Math.log(sizes[0] / sizes[1]);
        return order > Convergence.LEAST_ORDER
                ? new Trend(Kind.CONVERGES, order, Double.NaN, Double.NaN, Double.NaN, Double.NaN)
                : of(Kind.DIVERGES);
    }

    /** Of three values with their standard errors, which are zero for a result that is no average. */
    static Trend of(double[] sizes, double[] values, double[] errors) {
        double first = values[1] - values[0];
        double second = values[2] - values[1];
        if (Math.abs(second) <= ROUND_OFF * Math.abs(values[2])) {
            return of(Kind.UNCHANGED);
        }
        if (Arrays.stream(errors).anyMatch(Double::isNaN)) {
            return of(Kind.NO_ERROR_BARS);
        }
        if (Math.abs(first) < Numbers.INTERVAL * Math.hypot(errors[0], errors[1])
                || Math.abs(second) < Numbers.INTERVAL * Math.hypot(errors[1], errors[2])) {
            return of(Kind.NOISE);
        }
        if (first * second < 0) {
            return of(Kind.OSCILLATES);
        }
        Convergence fit = Convergence.of(sizes, values);
        double orderError = 0;
        double limitError = 0;
        for (int i = 0; i < values.length; i++) {
            Convergence[] ends = new Convergence[2];
            for (int end = 0; end < 2; end++) {
                double[] moved = values.clone();
                moved[i] += (2 * end - 1) * Numbers.INTERVAL * errors[i];
                ends[end] = Convergence.of(sizes, moved);
                if (Double.isNaN(ends[end].order()) != Double.isNaN(fit.order())) {
                    // Whether the changes shrink depends on where in its interval this value lies.
                    return of(Kind.NOISE);
                }
            }
            orderError = Math.hypot(orderError, (ends[1].order() - ends[0].order()) / (2 * Numbers.INTERVAL));
            limitError = Math.hypot(limitError, (ends[1].limit() - ends[0].limit()) / (2 * Numbers.INTERVAL));
        }
        return Double.isNaN(fit.order())
                ? of(Kind.DIVERGES)
                : new Trend(
                        Kind.CONVERGES,
                        fit.order(),
                        orderError,
                        fit.limit(),
                        limitError,
                        SAFETY * Math.abs(fit.limit() / values[2] - 1));
    }
}
