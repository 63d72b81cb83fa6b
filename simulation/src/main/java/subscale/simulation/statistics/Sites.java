package subscale.simulation.statistics;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntBiFunction;
import java.util.stream.IntStream;
import subscale.core.space.Block;
import subscale.core.space.Index;

/**
 * The places at which moments are kept: a lattice in each patch, or a single list. Each site has a number, and one rank
 * holds its sums.
 */
public final class Sites {
    /** Some sites of one lattice. */
    public record Box(int patch, Index offset, Index count) {}

    private final List<Index> lattices;
    private final List<Box> held;
    private final ToIntBiFunction<Integer, Index> holder;
    private final long[] firstOfLattice;
    private final int[] firstOfBox;

    /** {@code holder} gives the rank of a site, and {@code held} are this rank's. */
    public Sites(List<Index> lattices, List<Box> held, ToIntBiFunction<Integer, Index> holder) {
        this.lattices = lattices;
        this.held = held.stream().filter(box -> box.count().volume() > 0).toList();
        this.holder = holder;
        firstOfLattice = new long[lattices.size() + 1];
        IntStream.range(0, lattices.size())
                .forEach(p -> firstOfLattice[p + 1] =
                        firstOfLattice[p] + lattices.get(p).volume());
        firstOfBox = new int[this.held.size() + 1];
        IntStream.range(0, this.held.size())
                .forEach(b -> firstOfBox[b + 1] =
                        Math.toIntExact(firstOfBox[b] + this.held.get(b).count().volume()));
    }

    /** One lattice, dealt out along its first direction in the order of the ranks. */
    public static Sites dealt(Index lattice, int rank, int ranks) {
        long n = lattice.x();
        int from = (int) (n * rank / ranks);
        return new Sites(
                List.of(lattice),
                List.of(new Box(0, new Index(from, 0, 0), lattice.with(0, (int) (n * (rank + 1) / ranks) - from))),
                (patch, site) -> (int) (((site.x() + 1L) * ranks - 1) / n));
    }

    public static Sites listed(int count, int rank, int ranks) {
        return dealt(new Index(count, 1, 1), rank, ranks);
    }

    /** A short list, all of it on rank 0. */
    public static Sites onRoot(int count, int rank) {
        Index list = new Index(count, 1, 1);
        return new Sites(
                List.of(list), rank == 0 ? List.of(new Box(0, Index.ORIGIN, list)) : List.of(), (patch, site) -> 0);
    }

    public List<Index> lattices() {
        return lattices;
    }

    public List<Box> held() {
        return held;
    }

    /** The number of sites on all ranks. */
    public long total() {
        return firstOfLattice[lattices.size()];
    }

    /** The number of sites here. */
    public int size() {
        return firstOfBox[held.size()];
    }

    /** Where a box of {@link #held} starts among the sites here. */
    public int start(int box) {
        return firstOfBox[box];
    }

    /** The place in a list of the first site here. */
    public int firstListed() {
        return held.isEmpty() ? 0 : held.get(0).offset().x();
    }

    public long number(int patch, Index site) {
        return firstOfLattice[patch] + lattices.get(patch).flatten(site);
    }

    private int patchOf(long number) {
        int found = Arrays.binarySearch(firstOfLattice, number);
        return found >= 0 ? found : -found - 2;
    }

    int holder(long number) {
        int patch = patchOf(number);
        return holder.applyAsInt(patch, lattices.get(patch).unflatten(number - firstOfLattice[patch]));
    }

    /** The place of a site among those here, or −1. */
    int find(long number) {
        int patch = patchOf(number);
        Index site = lattices.get(patch).unflatten(number - firstOfLattice[patch]);
        for (int b = 0; b < held.size(); b++) {
            Box box = held.get(b);
            if (box.patch() == patch
                    && new Block(patch, box.offset(), box.offset().plus(box.count())).contains(patch, site)) {
                return firstOfBox[b] + (int) box.count().flatten(site.minus(box.offset()));
            }
        }
        return -1;
    }
}
