package subscale.core.kernel;

import subscale.core.codegen.Backend;
import subscale.core.kernel.Stages.Step;

/** From coefficients to derivatives at the points. */
final class Interpolation extends FieldPass {
    Interpolation(Tile tile, Rows rows, Backend backend) {
        super(tile, rows, true, backend);
    }

    /** Brings the rings up to the current tile. */
    void advance(double[] vector) {
        AxisTable y = tile.axis(1);
        AxisTable z = tile.axis(2);
        for (int k = z.firstFresh(tile.elementZ()); k < z.basis().end(tile.elementZ()); k++) {
            for (int j = y.firstFresh(tile.elementY()); j < y.basis().end(tile.elementY()); j++) {
                gather(vector, j, k);
                alongX(j, k);
            }
            alongY(k);
        }
    }

    /** Fills the tile's rows. */
    void evaluate() {
        int at = weights[2].at(tile.elementZ());
        for (Step step : stages.steps(2)) {
            (step.fresh() ? setting : adding)
                    [2].run(
                            planes,
                            planesAt(step.inner()),
                            planeLength,
                            tile.work(),
                            rowAt[step.outer()],
                            planeLength,
                            weights[2].of(step.order()),
                            at,
                            planeLength);
        }
    }

    private void alongX(int j, int k) {
        int lanes = tile.lanes();
        int at = weights[0].at(tile.elementX(0));
        for (Step step : stages.steps(0)) {
            int to = linesAt(k, step.outer()) + j % slotsY * lineLength;
            (step.fresh() ? setting : adding)
                    [0].run(line, 0, lanes, lines, to, lanes, weights[0].of(step.order()), at, lanes);
        }
    }

    private void alongY(int k) {
        int at = weights[1].at(tile.elementY());
        for (Step step : stages.steps(1)) {
            int to = planesAt(step.outer()) + k % slotsZ * planeLength;
            (step.fresh() ? setting : adding)
                    [1].run(
                            lines,
                            linesAt(k, step.inner()),
                            lineLength,
                            planes,
                            to,
                            lineLength,
                            weights[1].of(step.order()),
                            at,
                            lineLength);
        }
    }
}
