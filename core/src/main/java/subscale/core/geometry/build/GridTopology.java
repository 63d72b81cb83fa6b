package subscale.core.geometry.build;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import subscale.core.geometry.Side;
import subscale.core.geometry.Triples;

/**
 * How the blocks of a structured grid meet. Cells of their sides that have the same corners are partners. A block must
 * be
 * cut wherever the partners along a side stop being neighbours, and a cut or a kink runs on through the partners.
 */
final class GridTopology {
    /** Points coincide within this share of the shortest edge at either. */
    private static final double COINCIDENT = 0.01;

    /** No gap is closed that is wider than this share of that edge. */
    private static final double WIDEST = 0.3;

    private record Vertex(int block, int point) {}

    /** A cell of a side, by its lowest corner. */
    private record Facet(int block, Side side, int point) {}

    /** The cell that lies on another, with its corners in the order of the other's. */
    private record Partner(Facet facet, List<Integer> corners) {}

    /** A plane of one index. */
    private record Plane(int block, int direction, int index) {}

    private final List<GridBlock> blocks;
    private final Map<Vertex, Vertex> merged = new HashMap<>();
    private final Map<Facet, Partner> partners = new HashMap<>();
    private final Map<Plane, Set<Plane>> linked = new HashMap<>();
    private final Set<Plane> cuts = new HashSet<>();
    private final Set<Plane> kinks = new HashSet<>();

    GridTopology(List<GridBlock> blocks, double gap, double cornerAngle) {
        this.blocks = blocks;
        List<Vertex> surface = IntStream.range(0, blocks.size())
                .boxed()
                .flatMap(b -> IntStream.range(0, blocks.get(b).points())
                        .filter(point -> blocks.get(b).sides().anyMatch(side -> blocks.get(b)
                                .isOn(point, side)))
                        .mapToObj(point -> new Vertex(b, point)))
                .sorted(Comparator.comparingDouble(vertex -> Triples.slanted(given(vertex))))
                .toList();
        merge(surface, gap);
        List<Facet> facets = surface.stream()
                .flatMap(vertex -> blocks.get(vertex.block)
                        .sides()
                        .map(side -> new Facet(vertex.block, side, vertex.point))
                        .filter(this::exists))
                .toList();
        pair(facets);
        facets.forEach(this::findCuts);
        for (int b = 0; b < blocks.size(); b++) {
            for (int d = 0; d < blocks.get(b).dimension(); d++) {
                spread(new Plane(b, d, 0), cuts);
                spread(new Plane(b, d, blocks.get(b).count(d) - 1), cuts);
                for (int index : blocks.get(b).kinks(d, cornerAngle).stream().toArray()) {
                    spread(new Plane(b, d, index), kinks);
                }
            }
        }
    }

    private double[] given(Vertex vertex) {
        return blocks.get(vertex.block).position(vertex.point);
    }

    /** Points that coincide have the same position here. */
    double[] position(int block, int point) {
        return given(common(new Vertex(block, point)));
    }

    /** The indices at which a block is cut, with its two ends. */
    int[] cuts(int block, int direction) {
        return IntStream.range(0, blocks.get(block).count(direction))
                .filter(i -> cuts.contains(new Plane(block, direction, i)))
                .toArray();
    }

    boolean isKink(int block, int direction, int index) {
        return kinks.contains(new Plane(block, direction, index));
    }

    private Vertex common(Vertex vertex) {
        return merged.getOrDefault(vertex, vertex);
    }

    private void merge(List<Vertex> sorted, double gap) {
        double[][] x = sorted.stream().map(this::given).toArray(double[][]::new);
        double[] reach = sorted.stream()
                .mapToDouble(vertex -> blocks.get(vertex.block).shortestEdge(vertex.point))
                .map(edge -> Math.max(COINCIDENT * edge, Math.min(gap, WIDEST * edge)))
                .toArray();
        for (int a = 0; a < x.length; a++) {
            for (int b = a + 1; b < x.length && Triples.slanted(x[b]) - Triples.slanted(x[a]) <= reach[a]; b++) {
                if (Triples.distance(x[a], x[b]) <= Math.min(reach[a], reach[b])) {
                    merged.putIfAbsent(sorted.get(b), common(sorted.get(a)));
                }
            }
        }
    }

