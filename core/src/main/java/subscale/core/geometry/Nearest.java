package subscale.core.geometry;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import subscale.core.spline.Rule;

/**
 * The point of a shape, or of one side, that is nearest to a given one. Each knot span that may hold it is searched by
 * a damped Gauss–Newton iteration that stays inside the span, so kinks and singular points do no harm.
 */
final class Nearest {
    private static final int MOST_STEPS = 100;
    private static final double LEAST_DAMPING = 1e-14;
    private static final double MOST_DAMPING = 1e6;

    /** A span may be half a circle, with a false minimum at its far end, so there is more than one start. */
    private static final List<Double> STARTS = List.of(0.0, -0.7, 0.7);

    private final Cell cell;
    private final double[] xi;
    private final double[] miss = new double[3];
    private final double[][] tangents = new double[3][];

    private Nearest(Cell cell, double[] xi, double[] target) {
        this.cell = cell;
        this.xi = xi;
        cell.visit(d -> Rule.at(xi[d]), (position, slopes, weight) -> {
            Arrays.setAll(miss, c -> target[c] - position[c]);
            Arrays.setAll(tangents, d -> slopes[d].clone());
        });
    }

    /** The nearest point of some cells, on a side if one is given, unless it is further away than the reach. */
    static Optional<Nearest> within(double reach, double[] target, List<Cell> cells, Optional<Side> side) {
        Optional<Nearest> best = Optional.empty();
        double roundOff = 1e-15 * Triples.norm(target);
        int held = side.map(Side::direction).orElse(-1);
        double end = side.filter(Side::isUpper).isPresent() ? 1 : -1;
        List<Cell> near =
                cells.stream().filter(cell -> cell.hull().holds(target, reach)).toList();
        for (int start = 0; start < 27 && best.isEmpty(); start++) {
            double[] xi = {STARTS.get(start % 3), STARTS.get(start / 3 % 3), STARTS.get(start / 9)};
            for (Cell cell : near) {
                int[] free = IntStream.range(0, cell.shape().dimension())
                        .filter(d -> d != held)
                        .toArray();
                // The centre, and then the corners.
                if (start > 0 && IntStream.range(0, 3).anyMatch(d -> (xi[d] != 0) != contains(free, d))) {
                    continue;
                }
                double[] from = xi.clone();
                side.ifPresent(on -> from[held] = end);
                Nearest found = new Nearest(cell, from, target).descend(target, free, roundOff);
                if (found.distance() <= best.map(Nearest::distance).orElse(reach)) {
                    best = Optional.of(found);
                }
            }
        }
        return best;
    }

    private static boolean contains(int[] directions, int direction) {
        return Arrays.binarySearch(directions, direction) >= 0;
    }

    private Nearest descend(double[] target, int[] free, double roundOff) {
        Nearest here = this;
        double damping = 1e-6;
        for (int step = 0; step < MOST_STEPS && damping < MOST_DAMPING && here.distance() > roundOff; step++) {
            double[] next = here.step(free, damping);
            if (!(Triples.distance(next, here.xi) > 1e-15)) {
                break;
            }
            Nearest there = new Nearest(cell, next, target);
            if (there.distance() < here.distance()) {
                if (there.distance() > (1 - 1e-8) * here.distance()) {
                    return there;
                }
                here = there;
                damping = Math.max(LEAST_DAMPING, damping / 30);
            } else {
                damping = Math.max(1e-6, damping * 30);
            }
        }
        return here;
    }

    /** Solves the normal equations in the directions that no end of the span blocks. */
    private double[] step(int[] free, double damping) {
        double[][] slopes = new double[3][3];
        double[] right = new double[3];
        for (int d : free) {
            double half = cell.shape().axis(d).width(cell.element(d)) / 2;
            if (Math.abs(xi[d]) < 1 || xi[d] * Triples.dot(tangents[d], miss) < 0) {
                slopes[d] = Arrays.stream(tangents[d]).map(t -> half * t).toArray();
                right[d] = Triples.dot(slopes[d], miss);
            }
        }
        double[][] normal = new double[3][3];
        for (int d = 0; d < 3; d++) {
            for (int e = 0; e < 3; e++) {
                normal[d][e] = Triples.dot(slopes[d], slopes[e]);
            }
            normal[d][d] = normal[d][d] > 0 ? normal[d][d] * (1 + damping) + damping * Triples.dot(miss, miss) : 1;
        }
        double determinant = Triples.determinant(normal);
        return IntStream.range(0, 3)
                .mapToDouble(d -> xi[d] + Triples.dot(right, Triples.cofactor(normal, d)) / determinant)
                .map(to -> Math.max(-1, Math.min(1, to)))
                .toArray();
    }

    double distance() {
        return Triples.norm(miss);
    }

    double[] parameters() {
        return cell.parameters(xi);
    }

    double[] normal(Side side) {
        return Triples.cofactor(tangents, side.direction());
    }
}
