package subscale.parallel.partition;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.geometry.Mesh;
import subscale.core.space.Block;
import subscale.core.space.Index;

/**
 * The blocks of elements that each rank holds, found by recursive bisection. Every rank would compute the same
 * partition, and makes only the cuts that lead to the ranks it asks about.
 */
public final class Partition {
    /** How readily each direction is cut. SIMD runs along x, so long rows there are worth some extra surface. */
    private static final double[] READINESS = {0.24, 1, 0.99};
    /** The imbalance that is worth a cut across a direction half as long as the best. */
    private static final double SHAPE_COST = 0.03;

    /** A node of the bisection: some blocks, and the ranks that share them. */
    private static final class Subtree {
        private final List<Block> blocks;
        private final int firstRank;
        private final int ranks;
        private List<Subtree> halves = List.of();

        Subtree(List<Block> blocks, int firstRank, int ranks) {
            this.blocks = blocks;
            this.firstRank = firstRank;
            this.ranks = ranks;
        }

        Subtree half(boolean lower) {
            if (halves.isEmpty()) {
                Cut cut = best(blocks, ranks);
                halves = List.of(
                        new Subtree(cut.lower, firstRank, cut.lowerRanks),
                        new Subtree(cut.upper, firstRank + cut.lowerRanks, ranks - cut.lowerRanks));
            }
            return halves.get(lower ? 0 : 1);
        }

        boolean contains(int patch, Index element) {
            for (int b = 0; b < blocks.size(); b++) {
                if (blocks.get(b).contains(patch, element)) {
                    return true;
                }
            }
            return false;
        }
    }

    /** One way to halve some blocks, and how bad it is. */
    private record Cut(List<Block> lower, List<Block> upper, int lowerRanks, double cost) {}

    private final Subtree root;

    public Partition(Mesh mesh, int ranks) {
        if (ranks > mesh.elements()) {
            throw new IllegalArgumentException(ranks + " ranks cannot share " + mesh.elements() + " elements");
        }
        root = new Subtree(
                IntStream.range(0, mesh.patches().size())
                        .mapToObj(p -> Block.whole(mesh, p))
                        .toList(),
                0,
                ranks);
    }

    public int ranks() {
        return root.ranks;
    }

    public List<Block> blocks(int rank) {
        Objects.checkIndex(rank, root.ranks);
        Subtree part = root;
        while (part.ranks > 1) {
            part = part.half(rank < part.half(false).firstRank);
        }
        return part.blocks;
    }

    public long elements(int rank) {
        return elements(blocks(rank));
    }

    /** The rank that holds an element. */
    public int holder(int patch, Index element) {
        Subtree part = root;
        while (part.ranks > 1) {
            part = part.half(part.half(true).contains(patch, element));
        }
        return part.firstRank;
    }

    private static long elements(List<Block> blocks) {
        return blocks.stream().mapToLong(Block::elements).sum();
    }

    private static Cut best(List<Block> blocks, int ranks) {
        // Uneven halves give more planes a chance to fit, which matters for odd counts and small blocks.
        return IntStream.of(ranks / 2, (ranks + 1) / 2, (ranks + 2) / 3, ranks - (ranks + 2) / 3, (2 * ranks + 2) / 5)
                .distinct()
                .boxed()
                .flatMap(lowerRanks -> cuts(blocks, ranks, (double) lowerRanks / ranks))
                .min(Comparator.comparingDouble(Cut::cost))
                .orElseThrow();
    }

    /** The cuts, in each direction of the block there, next to a share of the elements. */
    private static Stream<Cut> cuts(List<Block> blocks, int ranks, double share) {
        double wanted = share * (double) elements(blocks);
        int at = 0;
        for (; at < blocks.size() - 1 && wanted > (double) blocks.get(at).elements(); at++) {
            wanted -= (double) blocks.get(at).elements();
        }
        Block block = blocks.get(at);
        Index extent = block.extent();
        double longest = IntStream.range(0, 3)
                .mapToDouble(d -> extent.get(d) * READINESS[d])
                .max()
                .orElseThrow();
        Stream.Builder<Cut> cuts = Stream.builder();
        for (int d = 0; d < 3; d++) {
            int n = extent.get(d);
            int from = block.from().get(d);
            int below = Math.min(n - 1, (int) (wanted / (double) block.elements() * n));
            for (int layers = below; layers <= below + 1; layers++) {
                List<Block> lower = new ArrayList<>(blocks.subList(0, at));
                List<Block> upper = new ArrayList<>(blocks.subList(at + 1, blocks.size()));
                lower.add(block.slice(d, from, from + layers));
                upper.add(0, block.slice(d, from + layers, from + n));
                lower.removeIf(part -> part.elements() == 0);
                upper.removeIf(part -> part.elements() == 0);
                double shape = layers % n == 0 ? 0 : Math.log(longest / (n * READINESS[d])) / Math.log(2);
                if (!lower.isEmpty() && !upper.isEmpty()) {
                    cuts.add(judged(lower, upper, ranks, shape));
                }
            }
        }
        return cuts.build();
    }

    /** The ranks follow the cut, and each side keeps an element for every rank. */
    private static Cut judged(List<Block> lower, List<Block> upper, int ranks, double shape) {
        long below = elements(lower);
        long above = elements(upper);
        double mean = (double) (below + above) / ranks;
        int lowerRanks = (int) Math.max(
                Math.max(1, ranks - above), Math.min(Math.min(ranks - 1, below), Math.round((double) below / mean)));
        double load = Math.max((double) below / lowerRanks, (double) above / (ranks - lowerRanks)) / mean;
        double lopsided = Math.abs(2.0 * lowerRanks / ranks - 1);
        return new Cut(List.copyOf(lower), List.copyOf(upper), lowerRanks, load + SHAPE_COST * (shape + lopsided));
    }
}
