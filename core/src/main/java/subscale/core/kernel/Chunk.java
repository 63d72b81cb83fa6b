package subscale.core.kernel;

import java.util.ArrayList;
import java.util.List;
import subscale.core.codegen.Backend;
import subscale.core.codegen.Batch;
import subscale.core.codegen.Contraction;

/**
 * The part of a {@link Tile} that a sweep evaluates at one moment: a piece of the plane, at every point in z. Its rows
 * are ordered [qz][place in the piece], and all of them together fit in the first-level cache.
 */
final class Chunk {
    private static final int POINTS = 144;
    private static final double[] ONE = {1};

    private final Tile tile;
    private final Backend backend;
    private final int width;
    private final double[] work;

    Chunk(Tile tile, int workSize, Backend backend) {
        this.tile = tile;
        this.backend = backend;
        int fitting = Math.max(1, POINTS / tile.axis(2).points() / Backend.lanes()) * Backend.lanes();
        while (tile.planeLength() % fitting != 0) {
            fitting -= Backend.lanes();
        }
        width = fitting;
        work = new double[workSize];
    }

    /** A row length that holds any chunk of a region. The odd cache line keeps rows in different cache sets. */
    static int capacity(Region region) {
        int points = Math.max(POINTS, region.rules().get(2).size() * Backend.lanes());
        return ((points + 7) / 8 | 1) * 8;
    }

    Tile tile() {
        return tile;
    }

    /** The number of points with the same z. */
    int width() {
        return width;
    }

    int length() {
        return width * tile.axis(2).points();
    }

    double[] work() {
        return work;
    }

    /**
     * Moves the chunk's share of some rows to or from an array that holds them for the whole tile, one after another.
     */
    final class Copy {
        private final Batch batch;
        private final boolean inwards;

        /** {@code inTile} numbers the rows of that array, and {@code inChunk} has their starts here. */
        Copy(int[] inTile, int[] inChunk, boolean inwards) {
            this.inwards = inwards;
            List<Batch.Row> rows = new ArrayList<>();
            for (int k = 0; k < inTile.length; k++) {
                for (int q = 0; q < tile.axis(2).points(); q++) {
                    int whole = inTile[k] * tile.length() + q * tile.planeLength();
                    int part = inChunk[k] + q * width;
                    rows.add(inwards ? new Batch.Row(whole, part, 0) : new Batch.Row(part, whole, 0));
                }
            }
            batch = new Batch(new Contraction(1, 1, false, false, backend), rows, width, 0, 0);
        }

        /** {@code at} is where the chunk starts in the array's first row. */
        void run(double[] whole, int at) {
            if (inwards) {
                batch.run(whole, at, work, 0, ONE, 0);
            } else {
                batch.run(work, 0, whole, at, ONE, 0);
            }
        }
    }
}
