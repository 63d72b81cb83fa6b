package subscale.core.kernel;

import java.util.List;
import subscale.core.codegen.Backend;
import subscale.core.codegen.RowLoop;
import subscale.core.form.Inputs;
import subscale.core.form.Level;

/** From coefficients to derivatives at the points. */
final class Interpolation extends FieldPass {
    private final double[][] vectors;

    Interpolation(Chunk chunk, List<Rows> members, Backend backend) {
        super(chunk, members, true, backend);
        vectors = new double[members.size()][0];
    }

    /** Takes the coefficients for a sweep. */
    void read(Inputs inputs) {
        for (int m = 0; m < vectors.length; m++) {
            Level level = members.get(m).level();
            vectors[m] = level == Level.SHAPE ? tile.region().block().net() : inputs.vector(level);
        }
    }

    /** Brings the rings up to the current tile. */
    void advance() {
        AxisTable y = axis(1);
        AxisTable z = axis(2);
        for (int k = z.firstFresh(tile.elementZ()); k < z.basis().end(tile.elementZ()); k++) {
            for (int j = y.firstFresh(tile.elementY()); j < y.basis().end(tile.elementY()); j++) {
                gather(j, k);
                contract(0, tile.elementX(0), line, RowLoop.FIRST_ROW, lines, lineAt(j, k));
            }
            contract(1, tile.elementY(), lines, lineAt(0, k), planes, planeAt(k));
        }
    }

    /** Fills the rows of the chunk that starts at a place in the tile's plane. */
    void evaluate(int start) {
        contract(2, tile.elementZ(), planes, RowLoop.FIRST_ROW + start, chunk.work(), 0);
    }

    private void gather(int j, int k) {
        locate(j, k);
        for (int m = 0; m < vectors.length; m += startsTriple(m) ? 3 : 1) {
            int at = RowLoop.FIRST_ROW + m * entries.length;
            if (startsTriple(m)) {
                gatherThree(vectors[m], members.get(m).field(), at);
            } else {
                gatherOne(vectors[m], members.get(m).field(), at);
            }
        }
        weigh();
    }

    private void gatherOne(double[] vector, int field, int at) {
        for (int i = 0; i < entries.length; i++) {
            line[at + i] = vector[entries[i] + field];
        }
    }

    private void gatherThree(double[] vector, int field, int at) {
        int second = at + entries.length;
        int third = second + entries.length;
        for (int i = 0; i < entries.length; i++) {
            int from = entries[i] + field;
            line[at + i] = vector[from];
            line[second + i] = vector[from + 1];
            line[third + i] = vector[from + 2];
        }
    }
}
