package subscale.parallel.precondition;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.space.Index;
import subscale.core.space.LocalSpace;
import subscale.core.space.Numbering;
import subscale.core.spline.Basis;

/**
 * A lattice of nodes over the control points of each patch, and the multilinear interpolation from it to one rank's
 * points. The nodes are the control points of a linear mesh with the same joints, so they are shared as the fine ones
 * are. They do not depend on the ranks.
 */
final class CoarseLattice {
    /** In control points. A finer lattice costs more to factor than it saves. */
    private static final double FINEST_SPACING = 3;
    /** The most nodes in two and in three dimensions, unless the corners of the patches alone are more. */
    private static final int MOST_2D = 3000;

    private static final int MOST_3D = 600;

    private final Numbering fine;
    private final Mesh mesh;
    private final Numbering coarse;
    private final long[] numbers;
    private final int[][] nodes;
    private final double[][] weights;

    CoarseLattice(LocalSpace space) {
        fine = space.numbering();
        mesh = bounded(space.mesh());
        coarse = new Numbering(mesh);
        List<SortedMap<Long, Double>> rows = IntStream.range(0, space.images().first())
                .mapToObj(point -> interpolation(fine.site(space.number(point))))
                .toList();
        numbers = rows.stream()
                .flatMap(row -> row.keySet().stream())
                .mapToLong(Long::longValue)
                .distinct()
                .sorted()
                .toArray();
        nodes = rows.stream()
                .map(row -> row.keySet().stream()
                        .mapToInt(number -> Arrays.binarySearch(numbers, number))
                        .toArray())
                .toArray(int[][]::new);
        weights = rows.stream()
                .map(row ->
                        row.values().stream().mapToDouble(Double::doubleValue).toArray())
                .toArray(double[][]::new);
    }

    private Mesh bounded(Mesh of) {
        int most = of.dimension() == 2 ? MOST_2D : MOST_3D;
        for (double spacing = FINEST_SPACING; ; spacing *= 1.05) {
            Mesh coarser = coarsened(of, spacing);
            if (coarser.elements() == of.patches().size()
                    || (coarser.elements() <= most && new Numbering(coarser).count() <= most)) {
                return coarser;
            }
        }
    }

    private static Mesh coarsened(Mesh of, double spacing) {
        List<Patch> patches = of.patches().stream()
                .map(patch -> new Patch(patch.axes().stream()
                        .limit(of.dimension())
                        .map(axis -> {
                            int intervals = (int) Math.max(1, Math.round(gaps(axis.functions(), axis) / spacing));
                            return Basis.of(Basis.stretchedBreaks(0, 1, intervals, 0), 1, 0, axis.isPeriodic());
                        })
                        .toList()))
                .toList();
        // Each side of a sector keeps its own nodes, so that they can hold a vector that turns across the seam.
        return new Mesh(
                patches,
                of.joints().stream().filter(joint -> joint.rotation().isEmpty()).toList(),
                Map.of());
    }

    private static int gaps(int points, Basis axis) {
        return axis.isPeriodic() ? points : Math.max(1, points - 1);
    }

    /** The weights of a control point, by the number of the node. */
    private SortedMap<Long, Double> interpolation(Numbering.Site site) {
        Patch patch = mesh.patch(site.patch());
        double[] position = new double[3];
        Arrays.setAll(
                position,
                d -> (double) site.index().get(d)
                        * patch.axis(d).elements()
                        / gaps(fine.lattice(site.patch()).get(d), patch.axis(d)));
        Index below = Index.of(d -> (int) position[d]);
        SortedMap<Long, Double> row = new TreeMap<>();
        new Index(2, 2, 2).forEach(corner -> {
            double weight = 1;
            for (int d = 0; d < 3; d++) {
                double upper = position[d] - below.get(d);
                weight *= corner.get(d) == 0 ? 1 - upper : upper;
            }
            if (weight > 0) {
                row.merge(coarse.number(site.patch(), below.plus(corner)), weight, Double::sum);
            }
        });
        return row;
    }

    /** How many nodes this rank's points take values from. */
    int size() {
        return numbers.length;
    }

    /** The global number of one of them. Some numbers are unused. */
    long number(int node) {
        return numbers[node];
    }

    /** The nodes of a local point. Read only. */
    int[] nodes(int point) {
        return nodes[point];
    }

    /** Their weights. Read only. */
    double[] weights(int point) {
        return weights[point];
    }
}
