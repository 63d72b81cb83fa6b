package subscale.core.kernel;

import java.util.Arrays;
import java.util.List;
import subscale.core.codegen.Backend;
import subscale.core.codegen.Contraction;
import subscale.core.codegen.RowLoop;
import subscale.core.space.LocalBlock;

/** The squared norm of each element's own vector: the stages of {@link Integration}, with nothing shared or summed. */
final class ElementNorm implements ElementSum {
    private final Tile tile;
    private final Weights[][] backward;
    private final Stages[] stages;
    private final int[][] rowAt;

    /** [field][direction][0 to overwrite, 1 to add]. */
    private final RowLoop[][][] loops;

    private final RowLoop[] addSquares;

    /** After z, y and x: [quantity][function][points that are left][lane]. */
    private final double[][] after = new double[3][];

    private final int[] length;

    ElementNorm(Tile tile, List<FieldPass.Rows> fields, Backend backend) {
        this.tile = tile;
        backward = fields.stream().map(tile::weights).toArray(Weights[][]::new);
        stages = fields.stream()
                .map(rows -> new Stages(List.of(rows.derivatives())))
                .toArray(Stages[]::new);
        rowAt = fields.stream()
                .map(rows -> rows.rowAt().stream().mapToInt(Integer::intValue).toArray())
                .toArray(int[][]::new);
        length = new int[] {tile.lanes(), tile.lineLength(), tile.planeLength()};
        int most = Arrays.stream(rowAt).mapToInt(rows -> rows.length).max().orElse(0);
        loops = new RowLoop[stages.length][3][2];
        addSquares = new RowLoop[stages.length];
        Arrays.setAll(
                after, d -> new double[RowLoop.FIRST_ROW + most * tile.axis(d).functions() * length[d]]);
        for (int f = 0; f < stages.length; f++) {
            for (int d = 0; d < 3; d++) {
                AxisTable axis = backward[f][d].axis();
                loops[f][d][0] = new Contraction(axis.functions(), axis.points(), d == 0, false, backend).loop();
                loops[f][d][1] = new Contraction(axis.functions(), axis.points(), d == 0, true, backend).loop();
            }
            addSquares[f] = new Contraction(1, backward[f][0].axis().functions(), true, true, backend).loop();
        }
    }

    @Override
    public void addTo(double[] row, int at) {
        for (int f = 0; f < stages.length; f++) {
            contract(f, 2, 0, tile.elementZ());
            for (int k = 0; k < backward[f][2].axis().functions(); k++) {
                contract(f, 1, k, tile.elementY());
                for (int j = 0; j < backward[f][1].axis().functions(); j++) {
                    contract(f, 0, j, tile.elementX(0));
                    weigh(backward[f], j, k);
                    int entries = RowLoop.FIRST_ROW;
                    addSquares[f].run(after[0], entries, length[0], row, at, 0, after[0], entries, length[0]);
                }
            }
        }
    }

    /** Contracts along d what the stage before left for one of its functions. */
    private void contract(int field, int d, int function, int element) {
        int written = 0;
        for (Stages.Step step : stages[field].steps(d)) {
            loops[field][d][written >> step.inner() & 1].run(
                    d == 2 ? tile.work() : after[d + 1],
                    d == 2 ? rowAt[field][step.outer()] : start(d + 1, step.outer()) + function * length[d + 1],
                    length[d],
                    after[d],
                    start(d, step.inner()),
                    length[d],
                    backward[field][d].of(step.order()),
                    backward[field][d].at(element),
                    length[d]);
            written |= 1 << step.inner();
        }
    }

    private int start(int d, int quantity) {
        return RowLoop.FIRST_ROW + quantity * tile.axis(d).functions() * length[d];
    }

    /** Multiplies in the NURBS weights of the functions in ring slots j and k. */
    private void weigh(Weights[] of, int j, int k) {
        LocalBlock block = tile.region().block();
        for (int lane = 0; lane < length[0] && block.weights().length > 0; lane++) {
            int first = block.at(
                    of[0].axis().first(tile.elementX(lane)),
                    inSlot(of[1].axis(), tile.elementY(), j),
                    inSlot(of[2].axis(), tile.elementZ(), k));
            for (int a = 0; a < of[0].axis().functions(); a++) {
                after[0][RowLoop.FIRST_ROW + a * length[0] + lane] *= block.weight(first + a);
            }
        }
    }

    private static int inSlot(AxisTable axis, int element, int slot) {
        int first = axis.first(element);
        return first + Math.floorMod(slot - first, axis.functions());
    }
}
