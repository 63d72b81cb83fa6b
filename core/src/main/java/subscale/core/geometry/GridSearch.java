package subscale.core.geometry;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import subscale.core.geometry.PlaneCut.Crossing;
import subscale.core.spline.Basis;

/**
 * Finds the patch and the parameters of every point of a grid on a plane. Newton's method starts from a neighbour that
 * has been found, so each point takes a few steps, and only those just outside the domain are tried in vain.
 */
public final class GridSearch {
    private static final int OUTSIDE = -1;
    private static final int MOST_STEPS = 40;
    private static final int MOST_HALVINGS = 10;

    private final PlaneCut cut;
    private final PlaneGrid grid;
    private final List<Bounds> bounds = new ArrayList<>();
    private final int[] patches;
    private final double[][] parameters;

    public GridSearch(PlaneCut cut, PlaneGrid grid) {
        this.cut = cut;
        this.grid = grid;
        patches = new int[grid.size()];
        Arrays.fill(patches, OUTSIDE);
        parameters = new double[3][grid.size()];
        for (int patch = 0; patch < cut.mesh().patches().size(); patch++) {
            Bounds own = new Bounds();
            cut.crossings(patch).forEach(crossing -> own.add(crossing.position()));
            bounds.add(own);
            for (Crossing crossing : cut.crossings(patch)) {
                int point = grid.nearest(crossing.position());
                if (point >= 0) {
                    spreadFrom(point, patch, crossing.parameters());
                }
            }
        }
        // A patch may be thinner than the spacing, and a close view may hold no crossing.
        BitSet tried = new BitSet();
        for (int before = -1; tried.cardinality() > before; ) {
            before = tried.cardinality();
            for (int point = tried.nextClearBit(0); point < grid.size(); point = tried.nextClearBit(point + 1)) {
                if (patches[point] == OUTSIDE && isOnRim(point)) {
                    tried.set(point);
                    tryAllPatches(point);
                }
            }
        }
    }

    /** The patch of a point, or −1 outside the domain. */
    public int patch(int point) {
        return patches[point];
    }

    public double parameter(int point, int direction) {
        return parameters[direction][point];
    }

    private boolean isOnRim(int point) {
        int[] neighbours = grid.neighbours(point);
        return neighbours.length < 4 || Arrays.stream(neighbours).anyMatch(other -> patches[other] != OUTSIDE);
    }

    private void tryAllPatches(int point) {
        double[] x = grid.position(point);
        for (int patch = 0; patch < bounds.size(); patch++) {
            if (!cut.crossings(patch).isEmpty()
                    && bounds.get(patch).holds(x, 0.05 * bounds.get(patch).diagonal())) {
                spreadFrom(point, patch, nearest(cut.crossings(patch), x).parameters());
            }
        }
    }

    private static Crossing nearest(List<Crossing> crossings, double[] x) {
        Crossing best = crossings.get(0);
        double least = Double.POSITIVE_INFINITY;
        for (Crossing crossing : crossings) {
            double square = 0;
            for (int d = 0; d < 3; d++) {
                square += (crossing.position()[d] - x[d]) * (crossing.position()[d] - x[d]);
            }
            if (square < least) {
                least = square;
                best = crossing;
            }
        }
        return best;
    }

    private void spreadFrom(int first, int patch, double[] start) {
        if (!find(first, patch, start)) {
            return;
        }
        Deque<Integer> front = new ArrayDeque<>(List.of(first));
        while (!front.isEmpty()) {
            int point = front.remove();
            double[] at = {parameters[0][point], parameters[1][point], parameters[2][point]};
            for (int next : grid.neighbours(point)) {
                if (find(next, patch, at)) {
                    front.add(next);
                }
            }
        }
    }

    /** Whether a point that had not been found is in this patch. */
    private boolean find(int point, int index, double[] start) {
        if (patches[point] != OUTSIDE) {
            return false;
        }
        Patch patch = cut.mesh().patch(index);
        double tolerance = PlaneCut.tolerance(bounds.get(index));
        double[] target = grid.position(point);
        double[] at = start;
        double[] miss = Triples.minus(target, patch.position(at));
        for (int step = 0; Triples.norm(miss) > tolerance; step++) {
            double[][] tangents = patch.tangents(at);
            double determinant = Triples.determinant(tangents);
            double[] change = new double[3];
            for (int d = 0; d < 3; d++) {
                change[d] = Triples.dot(Triples.cofactor(tangents, d), miss) / determinant;
            }
            double before = Triples.norm(miss);
            double[] from = at;
            for (int halving = 0; !(Triples.norm(miss) < 0.9999 * before); halving++) {
                if (step == MOST_STEPS || halving > MOST_HALVINGS || !Double.isFinite(Triples.norm(change))) {
                    return false;
                }
                at = clamped(patch, Triples.plus(from, Math.scalb(1.0, -halving), change));
                miss = Triples.minus(target, patch.position(at));
            }
        }
        patches[point] = index;
        for (int d = 0; d < 3; d++) {
            parameters[d][point] = at[d];
        }
        return true;
    }

    private static double[] clamped(Patch patch, double[] at) {
        for (int d = 0; d < 3; d++) {
            Basis axis = patch.axis(d);
            at[d] = Math.max(axis.breakAt(0), Math.min(axis.breakAt(axis.elements()), at[d]));
        }
        return at;
    }
}
