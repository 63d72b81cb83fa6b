package subscale.parallel.partition;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import subscale.core.geometry.Mesh;
import subscale.core.space.Block;
import subscale.core.space.Index;

/**
 * The blocks of elements that each rank holds, found by recursive bisection. Every rank computes the same partition,
 * and its size goes with the number of ranks and patches, not with the mesh.
 */
public final class Partition {
    /** How readily each direction is cut. SIMD runs along x, so long rows there are worth some extra surface. */
    private static final double[] READINESS = {0.24, 1, 0.99};

    /** A node of the bisection: some blocks, and either the rank that holds them or the two halves. */
    private record Part(List<Block> blocks, int firstRank, List<Part> halves) {}

    private final List<List<Block>> byRank = new ArrayList<>();
    private final Part root;

    public Partition(Mesh mesh, int ranks) {
        if (ranks > mesh.elements()) {
            throw new IllegalArgumentException(ranks + " ranks cannot share " + mesh.elements() + " elements");
        }
        root = divide(
                IntStream.range(0, mesh.patches().size())
                        .mapToObj(p -> Block.whole(mesh, p))
                        .toList(),
                ranks);
    }

    public int ranks() {
        return byRank.size();
    }

    public List<Block> blocks(int rank) {
        return byRank.get(rank);
    }

    public long elements(int rank) {
        return elements(blocks(rank));
    }

    /** The rank that holds an element. */
    public int holder(int patch, Index element) {
        Part part = root;
        while (!part.halves.isEmpty()) {
            boolean lower = part.halves.get(0).blocks.stream().anyMatch(block -> block.contains(patch, element));
            part = part.halves.get(lower ? 0 : 1);
        }
        return part.firstRank;
    }

    private static long elements(List<Block> blocks) {
        return blocks.stream().mapToLong(Block::elements).sum();
    }

    private Part divide(List<Block> blocks, int ranks) {
        int firstRank = byRank.size();
        if (ranks == 1) {
            byRank.add(blocks);
            return new Part(blocks, firstRank, List.of());
        }
        long total = elements(blocks);
        List<Block> lower = new ArrayList<>();
        List<Block> upper = new ArrayList<>();
        int half = ranks / 2;
        double wanted = (double) total * half / ranks;
        for (Block block : blocks) {
            double share = (wanted - (double) elements(lower)) / (double) block.elements();
            if (share <= 0 || !upper.isEmpty()) {
                upper.add(block);
            } else if (share >= 1) {
                lower.add(block);
            } else {
                cut(block, share, lower.isEmpty(), block.equals(blocks.get(blocks.size() - 1)), lower, upper);
            }
        }
        // The ranks follow the cut, and each side keeps an element for every rank.
        long below = elements(lower);
        long proportional = Math.round((double) ranks * (double) below / (double) total);
        int lowerRanks = (int)
                Math.max(Math.max(1, ranks - (total - below)), Math.min(Math.min(ranks - 1, below), proportional));
        Part first = divide(List.copyOf(lower), lowerRanks);
        return new Part(blocks, firstRank, List.of(first, divide(List.copyOf(upper), ranks - lowerRanks)));
    }

    /** Cuts a block at the plane nearest to a share of it, leaving something on a side that has nothing else. */
    private static void cut(
            Block block, double share, boolean lowerNeeds, boolean upperNeeds, List<Block> lower, List<Block> upper) {
        Index extent = block.extent();
        int d = IntStream.range(0, 3)
                .boxed()
                .max(Comparator.comparingDouble(i -> extent.get(i) > 1 ? extent.get(i) * READINESS[i] : 0))
                .orElseThrow();
        int n = extent.get(d);
        int layers = Math.max(lowerNeeds ? 1 : 0, Math.min(upperNeeds ? n - 1 : n, (int) Math.round(share * n)));
        int from = block.from().get(d);
        if (layers > 0) {
            lower.add(block.slice(d, from, from + layers));
        }
        if (layers < n) {
            upper.add(block.slice(d, from + layers, from + n));
        }
    }
}
