package subscale.io.geometry;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The edges of an MFEM file that lists none. MFEM numbers them as its patches first meet them, and the knot vectors by
 * the first patch and direction that each belongs to.
 */
final class MfemEdges {
    /** The corners and the direction of each edge of a hexahedron, in MFEM's order. A square has the first four. */
    private static final int[][] EDGES = {
        {0, 1, 0}, {1, 2, 1}, {3, 2, 0}, {0, 3, 1}, {4, 5, 0}, {5, 6, 1}, {7, 6, 0}, {4, 7, 1}, {0, 4, 2}, {1, 5, 2},
        {2, 6, 2}, {3, 7, 2}
    };

    private MfemEdges() {}

    static List<Mfem.Edge> of(int dimension, List<List<Integer>> patches) {
        // The edges of each direction of each patch, as pairs of vertices that all run the same way.
        List<List<List<Integer>>> bundles = Stream.<List<List<Integer>>>generate(ArrayList::new)
                .limit((long) dimension * patches.size())
                .toList();
        Map<Set<Integer>, List<Integer>> bundlesOf = new LinkedHashMap<>();
        for (int p = 0; p < patches.size(); p++) {
            for (int[] edge : Arrays.copyOf(EDGES, dimension == 2 ? 4 : 12)) {
                List<Integer> ends =
                        List.of(patches.get(p).get(edge[0]), patches.get(p).get(edge[1]));
                bundles.get(dimension * p + edge[2]).add(ends);
                bundlesOf
                        .computeIfAbsent(Set.copyOf(ends), key -> new ArrayList<>())
                        .add(dimension * p + edge[2]);
            }
        }
        Map<Set<Integer>, Mfem.Edge> edges = new HashMap<>();
        int knots = 0;
        for (List<List<Integer>> bundle : bundles) {
            if (edges.containsKey(Set.copyOf(bundle.get(0)))) {
                continue;
            }
            for (Deque<List<Integer>> open = new ArrayDeque<>(bundle); !open.isEmpty(); ) {
                List<Integer> ends = open.pop();
                if (edges.putIfAbsent(Set.copyOf(ends), new Mfem.Edge(knots, ends.get(0), ends.get(1))) == null) {
                    for (int other : bundlesOf.getOrDefault(Set.copyOf(ends), List.of())) {
                        boolean same = bundles.get(other).contains(ends);
                        bundles.get(other).forEach(next -> open.add(same ? next : List.of(next.get(1), next.get(0))));
                    }
                }
            }
            knots++;
        }
        return bundlesOf.keySet().stream().map(edges::get).toList();
    }
}
