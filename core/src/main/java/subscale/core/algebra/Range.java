package subscale.core.algebra;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;

/**
 * An interval that holds every value of an expression while its symbols stay in theirs. It may be wider than needed.
 */
public record Range(double least, double most) {
    private static final Range ANY = new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    public static Range of(Expr expression, Function<Symbol, Range> symbols) {
        IdentityHashMap<Expr, Range> ranges = new IdentityHashMap<>();
        Range range = ANY;
        for (Expr part : Expr.parts(List.of(expression))) {
            range = switch (part.op()) {
                case CONSTANT -> spanning(part.value());
                case SYMBOL -> symbols.apply(part.symbol());
                default ->
                    apply(part, part.arguments().stream().map(ranges::get).toList());
            };
            ranges.put(part, range);
        }
        return range;
    }

    /** The least interval with these values in it; everything if one is not a number. */
    public static Range spanning(double... values) {
        DoubleSummaryStatistics all = Arrays.stream(values).summaryStatistics();
        return Double.isNaN(all.getMin()) ? ANY : new Range(all.getMin(), all.getMax());
    }

    public double width() {
        return most == least ? 0 : most - least;
    }

    public Range and(Range other) {
        return new Range(Math.min(least, other.least), Math.max(most, other.most));
    }

    private boolean holds(double value) {
        return least <= value && value <= most;
    }

    /** Whether it holds {@code at} plus some multiple of a period. */
    private boolean meets(double at, double period) {
        return Math.ceil((least - at) / period) <= Math.floor((most - at) / period);
    }

    /**
     * An operation that is monotone in each argument has its extremes at the corners; the others need a look inside.
     */
    private static Range apply(Expr part, List<Range> in) {
        Op op = part.op();
        Range a = in.get(0);
        Range b = in.get(Math.min(1, in.size() - 1));
        if (op == Op.IF) {
            return !a.holds(0) ? b : a.width() == 0 ? in.get(2) : b.and(in.get(2));
        }
        Range corners = spanning(
                op.apply(a.least, b.least, 0),
                op.apply(a.least, b.most, 0),
                op.apply(a.most, b.least, 0),
                op.apply(a.most, b.most, 0));
        return switch (op) {
            case MULTIPLY ->
                part.argument(0).equals(part.argument(1))
                        ? spanning(a.least * a.least, a.most * a.most, a.holds(0) ? 0 : a.least * a.least)
                        : corners;
            case ABS, COSH -> a.holds(0) ? corners.and(spanning(op.apply(0, 0, 0))) : corners;
            case POW -> !a.holds(0) ? corners : b.least < 0 ? ANY : corners.and(spanning(0));
            case SQRT -> a.holds(0) ? new Range(0, Math.sqrt(a.most)) : corners;
            case DIVIDE -> b.holds(0) ? ANY : corners;
            case TAN -> a.meets(Math.PI / 2, Math.PI) ? ANY : corners;
            case SIN, COS -> {
                double crest = op == Op.SIN ? Math.PI / 2 : 0;
                yield new Range(
                        a.meets(crest + Math.PI, 2 * Math.PI) ? -1 : corners.least,
                        a.meets(crest, 2 * Math.PI) ? 1 : corners.most);
            }
            case ATAN2 -> a.holds(0) && a.width() > 0 && b.least <= 0 ? new Range(-Math.PI, Math.PI) : corners;
            case EQUAL -> a.least <= b.most && b.least <= a.most ? corners.and(spanning(1)) : corners;
            default -> corners;
        };
    }
}