    private int[] along(Facet facet) {
        return IntStream.range(0, blocks.get(facet.block).dimension())
                .filter(d -> d != facet.side.direction())
                .toArray();
    }

    private boolean exists(Facet facet) {
        GridBlock block = blocks.get(facet.block);
        return block.isOn(facet.point, facet.side)
                && Arrays.stream(along(facet)).noneMatch(d -> block.isOn(facet.point, Side.of(d, true)));
    }

    /**
     * The corners in one of the eight orders that go round the cell: bit 0 and 1 mirror it, and bit 2 transposes it.
     */
    private List<Integer> corners(Facet facet, int turn) {
        int[] along = along(facet);
        GridBlock block = blocks.get(facet.block);
        return IntStream.range(0, 1 << along.length)
                .mapToObj(corner -> facet.point
                        + IntStream.range(0, along.length)
                                .map(t -> ((corner ^ turn) >> t & 1) * block.stride(along[turn < 4 ? t : 1 - t]))
                                .sum())
                .toList();
    }

    private List<Vertex> vertices(Facet facet, int turn) {
        return corners(facet, turn).stream()
                .map(point -> common(new Vertex(facet.block, point)))
                .toList();
    }

    private void pair(List<Facet> facets) {
        int dimension = blocks.get(0).dimension();
        Map<Set<Vertex>, Facet> seen = new HashMap<>();
        for (Facet facet : facets) {
            Set<Vertex> key = Set.copyOf(vertices(facet, 0));
            Facet other = key.size() < dimension ? null : seen.putIfAbsent(key, facet);
            if (other != null) {
                link(facet, other);
                link(other, facet);
            }
        }
    }

    private void link(Facet facet, Facet other) {
        int[] along = along(facet);
        for (int turn = 0; turn < (along.length == 1 ? 2 : 8); turn++) {
            if (vertices(other, turn).equals(vertices(facet, 0))) {
                List<Integer> theirs = corners(other, turn);
                partners.put(facet, new Partner(other, theirs));
                for (int end = 0; end < 2 * along.length; end++) {
                    int t = end / 2;
                    int corner = end % 2 << t;
                    linked.computeIfAbsent(
                                    plane(
                                            facet.block,
                                            along[t],
                                            corners(facet, 0).get(corner)),
                                    key -> new HashSet<>())
                            .add(plane(other.block, along(other)[turn < 4 ? t : 1 - t], theirs.get(corner)));
                }
                return;
            }
        }
    }

    private Plane plane(int block, int direction, int point) {
        return new Plane(block, direction, blocks.get(block).index(point, direction));
    }

    private void findCuts(Facet facet) {
        int[] along = along(facet);
        for (int t = 0; t < along.length; t++) {
            Facet next = new Facet(
                    facet.block,
                    facet.side,
                    facet.point + blocks.get(facet.block).stride(along[t]));
            Partner here = partners.get(facet);
            Partner there = partners.get(next);
            boolean goesOn = (here == null || there == null)
                    ? here == null && there == null
                    : here.facet.block == there.facet.block
                            && here.facet.side == there.facet.side
                            && !here.facet.equals(next)
                            && here.corners.get(1 << t).equals(there.corners.get(0));
            if (!goesOn && exists(next)) {
                spread(plane(facet.block, along[t], next.point), cuts);
            }
        }
    }

    private void spread(Plane start, Set<Plane> marked) {
        Deque<Plane> open = new ArrayDeque<>(List.of(start));
        while (!open.isEmpty()) {
            Plane plane = open.pop();
            if (marked.add(plane)) {
                open.addAll(linked.getOrDefault(plane, Set.of()));
            }
        }
    }
}
