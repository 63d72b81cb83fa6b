package subscale.core.kernel;

import java.util.Arrays;
import subscale.core.codegen.Backend;
import subscale.core.codegen.Contraction;
import subscale.core.codegen.RowLoop;

/** Reduces rows of the current tile to one number for each of its elements. */
@FunctionalInterface
interface ElementSum {
    /** Adds the numbers to a row of lanes. */
    void addTo(double[] row, int at);

    /** The integral of the tile's row that starts at {@code from}. */
    static ElementSum integral(Tile tile, int from, Backend backend) {
        AxisTable x = tile.axis(0);
        AxisTable y = tile.axis(1);
        AxisTable z = tile.axis(2);
        RowLoop acrossLines = new Contraction(1, y.points(), false, true, backend).loop();
        double[] weights = new double[y.points()];
        double[] line = new double[tile.lineLength()];
        return (row, at) -> {
            Arrays.fill(line, 0);
            for (int qz = 0; qz < z.points(); qz++) {
                for (int qy = 0; qy < y.points(); qy++) {
                    weights[qy] = y.weight(tile.elementY(), qy) * z.weight(tile.elementZ(), qz);
                }
                acrossLines.run(
                        tile.work(), from + qz * tile.planeLength(), line.length, line, 0, 0, weights, 0, line.length);
            }
            for (int lane = 0; lane < tile.lanes(); lane++) {
                for (int qx = 0; qx < x.points(); qx++) {
                    row[at + lane] += x.weight(tile.elementX(lane), qx) * line[qx * tile.lanes() + lane];
                }
            }
        };
    }
}
