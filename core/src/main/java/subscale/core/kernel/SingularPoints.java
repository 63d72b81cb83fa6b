package subscale.core.kernel;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.algebra.Expr;
import subscale.core.form.Derivative;
import subscale.core.form.Inputs;
import subscale.core.form.Metric;
import subscale.core.form.Slot;
import subscale.core.geometry.Regularity;
import subscale.core.spline.Rule;

/**
 * Mends samples of derivatives where the Jacobian of a patch vanishes, as on a collapsed side or at a disc's corner.
 * They are 0/0 there, and are extrapolated from four points further inside the element.
 */
final class SingularPoints {
    /** A point is singular if tr G is this many times that of the nearest inner point. */
    static final double SINGULAR = 1e4;

    /** Of the reference element, which is 2 long. */
    static final double STEP = 0.2;

    private final int outputs;
    private final boolean[] derived;

    /** Sweep k has the ends of each element moved inwards by k steps. Its last output is tr G. */
    private final List<Samples> shifted;

    private SingularPoints(Kernels kernels, Region region, List<Expr> expressions) {
        outputs = expressions.size();
        derived = new boolean[outputs];
        IntStream.range(0, outputs).forEach(k -> derived[k] = hasDerivative(expressions.get(k)));
        Expr trace = Metric.tensor(region.block().patch().dimension()).trace();
        List<Expr> all = Stream.concat(expressions.stream(), Stream.of(trace)).toList();
        shifted = IntStream.rangeClosed(0, 4)
                .mapToObj(k ->
                        new Samples(kernels, moved(region, k * STEP), k == 0 ? List.of(trace) : all, Optional.empty()))
                .toList();
    }

    /** Empty if there is nothing to mend. */
    static Optional<SingularPoints> of(Kernels kernels, Region region, List<Expr> expressions) {
        return region.block()
                .patch()
                .shape()
                .filter(shape -> expressions.stream().anyMatch(SingularPoints::hasDerivative)
                        && Regularity.hasSingularSide(shape))
                .map(shape -> new SingularPoints(kernels, region, expressions));
    }

    /** The value at 0 of the cubic through those at 1, 2, 3 and 4 steps. */
    static double extrapolated(double first, double second, double third, double fourth) {
        return 4 * (first + third) - 6 * second - fourth;
    }

    static boolean hasDerivative(Expr e) {
        return e.symbols().stream()
                .anyMatch(symbol ->
                        symbol instanceof Slot slot && !slot.derivative().equals(Derivative.VALUE));
    }

    private static Region moved(Region region, double by) {
        int mapped = region.block().patch().shape().orElseThrow().dimension();
        List<Rule> rules = new ArrayList<>(region.rules());
        for (int d = 0; d < mapped; d++) {
            Rule rule = rules.get(d);
            rules.set(
                    d,
                    Rule.at(IntStream.range(0, rule.size())
                            .mapToDouble(rule::point)
                            .map(xi -> Math.abs(xi) == 1 ? xi * (1 - by) : xi)
                            .toArray()));
        }
        return new Region(region.block(), region.elements(), rules, region.side());
    }

    /** The groups are those of {@link Samples#take}. */
    void mend(Inputs inputs, double[][] groups, int[] groupSizes) {
        double[] traces = shifted.get(0).take(inputs, 1)[0];
        double[][] inner = shifted.stream()
                .skip(1)
                .map(samples -> samples.take(inputs, outputs + 1)[0])
                .toArray(double[][]::new);
        for (int point = 0; point < traces.length; point++) {
            int at = point * (outputs + 1);
            // A trace that is not finite has been sampled as zero.
            if (traces[point] > 0 && traces[point] < SINGULAR * inner[0][at + outputs]) {
                continue;
            }
            for (int g = 0, k = 0; g < groups.length; g++) {
                for (int member = 0; member < groupSizes[g]; member++, k++) {
                    if (derived[k]) {
                        groups[g][point * groupSizes[g] + member] =
                                extrapolated(inner[0][at + k], inner[1][at + k], inner[2][at + k], inner[3][at + k]);
                    }
                }
            }
        }
    }
}
