package subscale.io.casefile.sections;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.algebra.Expr;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.geometry.Side;
import subscale.core.physics.BoundaryCondition;
import subscale.io.casefile.schema.AlreadyReported;
import subscale.io.casefile.schema.FieldKeys;
import subscale.io.casefile.schema.Reading;

/** Refuses boundary velocities that fill or drain a closed domain, since no incompressible flow satisfies them. */
final class FluxBalance {
    /** The share of the flow through the sides by which inflow and outflow may differ. */
    private static final double TOLERANCE = 1e-3;

    private static final double ROUND_OFF = 1e-12;
    private static final int FIRST_CELLS = 8;

    /** A side that the flow may cross. */
    private record Opening(String name, Face face, List<Expr> velocity) {}

    /** What enters through each opening, the quadrature error of the sum, and the sum that still counts as zero. */
    private record Fluxes(List<Double> inward, double error, double negligible) {
        double net() {
            return inward.stream().mapToDouble(flux -> flux).sum();
        }
    }

    private final Reading reading;
    private final Mesh mesh;
    private final List<Opening> openings;

    FluxBalance(Reading reading, Map<String, BoundaryCondition> boundaries) {
        this.reading = reading;
        this.mesh = MeshSection.of(reading).mesh();
        this.openings = boundaries.entrySet().stream()
                .filter(entry -> !entry.getValue().isWallAtRest())
                .flatMap(entry -> Stream.ofNullable(entry.getValue().fields().get(FieldKeys.VELOCITY.name()))
                        .flatMap(velocity -> mesh.boundary(entry.getKey()).stream()
                                .map(face -> new Opening(entry.getKey(), face, velocity))))
                .toList();
    }

    void require() {
        TrialPoints.wholeRun(reading).forEach(this::requireAt);
    }

    /** Refines until the verdict is certain. A case that stays in doubt, or is not finite, is not refused here. */
    private void requireAt(double time) {
        int mostCells = mesh.dimension() == 2 ? 1024 : 32;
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
            Patch patch = mesh.patch(opening.face().patch());
            List<Double> fractions = gaussPoints(cells);
            List<double[]> areas = TrialPoints.parameters(patch, opening.face().side(), fractions).stream()
                    .map(at -> inwardArea(patch, opening.face().side(), at))
                    .toList();
            TrialPoints on = TrialPoints.on(mesh, List.of(opening.face()), fractions, List.of(time));
            TrialPoints inside = TrialPoints.inside(List.of(patch), List.of(time));
            double[] flows = new double[areas.size()];
            for (int d = 0; d < mesh.dimension(); d++) {
                double[] speeds = on.of(opening.velocity().get(d)).toArray();
                // A formula that vanishes on the side leaves round-off of the size that it has inside.
                double size = mean(inside.of(opening.velocity().get(d))
                        .filter(Double::isFinite)
                        .map(Math::abs));
                for (int q = 0; q < flows.length; q++) {
                    double[] area = areas.get(q);
                    flows[q] += speeds[q] * area[d];
                    negligible += ROUND_OFF * size * Math.hypot(Math.hypot(area[0], area[1]), area[2]) / flows.length;
                }
            }
            inward[i] = mean(DoubleStream.of(flows));
            error += meanError(flows, 2 * cells);
            negligible += TOLERANCE / 2 * mean(DoubleStream.of(flows).map(Math::abs));
        }
        return new Fluxes(DoubleStream.of(inward).boxed().toList(), error, negligible);
    }

    /** Two Gauss points per cell, which all have the same weight. */
    private static List<Double> gaussPoints(int cells) {
        return IntStream.range(0, 2 * cells)
                .mapToObj(i -> (Math.floorDiv(i, 2) + 0.5 + (i % 2 - 0.5) / Math.sqrt(3)) / cells)
                .toList();
    }

    /** The inward normal, times the area that the side would have if it were stretched everywhere as it is here. */
    private static double[] inwardArea(Patch patch, Side side, double[] at) {
        double[] a = edge(patch, (side.direction() + 1) % 3, at);
        double[] b = edge(patch, (side.direction() + 2) % 3, at);
        double[] across = edge(patch, side.direction(), at);
        double[] normal = {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
        boolean forward = normal[0] * across[0] + normal[1] * across[1] + normal[2] * across[2] > 0;
        return forward == side.isUpper() ? DoubleStream.of(normal).map(c -> -c).toArray() : normal;
    }

    /** The tangent along a parameter, times that parameter's range. */
    private static double[] edge(Patch patch, int direction, double[] at) {
        double[] tangent = patch.shape()
                .filter(shape -> direction < shape.dimension())
                .map(shape -> shape.tangent(direction, at))
                .orElseGet(() -> IntStream.range(0, 3)
                        .mapToDouble(d -> d == direction ? 1 : 0)
                        .toArray());
        return DoubleStream.of(tangent)
                .map(c -> c * patch.axis(direction).length())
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
                        Boundaries.path(openings.get(largest).name()))
                .refuse(
                        FieldKeys.VELOCITY.key(""),
                        String.format(
                                Locale.ROOT,
                                "the %s is closed but has a net %s of %.4g at t = %.4g. "
                                        + "The boundary velocities must carry as much out as in.",
                                mesh.isBox() ? "box" : "domain",
                                net > 0 ? "inflow" : "outflow",
                                Math.abs(net),
                                time));
    }
}
