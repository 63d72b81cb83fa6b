package subscale.core.kernel;

import java.util.Arrays;
import subscale.core.codegen.Backend;
import subscale.core.kernel.Stages.Step;

/** From values at the points to their integrals against the test functions: {@link Interpolation} transposed. */
final class Integration extends FieldPass {
    Integration(Tile tile, Rows rows, Backend backend) {
        super(tile, rows, false, backend);
    }

    /** Takes in the current tile, and adds to the vector what no later tile contributes to. */
    void integrate(double[] vector) {
        int at = weights[2].at(tile.elementZ());
        for (Step step : stages.steps(2)) {
            adding[2].run(
                    tile.work(),
                    rowAt[step.outer()],
                    planeLength,
                    planes,
                    planesAt(step.inner()),
                    planeLength,
                    weights[2].of(step.order()),
                    at,
                    planeLength);
        }
        AxisTable y = tile.axis(1);
        AxisTable z = tile.axis(2);
        for (int k = z.basis().first(tile.elementZ()); k < z.endOfFinished(tile.elementZ()); k++) {
            alongY(k);
            for (int j = y.basis().first(tile.elementY()); j < y.endOfFinished(tile.elementY()); j++) {
                alongX(j, k);
                scatter(vector, j, k);
            }
        }
    }

    private void alongY(int k) {
        int at = weights[1].at(tile.elementY());
        int slot = k % slotsZ * planeLength;
        for (Step step : stages.steps(1)) {
            adding[1].run(
                    planes,
                    planesAt(step.outer()) + slot,
                    lineLength,
                    lines,
                    linesAt(k, step.inner()),
                    lineLength,
                    weights[1].of(step.order()),
                    at,
                    lineLength);
        }
        for (int quantity = 0; quantity < stages.quantities(1); quantity++) {
            Arrays.fill(planes, planesAt(quantity) + slot, planesAt(quantity) + slot + planeLength, 0);
        }
    }

    private void alongX(int j, int k) {
        int lanes = tile.lanes();
        int at = weights[0].at(tile.elementX(0));
        int slot = j % slotsY * lineLength;
        Step[] steps = stages.steps(0);
        for (int s = 0; s < steps.length; s++) {
            (s == 0 ? setting : adding)
                    [0].run(
                            lines,
                            linesAt(k, steps[s].outer()) + slot,
                            lanes,
                            line,
                            0,
                            lanes,
                            weights[0].of(steps[s].order()),
                            at,
                            lanes);
        }
        for (int quantity = 0; quantity < stages.quantities(0); quantity++) {
            Arrays.fill(lines, linesAt(k, quantity) + slot, linesAt(k, quantity) + slot + lineLength, 0);
        }
    }
}
