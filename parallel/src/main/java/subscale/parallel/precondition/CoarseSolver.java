package subscale.parallel.precondition;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.solve.linear.BlockIlu;
import subscale.core.solve.linear.BlockMatrix;
import subscale.core.solve.linear.MinimumDegree;
import subscale.core.solve.linear.Pattern;
import subscale.parallel.comm.Communicator;
import subscale.parallel.exchange.Route;

/** Sums the ranks' shares of a small matrix on rank 0, and solves with it directly there. Methods are collective. */
final class CoarseSolver {
    /** Next to a wall, the free parts of two coarse functions can be the same. This keeps the pivots from zero. */
    private static final double SHIFT = 1e-10;

    private final int fields;
    /** On other ranks than 0 it has no rows. */
    private final BlockMatrix whole;

    private final BlockIlu factors;
    private final Route nodes;
    private final Route blocks;
    /** The entries of the whole matrix before any fill, with the row in the upper half of the bits. */
    private final long[] entries;

    private final double[] vector;
    private boolean usable;

    /** The pattern is that of this rank's share, on the lattice's local nodes. */
    CoarseSolver(Communicator ranks, CoarseLattice lattice, Pattern share, int fields) {
        this.fields = fields;
        long[] pairs = IntStream.range(0, share.rows())
                .boxed()
                .flatMapToLong(row -> Arrays.stream(share.columns(row))
                        .mapToLong(column -> lattice.number(row) << Integer.SIZE | lattice.number(column)))
                .toArray();
        long[][] sent = new long[ranks.size()][0];
        sent[0] = pairs;
        entries = Arrays.stream(ranks.allToAll(sent))
                .flatMapToLong(Arrays::stream)
                .sorted()
                .distinct()
                .toArray();
        long[] numbers =
                Arrays.stream(entries).map(CoarseSolver::row).distinct().toArray();
        IntStream.Builder[] columns =
                Stream.generate(IntStream::builder).limit(numbers.length).toArray(IntStream.Builder[]::new);
        for (long entry : entries) {
            columns[Arrays.binarySearch(numbers, row(entry))].add(Arrays.binarySearch(numbers, column(entry)));
        }
        whole = new BlockMatrix(
                MinimumDegree.factors(
                        Arrays.stream(columns).map(row -> row.build().toArray()).toArray(int[][]::new)),
                fields);
        factors = new BlockIlu(whole, false);
        vector = new double[numbers.length * fields];
        nodes = toRoot(
                ranks,
                IntStream.range(0, lattice.size()).mapToLong(lattice::number).toArray(),
                numbers,
                fields);
        blocks = toRoot(ranks, pairs, entries, fields * fields);
        Arrays.setAll(
                entries,
                i -> (long) Arrays.binarySearch(numbers, row(entries[i])) << Integer.SIZE
                        | Arrays.binarySearch(numbers, column(entries[i])));
    }

    private static long row(long entry) {
        return entry >>> Integer.SIZE;
    }

    private static int column(long entry) {
        return (int) entry;
    }

    private static Route toRoot(Communicator ranks, long[] keys, long[] keysOnRoot, int width) {
        Route.Requests requests = new Route.Requests(ranks);
        for (int i = 0; i < keys.length; i++) {
            requests.add(i, 0, keys[i]);
        }
        return new Route(ranks, requests, key -> Arrays.binarySearch(keysOnRoot, key), width);
    }

    /** {@code floating} is the field that the matrix fixes only up to a constant, if there is one. */
    void factor(BlockMatrix share, OptionalInt floating) {
        int area = fields * fields;
        double[] sums = new double[entries.length * area];
        blocks.addBackward(
                IntStream.range(0, share.rows())
                        .mapToObj(share::values)
                        .flatMapToDouble(Arrays::stream)
                        .toArray(),
                sums);
        if (whole.rows() == 0) {
            return;
        }
        whole.clear();
        for (int i = 0; i < entries.length; i++) {
            int row = (int) row(entries[i]);
            System.arraycopy(sums, i * area, whole.values(row), whole.find(row, column(entries[i]), 0) * area, area);
        }
        whole.fix(IntStream.range(0, vector.length)
                .filter(entry -> whole.scaleDiagonal(entry, 1) == 0)
                .toArray());
        floating.ifPresent(field -> whole.scaleDiagonal(field, 2));
        usable = Double.isFinite(factors.factor(SHIFT));
    }

    /** Replaces this rank's share of the right-hand side by the solution at its nodes; by zero if there is none. */
    void solve(double[] atNodes) {
        Arrays.fill(vector, 0);
        nodes.addBackward(atNodes, vector);
        if (usable) {
            factors.solve(vector);
        } else {
            Arrays.fill(vector, 0);
        }
        nodes.forward(vector, atNodes);
    }
}
