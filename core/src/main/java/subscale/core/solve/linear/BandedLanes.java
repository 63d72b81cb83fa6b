package subscale.core.solve.linear;

import java.util.Arrays;
import subscale.core.codegen.Backend;
import subscale.core.codegen.Contraction;
import subscale.core.codegen.RowLoop;

/**
 * Many real banded systems of one size, solved side by side in SIMD lanes. There is no pivoting. A right-hand side is
 * stored as [row][lane], with {@code reach} more rows of finite numbers before and after it.
 */
public final class BandedLanes {
    private final int rows;
    private final int lanes;
    private final int reach;
    /** [row][column − row + reach][lane]. After {@link #factor}, what each sweep multiplies the unknowns by. */
    private final double[] band;

    private final RowLoop forward;
    private final RowLoop backward;

    /** {@code lanes} is a multiple of {@link Backend#lanes()}, and no entry is over {@code reach} from the diagonal. */
    public BandedLanes(int rows, int lanes, int reach, Backend backend) {
        this.rows = rows;
        this.lanes = lanes;
        this.reach = reach;
        band = new double[RowLoop.FIRST_ROW + Math.multiplyExact(rows * (2 * reach + 1), lanes)];
        forward = new Contraction(1, reach, true, true, backend).loop();
        backward = new Contraction(1, reach + 1, true, false, backend).loop();
    }

    private int at(int row, int column) {
        return RowLoop.FIRST_ROW + (row * (2 * reach + 1) + column - row + reach) * lanes;
    }

    public void clear() {
        Arrays.fill(band, 0);
    }

    public void add(int row, int column, int lane, double value) {
        band[at(row, column) + lane] += value;
    }

    /** Overwrites the matrices with their factors. */
    public void factor() {
        for (int row = 0; row < rows; row++) {
            int pivot = at(row, row);
            int below = Math.min(reach, rows - 1 - row);
            for (int lane = 0; lane < lanes; lane++) {
                band[pivot + lane] = 1 / band[pivot + lane];
            }
            for (int k = 1; k <= below; k++) {
                multiply(at(row + k, row), pivot);
                for (int j = 1; j <= below; j++) {
                    addProduct(at(row + k, row + j), at(row + k, row), at(row, row + j));
                }
            }
            for (int j = 1; j <= below; j++) {
                multiply(at(row, row + j), pivot);
            }
        }
    }

    /** Multiplies an entry by minus another. */
    private void multiply(int entry, int factor) {
        for (int lane = 0; lane < lanes; lane++) {
            band[entry + lane] *= -band[factor + lane];
        }
    }

    private void addProduct(int entry, int left, int right) {
        for (int lane = 0; lane < lanes; lane++) {
            band[entry + lane] += band[left + lane] * band[right + lane];
        }
    }

    /** Overwrites the right-hand sides, whose first row is at {@code start}, with the solutions. */
    public void solve(double[] x, int start) {
        for (int row = 1; row < rows; row++) {
            int own = start + row * lanes;
            forward.run(x, own - reach * lanes, lanes, x, own, lanes, band, at(row, row - reach), lanes);
        }
        for (int row = rows - 1; row >= 0; row--) {
            int own = start + row * lanes;
            backward.run(x, own, lanes, x, own, lanes, band, at(row, row), lanes);
        }
    }
}
