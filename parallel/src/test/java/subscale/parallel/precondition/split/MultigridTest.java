package subscale.parallel.precondition.split;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import subscale.parallel.comm.Communicator;
import subscale.parallel.comm.ThreadRanks;
import subscale.parallel.exchange.Shares;

class MultigridTest {
    private static final int RANKS = 32;
    private static final int SIDE = 2 * RANKS;

    /** The five-point Laplacian of a rectangle with fixed edges. {@code along} is the coupling within a line. */
    private static SparseRows laplacian(Communicator ranks, int linesPerRank, double along) {
        Shares shares = new Shares(ranks, (long) linesPerRank * SIDE);
        SparseRows.Entries entries = new SparseRows.Entries(shares);
        for (long row = shares.first(); row < shares.first() + shares.own(); row++) {
            entries.add(row, row, 2 + 2 * along);
            for (int step : new int[] {-SIDE, -1, 1, SIDE}) {
                long column = row + step;
                if (column >= 0 && column < shares.total() && (Math.abs(step) > 1 || column / SIDE == row / SIDE)) {
                    entries.add(row, column, Math.abs(step) > 1 ? -1 : -along);
                }
            }
        }
        return entries.toMatrix(shares);
    }

    @Test
    void coarseRowsMoveToFewerRanksAndTheCycleConverges() {
        ThreadRanks.run(RANKS, ranks -> {
            SparseRows a = laplacian(ranks, 2, 1);
            SparseRows restriction = Aggregation.interpolation(a).transposed();
            assertFalse(Multigrid.isCoarsest(restriction.shares()));
            assertTrue(ranks.sum(restriction.rows() > 0 ? 1 : 0) < RANKS);
            assertConverges(a);
        });
    }

    /** Were coarsening to stall here, as in thin layers on a wall, every rank would fetch and factor all rows. */
    @Test
    void rowsWhoseStrongNeighboursAreAllOnOtherRanksAreCoarsened() {
        ThreadRanks.run(12, ranks -> {
            SparseRows a = laplacian(ranks, 1, 0.01);
            long coarse = Aggregation.interpolation(a).transposed().shares().total();
            assertTrue(3 * coarse < 2 * a.shares().total(), coarse + " coarse rows");
            assertConverges(a);
        });
    }

    private static void assertConverges(SparseRows a) {
        Multigrid cycle = new Multigrid(a, false);
        double[] error = new double[a.width()];
        Arrays.fill(error, 1);
        for (int pass = 0; pass < 10; pass++) {
            double[] residual = IntStream.range(0, a.rows())
                    .mapToDouble(row -> a.times(row, error))
                    .toArray();
            cycle.solve(residual);
            IntStream.range(0, a.rows()).forEach(row -> error[row] -= residual[row]);
            a.refresh(error);
        }
        double largest = Arrays.stream(error).map(Math::abs).max().orElseThrow();
        assertEquals(0, a.shares().ranks().max(largest), 0.01);
    }
}
