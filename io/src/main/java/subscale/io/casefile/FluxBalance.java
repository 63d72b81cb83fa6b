package subscale.io.casefile;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import subscale.core.algebra.Expr;

/** Refuses boundary velocities that fill or drain a closed box, since no incompressible flow satisfies them. */
final class FluxBalance {
    /** The share of the flow through the sides by which inflow and outflow may differ. */
    private static final double TOLERANCE = 1e-3;

    private static final double ROUND_OFF = 1e-12;
    private static final int FIRST_CELLS = 8;

    /** A side that the flow may cross. */
    private record Opening(Side side, Expr normalVelocity) {}

    /** What enters through each opening, the quadrature error of the sum, and the sum that still counts as zero. */
    private record Fluxes(List<Double> inward, double error, double negligible) {
        double net() {
            return inward.stream().mapToDouble(flux -> flux).sum();
        }
    }

    private final Reading reading;
    private final List<Interval> box;
    private final List<Opening> openings;

    FluxBalance(Reading reading, Map<String, Boundary> boundaries) {
        this.reading = reading;
        this.box = MeshSection.box(reading);
        this.openings = Side.all(box.size()).stream()
                .map(side -> new Opening(side, normalVelocity(side, boundaries)))
                .filter(opening -> !opening.normalVelocity().is(0))
                .toList();
    }

    private static Expr normalVelocity(Side side, Map<String, Boundary> boundaries) {
        Boundary boundary = boundaries.get(side.name());
        List<Expr> velocity = boundary == null ? null : boundary.fields().get(Field.VELOCITY.name());
        return velocity == null ? Expr.ZERO : velocity.get(side.direction());
    }

    void require() {
        Samples.wholeRun(reading).forEach(this::requireAt);
    }

    /** Refines until the verdict is certain. A case that stays in doubt, or is not finite, is not refused here. */
    private void requireAt(double time) {
        int mostCells = box.size() == 2 ? 1024 : 32;
        for (int cells = FIRST_CELLS; cells <= mostCells; cells *= 2) {
            Fluxes fluxes = fluxes(cells, time);
            double imbalance = Math.abs(fluxes.net());
            if (imbalance <= fluxes.negligible()) {
                return;
            }
            // Only the finest grid may refuse: a coarse one can miss a narrow outlet altogether.
            if (cells == mostCells && imbalance > fluxes.negligible() + fluxes.error()) {
                throw refusal(fluxes, time);
            }
        }
    }

    private Fluxes fluxes(int cells, double time) {
        double[] inward = new double[openings.size()];
        double error = 0;
        double negligible = 0;
        for (int i = 0; i < inward.length; i++) {
            Opening opening = openings.get(i);
            double area = area(opening.side());
            double[] speeds = speeds(opening, cells, time);
            inward[i] = (opening.side().upper() ? -area : area) * mean(DoubleStream.of(speeds));
            error += area * meanError(speeds, 2 * cells);
            // A formula that vanishes on the side leaves round-off of the size that it has inside.
            double inside = mean(Samples.inside(reading, List.of(time))
                    .of(opening.normalVelocity())
                    .filter(Double::isFinite)
                    .map(Math::abs));
            negligible += area * (TOLERANCE / 2 * mean(DoubleStream.of(speeds).map(Math::abs)) + ROUND_OFF * inside);
        }
        return new Fluxes(DoubleStream.of(inward).boxed().toList(), error, negligible);
    }

    /** The normal velocity at two Gauss points per cell and direction, which all have the same weight. */
    private double[] speeds(Opening opening, int cells, double time) {
        List<Double> fractions = IntStream.range(0, 2 * cells)
                .mapToObj(i -> (Math.floorDiv(i, 2) + 0.5 + (i % 2 - 0.5) / Math.sqrt(3)) / cells)
                .toList();
        return Samples.on(opening.side(), box, fractions, List.of(time))
                .of(opening.normalVelocity())
                .toArray();
    }

    /**
     * Estimates the error of the mean from the roughness of the samples. First differences bound it for any profile
     * that the points resolve. Third differences from cell to cell are as large at a jump, but vanish for a parabola.
     */
    private static double meanError(double[] speeds, int perRow) {
        double first = 0;
        double third = 0;
        for (int stride = 1; stride < speeds.length; stride *= perRow) {
            int cell = 2 * stride;
            for (int i = 0; i < speeds.length; i++) {
                int place = i / stride % perRow;
                if (place >= 1) {
                    first += Math.abs(speeds[i] - speeds[i - stride]);
                }
                if (place >= 6) {
                    third += Math.abs(speeds[i] - 3 * (speeds[i - cell] - speeds[i - 2 * cell]) - speeds[i - 3 * cell]);
                }
            }
        }
        return Math.min(first, third) / speeds.length;
    }

    private double area(Side side) {
        return IntStream.range(0, box.size())
                .filter(d -> d != side.direction())
                .mapToDouble(d -> box.get(d).length())
                .reduce(1, (a, b) -> a * b);
    }

    private static double mean(DoubleStream values) {
        return values.average().orElse(0);
    }

    private AlreadyReported refusal(Fluxes fluxes, double time) {
        double net = fluxes.net();
        int largest = IntStream.range(0, openings.size())
                .boxed()
                .max(Comparator.comparingDouble(i -> fluxes.inward().get(i) * net))
                .orElseThrow();
        return reading.kept(
                        Boundaries.SECTION,
                        Boundaries.path(openings.get(largest).side()))
                .refuse(
                        Field.VELOCITY.key(""),
                        String.format(
                                Locale.ROOT,
                                "the box is closed but has a net %s of %.4g at t = %.4g. "
                                        + "The boundary velocities must carry as much out as in.",
                                net > 0 ? "inflow" : "outflow",
                                Math.abs(net),
                                time));
    }
}
