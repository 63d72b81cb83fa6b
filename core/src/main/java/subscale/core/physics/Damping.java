package subscale.core.physics;

import java.util.List;
import java.util.stream.Stream;
import subscale.core.algebra.Expr;

/**
 * A term that makes a field decay, as the choice of the step sees it. Its rate counts at each point by the size of the
 * field there, against the largest. So a stiff drag that has brought the fluid in its zone to rest limits no step.
 */
public record Damping(Expr rateSquared, Expr sizeSquared) {
    private static final int MAXIMA = 3;

    /** One, or none if the rate is zero. */
    public static List<Damping> of(Expr rateSquared, Expr sizeSquared) {
        return rateSquared.is(0) ? List.of() : List.of(new Damping(rateSquared, sizeSquared));
    }

    /** The expressions whose largest values {@link #fastest} takes. */
    public Stream<Expr> maximised() {
        return Stream.of(rateSquared.times(sizeSquared), sizeSquared, rateSquared);
    }

    /** The highest rate of several, whose maxima stand from an index to the end of an array. */
    public static double fastest(double[] maxima, int from) {
        double squared = 0;
        for (int at = from; at < maxima.length; at += MAXIMA) {
            squared = Math.max(squared, maxima[at + 1] > 0 ? maxima[at] / maxima[at + 1] : maxima[at + 2]);
        }
        return Math.sqrt(squared);
    }
}
