package subscale.core.space;

import subscale.core.geometry.Patch;

/** A block on its rank: the lattice of functions that touch it, and the local control point of each. */
public final class LocalBlock {
    private final Block block;
    private final Patch patch;
    private final Index first;
    private final Index extent;
    private final int[] points;

    LocalBlock(Block block, Patch patch, int[] points) {
        this.block = block;
        this.patch = patch;
        this.first = block.firstFunction(patch);
        this.extent = block.functions(patch);
        this.points = points;
    }

    public Block block() {
        return block;
    }

    public Patch patch() {
        return patch;
    }

    /** The indices, in the patch, of the lattice's first function. */
    public Index first() {
        return first;
    }

    public Index extent() {
        return extent;
    }

    /** The local control point of each lattice position, x running fastest. Read only. */
    public int[] points() {
        return points;
    }

    /** Where in {@link #points} the function with these indices in the patch stands. */
    public int at(int i, int j, int k) {
        return i - first.x() + extent.x() * (j - first.y() + extent.y() * (k - first.z()));
    }

    public int point(Index function) {
        return points[at(function.x(), function.y(), function.z())];
    }
}
