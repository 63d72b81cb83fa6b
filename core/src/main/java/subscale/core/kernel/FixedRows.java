package subscale.core.kernel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Symbol;
import subscale.core.codegen.Backend;
import subscale.core.codegen.PointProgram;
import subscale.core.form.Inputs;
import subscale.core.space.Block;

/**
 * The factors of a curved region that depend on its shape alone, worked out once for every tile. An extruded patch
 * has the same in each layer, so it keeps only one.
 */
final class FixedRows {
    private final int[] rowAt;
    private final boolean layered;
    private final double[][] tiles;
    private int next;

    FixedRows(Region region, PointProgram program) {
        List<Symbol> inputs = program.rowInputs();
        int[] chosen = IntStream.range(0, inputs.size())
                .filter(i -> inputs.get(i) instanceof Pullback.Fixed)
                .toArray();
        rowAt = Arrays.stream(chosen).map(program::inputAt).toArray();
        layered = region.block()
                .patch()
                .shape()
                .filter(shape -> shape.dimension() == 2)
                .isPresent();
        List<double[]> kept = new ArrayList<>();
        if (chosen.length > 0) {
            Block all = region.elements();
            Block elements = layered ? all.slice(2, all.from().z(), all.from().z() + 1) : all;
            List<Expr> factors =
                    Arrays.stream(chosen).mapToObj(i -> Expr.of(inputs.get(i))).toList();
            new Sweep(
                            new Region(region.block(), elements, region.rules(), region.side()),
                            0,
                            factors,
                            Backend.PLAIN,
                            false)
                    .run(new Inputs(), tile -> {
                        double[] rows = new double[chosen.length * tile.length()];
                        for (int k = 0; k < chosen.length; k++) {
                            System.arraycopy(tile.work(), tile.outputAt(k), rows, k * tile.length(), tile.length());
                        }
                        kept.add(rows);
                    });
        }
        tiles = kept.toArray(double[][]::new);
    }

    void rewind() {
        next = 0;
    }

    /** Fills the rows of the next tile in the order of a sweep. */
    void fill(Tile tile) {
        if (tiles.length > 0 && (!layered || tile.elementZ() == tile.axis(2).from())) {
            double[] rows = tiles[next++];
            for (int k = 0; k < rowAt.length; k++) {
                System.arraycopy(rows, k * tile.length(), tile.work(), rowAt[k], tile.length());
            }
        }
    }
}
