package subscale.core.solve.time;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import subscale.core.algebra.Coordinate;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Op;
import subscale.core.algebra.Range;
import subscale.core.form.Problem;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.geometry.Side;
import subscale.core.space.Index;

/**
 * Shortens a step over which the boundary data or the forces would change much. The Courant number knows only the past,
 * and would step over a pulse. Interval arithmetic bounds each formula over the whole step, so it sees short pulses
 * too.
 * Every rank works out the same answer.
 */
public final class LookAhead {
    /** The share of its range over the whole run by which a formula may change within a step. */
    private static final double MOST_CHANGE = 0.125;

    /**
     * A formula is tried at about this many points of a face or a patch, and followed at some of those where it varies.
     */
    private static final int TRIED = 512;

    private static final int FOLLOWED = 16;

    /** The most spans of the run that are searched for the range of a formula. */
    private static final int SPANS = 400;

    /** A change below this share of a formula's value is round-off. */
    private static final double ROUND_OFF = 1e-12;

    /** No step is cut below this share of a brief one. */
    private static final double SHORTEST = 1e-6;

    /** A formula in the time alone, and how much it may change. */
    private record Signal(Expr formula, double allowed) {}

    private final List<Signal> signals = new ArrayList<>();

    public LookAhead(Mesh mesh, Problem problem, double end) {
        add(problem.volume(), () -> mesh.patches().stream().flatMap(patch -> points(patch, Optional.empty())), end);
        problem.boundaryData().forEach(surface -> add(surface.integrand(), () -> points(mesh, surface.faces()), end));
        problem.prescribed().forEach(held -> add(held.value(), () -> points(mesh, held.faces()), end));
    }

    /**
     * The longest of dt, dt/2, … that follows the data. No step can follow a jump, so one that is no longer than {@code
     * brief} may cross it, as long as the ends of the step see all that happens.
     */
    public double limit(double time, double dt, double brief) {
        double step = dt;
        for (Signal signal : signals) {
            for (; step > SHORTEST * brief; step /= 2) {
                double seen = step > brief
                        ? 0
                        : over(signal.formula, time, time)
                                .and(over(signal.formula, time + step, time + step))
                                .width();
                double change = over(signal.formula, time, time + step).width();
                if (change <= signal.allowed + seen) {
                    break;
                }
            }
        }
        return step;
    }

    private void add(Expr integrand, Supplier<Stream<double[]>> points, double end) {
        for (Expr formula : formulasInTime(integrand)) {
            List<Expr> varying = points.get()
                    .limit(formula.symbols().size() == 1 ? 1 : Long.MAX_VALUE)
                    .map(x -> formula.substitute(symbol -> symbol == Coordinate.T
                            ? Expr.of(symbol)
                            : Expr.of(x[
                                    List.of(Coordinate.X, Coordinate.Y, Coordinate.Z)
                                            .indexOf(symbol)])))
                    .filter(local -> over(local, 0, end).width() > 0)
                    .toList();
            int stride = varying.size() / FOLLOWED + 1;
            List<Expr> followed = IntStream.range(0, varying.size())
                    .filter(i -> i % stride == stride / 2)
                    .mapToObj(varying::get)
                    .toList();
            List<Range> ranges =
                    followed.stream().map(local -> reached(local, end)).toList();
            double size = ranges.stream().mapToDouble(Range::width).max().orElse(0);
            double level = ranges.stream()
                    .mapToDouble(range -> Math.abs(range.most()))
                    .max()
                    .orElse(0);
            if (size > ROUND_OFF * level) {
                followed.forEach(local -> signals.add(new Signal(local, MOST_CHANGE * size)));
            }
        }
    }

    /** The values that a formula is seen to take. Its bounds may be far too wide, so they only say where to look. */
    private static Range reached(Expr formula, double end) {
        Optional<Range> seen = Optional.empty();
        ArrayDeque<Range> spans = new ArrayDeque<>(List.of(new Range(0, end)));
        for (int k = 0; k < SPANS && !spans.isEmpty(); k++) {
            Range span = spans.remove();
            // An irrational share keeps clear of the zeros of a periodic formula.
            double time = span.least() + span.width() * (Math.sqrt(2) - 1);
            Range value = over(formula, time, time);
            if (Double.isFinite(value.most())) {
                seen = Optional.of(seen.orElse(value).and(value));
            }
            Range bound = over(formula, span.least(), span.most());
            if (seen.isEmpty()
                    || bound.and(seen.get()).width()
                            > (1 + MOST_CHANGE) * seen.get().width()) {
                spans.addAll(List.of(new Range(span.least(), time), new Range(time, span.most())));
            }
        }
        return seen.orElse(new Range(0, 0));
    }

    private static Range over(Expr formula, double from, double to) {
        return Range.of(formula, time -> new Range(from, to));
    }

    /** The largest parts of an expression that depend on the time, and otherwise on the position alone. */
    private static List<Expr> formulasInTime(Expr whole) {
        Set<Expr> data = new HashSet<>();
        Set<Expr> largest = new LinkedHashSet<>();
        for (Expr part : Expr.parts(List.of(whole))) {
            if (part.op() == Op.SYMBOL ? part.symbol() instanceof Coordinate : data.containsAll(part.arguments())) {
                data.add(part);
            } else {
                part.arguments().stream().filter(data::contains).forEach(largest::add);
            }
        }
        return (data.contains(whole) ? Stream.of(whole) : largest.stream())
                .filter(part -> part.symbols().contains(Coordinate.T))
                .toList();
    }

    private static Stream<double[]> points(Mesh mesh, List<Face> faces) {
        return faces.stream().flatMap(face -> points(mesh.patch(face.patch()), Optional.of(face.side())));
    }

    private static Stream<double[]> points(Patch patch, Optional<Side> side) {
        int across = side.map(Side::direction).orElse(-1);
        int each = (int) Math.round(Math.pow(TRIED, 1.0 / (patch.dimension() - (side.isPresent() ? 1 : 0))));
        Index count = Index.of(d -> d == across || d >= patch.dimension() ? 1 : each);
        return LongStream.range(0, count.volume())
                .mapToObj(count::unflatten)
                .map(at -> patch.position(IntStream.range(0, 3)
                        .mapToDouble(d -> patch.axis(d).breakAt(0)
                                + patch.axis(d).length()
                                        * (d != across
                                                ? (at.get(d) + 0.5) / count.get(d)
                                                : side.orElseThrow().isUpper() ? 1 : 0))
                        .toArray()));
    }
}
