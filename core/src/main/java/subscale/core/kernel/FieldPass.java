package subscale.core.kernel;

import java.util.List;
import java.util.stream.IntStream;
import subscale.core.codegen.Backend;
import subscale.core.codegen.Contraction;
import subscale.core.codegen.RowLoop;
import subscale.core.form.Derivative;
import subscale.core.form.Level;
import subscale.core.space.LocalBlock;
import subscale.core.spline.Basis;

/**
 * One scalar field's way between its coefficients and the points of the tiles, by sum factorisation over the whole
 * region. Results of the x and y stages stay in rings while later elements need them, so each is computed once.
 * Tiles must come with z running fastest, then y, then x.
 */
abstract class FieldPass {
    final Tile tile;
    final Weights[] weights;
    final Stages stages;
    /** Where each derivative's row starts in the tile. */
    final int[] rowAt;
    /** One line of coefficients by element, [function][lane]. */
    final double[] line;
    /** After x: [function in z][quantity][slot in y][qx][lane]. */
    final double[] lines;
    /** After y: [quantity][slot in z][qy][qx][lane]. */
    final double[] planes;
    /** The contractions by direction that overwrite their output, and those that add to it. */
    final RowLoop[] setting = new RowLoop[3];

    final RowLoop[] adding = new RowLoop[3];
    final int lineLength;
    final int planeLength;
    final int slotsY;
    final int slotsZ;
    private final int field;
    private final int fields;
    private final int firstZ;
    /** For each function of the block, its place in the vector and, on a rational patch, its weight. */
    private final int[] points;

    private final double[] factors;

    /** Some derivatives of one of the {@code fields} scalar fields, and the rows of the tile that hold them. */
    record Rows(Level level, int field, int fields, List<Derivative> derivatives, List<Integer> rowAt) {}

    FieldPass(Tile tile, Rows rows, boolean forward, Backend backend) {
        this.tile = tile;
        weights = tile.weights(rows);
        field = rows.field();
        fields = rows.fields();
        LocalBlock block = tile.region().block();
        boolean shape = rows.level() == Level.SHAPE;
        points = shape ? IntStream.range(0, block.points().length).toArray() : block.points();
        factors = shape ? new double[0] : block.weights();
        stages = new Stages(rows.derivatives());
        rowAt = rows.rowAt().stream().mapToInt(Integer::intValue).toArray();
        lineLength = tile.lineLength();
        planeLength = tile.planeLength();
        slotsY = tile.axis(1).functions();
        slotsZ = tile.axis(2).functions();
        Basis z = tile.axis(2).basis();
        firstZ = z.first(tile.axis(2).from());
        line = new double[tile.axis(0).functions() * tile.lanes()];
        lines = new double[linesAt(z.end(tile.axis(2).to() - 1), 0)];
        planes = new double[planesAt(stages.quantities(1))];
        for (int d = 0; d < 3; d++) {
            int outputs = forward ? tile.axis(d).points() : tile.axis(d).functions();
            int inputs = forward ? tile.axis(d).functions() : tile.axis(d).points();
            setting[d] = new Contraction(outputs, inputs, d == 0, false, backend).loop();
            adding[d] = new Contraction(outputs, inputs, d == 0, true, backend).loop();
        }
    }

    final int linesAt(int functionZ, int quantity) {
        return RowLoop.FIRST_ROW + ((functionZ - firstZ) * stages.quantities(0) + quantity) * slotsY * lineLength;
    }

    final int planesAt(int quantity) {
        return RowLoop.FIRST_ROW + quantity * slotsZ * planeLength;
    }

    /** Copies the coefficients of functions (·, j, k) into {@link #line}. */
    final void gather(double[] vector, int j, int k) {
        LocalBlock block = tile.region().block();
        Basis x = tile.axis(0).basis();
        int start = block.at(0, j, k);
        int lanes = tile.lanes();
        for (int lane = 0; lane < lanes; lane++) {
            int at = start + x.first(tile.elementX(lane));
            for (int to = lane; to < line.length; to += lanes) {
                line[to] = vector[points[at] * fields + field] * (factors.length > 0 ? factors[at] : 1);
                at++;
            }
        }
    }

    /** Adds {@link #line} to the entries of functions (·, j, k). */
    final void scatter(double[] vector, int j, int k) {
        LocalBlock block = tile.region().block();
        Basis x = tile.axis(0).basis();
        int start = block.at(0, j, k);
        int lanes = tile.lanes();
        int elements = tile.elements();
        for (int lane = 0; lane < elements; lane++) {
            int at = start + x.first(tile.elementX(lane));
            for (int from = lane; from < line.length; from += lanes) {
                vector[points[at] * fields + field] += line[from] * (factors.length > 0 ? factors[at] : 1);
                at++;
            }
        }
    }
}
