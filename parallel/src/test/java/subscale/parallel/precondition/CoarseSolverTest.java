package subscale.parallel.precondition;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import subscale.core.solve.linear.BlockMatrix;
import subscale.core.solve.linear.Elimination;
import subscale.core.solve.linear.Pattern;
import subscale.parallel.comm.ThreadRanks;

class CoarseSolverTest {
    /** Neighbours, diagonal ones too, on a square. */
    private static int[][] lattice(int side) {
        return IntStream.range(0, side * side)
                .mapToObj(row -> IntStream.range(0, side * side)
                        .filter(to -> Math.abs(to % side - row % side) < 2 && Math.abs(to / side - row / side) < 2)
                        .toArray())
                .toArray(int[][]::new);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 7})
    void solvesTheSumOfTheRanksShares(int count) {
        int fields = 3;
        ThreadRanks.run(count, ranks -> {
            Pattern pattern = new Pattern(IntStream.range(0, 144).toArray(), lattice(12));
            BlockMatrix share = new BlockMatrix(pattern, fields);
            Random random = new Random(ranks.rank());
            for (int row = 0; row < share.rows(); row++) {
                Arrays.setAll(share.values(row), i -> random.nextDouble(0.5, 1));
            }
            IntStream.range(0, share.rows() * fields).forEach(entry -> share.scaleDiagonal(entry, 20));
            double[] x = new Random(99).doubles((long) share.rows() * fields).toArray();
            double[] b = new double[x.length];
            share.multiply(x, b);

            long[] numbers = LongStream.range(0, share.rows()).map(i -> 3 * i).toArray();
            CoarseSolver solver = new CoarseSolver(ranks, numbers, pattern, fields);
            solver.factor(share, OptionalInt.empty());
            solver.solve(b);
            assertArrayEquals(x, b, 1e-8);
        });
    }

    @Test
    void everyRankHasRowsAndNoneHasTwoThirds() {
        Elimination order = new Elimination(lattice(40));
        Subtrees subtrees = new Subtrees(order, 3, 4);
        int[] rows = new int[4];
        IntStream.range(0, order.rows()).forEach(row -> rows[subtrees.holder(row)]++);
        assertTrue(
                Arrays.stream(rows).allMatch(held -> held > 0 && held < 2 * order.rows() / 3), Arrays.toString(rows));
    }
}
