package subscale.core.kernel;

import java.util.List;
import subscale.core.space.LocalBlock;
import subscale.core.space.LocalSpace;

/**
 * One rank's share of the banded matrices along the lattice lines of each patch. Its rows are the lattice positions of
 * the rank's blocks, one block after another, with the fields side by side. Patches are not summed at their joints.
 */
public final class LineMatrices {
    private final List<LocalBlock> blocks;
    private final int reach;
    private final double[] lumped;
    private final double[][][] diagonals;

    /** Matrices of zeros. */
    public LineMatrices(LocalSpace space) {
        blocks = space.blocks();
        reach = space.mesh().highestDegree();
        int positions = blocks.stream().mapToInt(block -> block.points().length).sum();
        lumped = new double[Math.multiplyExact(positions, space.fields())];
        diagonals = new double[space.mesh().dimension()][2 * reach + 1][lumped.length];
    }

    /** The position of a block's first function. */
    public int start(LocalBlock block) {
        return blocks.subList(0, blocks.indexOf(block)).stream()
                .mapToInt(earlier -> earlier.points().length)
                .sum();
    }

    /** The largest distance of an entry from the diagonal. */
    public int reach() {
        return reach;
    }

    /** The lumped mass of each row. */
    public double[] lumped() {
        return lumped;
    }

    /** For each row, the entry of the function that stands {@code offset} places further along a direction. */
    public double[] diagonal(int direction, int offset) {
        return diagonals[direction][reach + offset];
    }
}
