package subscale.core.kernel;

import java.util.List;
import subscale.core.codegen.Backend;
import subscale.core.codegen.Batch;
import subscale.core.codegen.RowLoop;

/** From values at the points to their integrals against the test functions: {@link Interpolation} transposed. */
final class Integration extends FieldPass {
    private final Batch clearLine;
    private final Batch clearPlane;

    Integration(Chunk chunk, List<Rows> members, Backend backend) {
        super(chunk, members, false, backend);
        clearLine = clearing(0);
        clearPlane = clearing(1);
    }

    /** Takes in the chunk that starts at a place in the tile's plane. */
    void take(int start) {
        contract(2, tile.elementZ(), chunk.work(), 0, planes, RowLoop.FIRST_ROW + start);
    }

    /** After a tile's last chunk, adds to the vector what no later tile contributes to. */
    void finish(double[] vector) {
        AxisTable y = axis(1);
        AxisTable z = axis(2);
        for (int k = z.first(tile.elementZ()); k < z.endOfFinished(tile.elementZ()); k++) {
            contract(1, tile.elementY(), planes, planeAt(k), lines, lineAt(0, k));
            clearPlane.run(planes, 0, planes, planeAt(k), planes, 0);
            for (int j = y.first(tile.elementY()); j < y.endOfFinished(tile.elementY()); j++) {
                contract(0, tile.elementX(0), lines, lineAt(j, k), line, RowLoop.FIRST_ROW);
                clearLine.run(lines, 0, lines, lineAt(j, k), lines, 0);
                scatter(vector, j, k);
            }
        }
    }

    private void scatter(double[] vector, int j, int k) {
        locate(j, k);
        weigh();
        for (int m = 0; m < members.size(); m += startsTriple(m) ? 3 : 1) {
            int at = RowLoop.FIRST_ROW + m * entries.length;
            // Lanes past the last element are left out, which cuts the line into one piece for each function.
            int piece = tile.elements() == tile.lanes() ? entries.length : tile.elements();
            for (int first = 0; first < entries.length; first += Math.max(piece, tile.lanes())) {
                if (startsTriple(m)) {
                    scatterThree(vector, members.get(m).field(), at, first, first + piece);
                } else {
                    scatterOne(vector, members.get(m).field(), at, first, first + piece);
                }
            }
        }
    }

    private void scatterOne(double[] vector, int field, int at, int first, int end) {
        for (int i = first; i < end; i++) {
            vector[entries[i] + field] += line[at + i];
        }
    }

    private void scatterThree(double[] vector, int field, int at, int first, int end) {
        int second = at + entries.length;
        int third = second + entries.length;
        for (int i = first; i < end; i++) {
            int to = entries[i] + field;
            vector[to] += line[at + i];
            vector[to + 1] += line[second + i];
            vector[to + 2] += line[third + i];
        }
    }
}
