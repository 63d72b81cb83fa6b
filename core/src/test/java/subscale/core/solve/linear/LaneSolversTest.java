package subscale.core.solve.linear;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import subscale.core.codegen.Backend;

/** The solvers that take several systems side by side, on right-hand sides made from known solutions. */
class LaneSolversTest {
    private final Random random = new Random(1);

    @ParameterizedTest
    @EnumSource(Backend.class)
    void bandedLanesSolveUnsymmetricSystems(Backend backend) {
        int rows = 11;
        int reach = 3;
        int lanes = 2 * Backend.lanes();
        BandedLanes systems = new BandedLanes(rows, lanes, reach, backend);
        double[] x = random.doubles((long) rows * lanes, -1, 1).toArray();
        double[] b = new double[(rows + 2 * reach) * lanes];
        for (int i = 0; i < x.length; i++) {
            int row = i / lanes;
            for (int column = Math.max(0, row - reach); column < Math.min(rows, row + reach + 1); column++) {
                double entry = random.nextDouble(-1, 1) + (column == row ? 5 : 0);
                systems.add(row, column, i % lanes, entry);
                b[reach * lanes + i] += entry * x[column * lanes + i % lanes];
            }
        }
        systems.factor();
        systems.solve(b, reach * lanes);
        for (int i = 0; i < x.length; i++) {
            assertEquals(x[i], b[reach * lanes + i], 1e-13);
        }
    }

    /** Scales far outside the range of single precision must not matter. */
    @ParameterizedTest
    @CsvSource({"1, true", "1, false", "1e-60, true", "1e60, true"})
    void sparseCholeskySolvesShiftedLaplaciansInAnyUnits(double unit, boolean simd) {
        int[][] columns = grid(12);
        SparseCholesky factors =
                new SparseCholesky(new Elimination(columns), columns, simd ? Backend.fastest() : Backend.PLAIN);
        int lanes = SparseCholesky.LANES;
        double[] x = random.doubles((long) columns.length * lanes, -1, 1).toArray();
        double[] b = new double[x.length];
        for (int lane = 0; lane < lanes; lane++) {
            double diagonal = 8 + lane;
            factors.factor(lane, row -> Arrays.stream(columns[row])
                    .mapToDouble(column -> unit * (column == row ? diagonal : -1))
                    .toArray());
            for (int row = 0; row < columns.length; row++) {
                for (int column : columns[row]) {
                    b[row * lanes + lane] += unit * (column == row ? diagonal : -1) * x[column * lanes + lane];
                }
            }
        }
        factors.solve(b, 0);
        for (int i = 0; i < x.length; i++) {
            assertEquals(x[i], b[i], 1e-5);
        }
    }

    @Test
    void minimumDegreeLeavesLessThanHalfTheFillOfABand() {
        int side = 70;
        Elimination elimination = new Elimination(grid(side));
        double perRow = IntStream.range(0, elimination.rows())
                .map(k -> elimination.later(k).length)
                .average()
                .orElseThrow();
        assertTrue(perRow < side / 2.0, "entries a row: " + perRow);
    }

    /** The nine-point stencil on a square. */
    private static int[][] grid(int side) {
        return IntStream.range(0, side * side)
                .mapToObj(row -> IntStream.range(0, 9)
                        .filter(k -> inside(row % side + k % 3 - 1, side) && inside(row / side + k / 3 - 1, side))
                        .map(k -> row + k % 3 - 1 + (k / 3 - 1) * side)
                        .toArray())
                .toArray(int[][]::new);
    }

    private static boolean inside(int index, int side) {
        return index >= 0 && index < side;
    }
}
