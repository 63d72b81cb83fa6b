package subscale.core.kernel;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import subscale.core.algebra.Expr;
import subscale.core.form.Inputs;
import subscale.core.form.PerPoint;
import subscale.core.space.Block;
import subscale.core.space.Index;
import subscale.core.space.LocalBlock;

/** The {@link PerPoint} numbers of a rank. They are stored tile by tile, as the sweeps read them. */
public final class PointMemory {
    /** Moves one number between a tile's rows and a block's lattice of points. */
    @FunctionalInterface
    private interface Move {
        void apply(int member, int inRow, int inLattice);
    }

    private final int members;
    private final Sweep[] sweeps;
    private final IdentityHashMap<LocalBlock, double[][]> values = new IdentityHashMap<>();

    /** {@code updates} gives each number after a step, from the values at the step's stage. */
    public PointMemory(Kernels kernels, List<Expr> updates) {
        members = updates.size();
        sweeps = kernels.sweeps(kernels.volume(), updates);
        for (Sweep sweep : sweeps) {
            Tile tile = sweep.tile();
            values.put(tile.region().block(), new double[tile.count()][members * tile.length()]);
        }
    }

    public int members() {
        return members;
    }

    public void addTo(Inputs inputs) {
        inputs.withPoints(values);
    }

    /** Replaces the numbers by those after a step. */
    public void advance(Inputs stage) {
        for (Sweep sweep : sweeps) {
            sweep.run(stage, tile -> {
                double[] rows = rows(tile);
                for (int member = 0; member < members; member++) {
                    System.arraycopy(tile.work(), tile.outputAt(member), rows, member * tile.length(), tile.length());
                }
            });
        }
    }

    /** The points per element in each direction. */
    public Index perElement() {
        return Index.of(d -> sweeps[0].tile().axis(d).points());
    }

    /** What {@link #advance} would give on one of the rank's blocks, ordered [z][y][x][member] by point. */
    public double[] after(Inputs stage, int block) {
        double[] lattice = new double[size(block)];
        sweeps[block].run(
                stage,
                tile -> forEach(
                        tile,
                        (member, inRow, inLattice) -> lattice[inLattice] = tile.work()[tile.outputAt(member) + inRow]));
        return lattice;
    }

    /** The length of the arrays of {@link #after} and {@link #set}. */
    public int size(int block) {
        return Math.toIntExact(sweeps[block].tile().region().elements().elements()
                * perElement().volume()
                * members);
    }

    /** Takes back what {@link #after} gave. */
    public void set(int block, double[] lattice) {
        sweeps[block].visit(tile -> {
            double[] rows = rows(tile);
            forEach(tile, (member, inRow, inLattice) -> rows[member * tile.length() + inRow] = lattice[inLattice]);
        });
    }

    private double[] rows(Tile tile) {
        return Objects.requireNonNull(values.get(tile.region().block()))[tile.number()];
    }

    private void forEach(Tile tile, Move move) {
        Block block = tile.region().elements();
        Index points = Index.of(d -> tile.axis(d).points());
        Index extent = Index.of(d -> block.extent().get(d) * points.get(d));
        points.forEach(q -> {
            int inRow = (int) points.flatten(q) * tile.lanes();
            long line = extent.flatten(new Index(
                    q.x(),
                    (tile.elementY() - block.from().y()) * points.y() + q.y(),
                    (tile.elementZ() - block.from().z()) * points.z() + q.z()));
            for (int lane = 0; lane < tile.lanes(); lane++) {
                int point = (int) line + (tile.elementX(lane) - block.from().x()) * points.x();
                for (int member = 0; member < members; member++) {
                    move.apply(member, inRow + lane, point * members + member);
                }
            }
        });
    }
}
