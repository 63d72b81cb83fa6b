package subscale.core.kernel;

import java.util.ArrayList;
import java.util.List;
import subscale.core.algebra.Expr;
import subscale.core.codegen.Backend;
import subscale.core.codegen.RowLoop;
import subscale.core.form.Inputs;
import subscale.core.space.Block;

/**
 * The factors of a curved region that depend on its shape alone, worked out once for every tile. An extruded patch
 * has the same in each layer, so it keeps only one.
 */
final class FixedRows {
    private static final double[] NONE = {};

    private final int sharing;
    private final double[][] tiles;

    FixedRows(Region region, List<Expr> factors, Twins twins) {
        boolean layered = region.block()
                .patch()
                .shape()
                .filter(shape -> shape.dimension() == 2)
                .isPresent();
        Block all = region.elements();
        sharing = layered ? all.extent().z() : 1;
        List<double[]> kept = new ArrayList<>();
        if (!factors.isEmpty()) {
            Block elements = layered ? all.slice(2, all.from().z(), all.from().z() + 1) : all;
            twins.sweep(
                            new Region(region.block(), elements, region.rules(), region.side()),
                            0,
                            factors,
                            Backend.PLAIN,
                            false)
                    .run(new Inputs(), tile -> kept.add(tile.work().clone()));
        }
        tiles = kept.toArray(double[][]::new);
    }

    /** A tile's rows, one after another from {@link RowLoop#FIRST_ROW}; empty if there are no factors. */
    double[] of(Tile tile) {
        return tiles.length > 0 ? tiles[tile.number() / sharing] : NONE;
    }
}
