package subscale.parallel.precondition;

import java.util.Arrays;
import java.util.BitSet;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.solve.linear.BlockIlu;
import subscale.core.solve.linear.BlockMatrix;
import subscale.core.solve.linear.Elimination;
import subscale.core.solve.linear.Pattern;
import subscale.parallel.comm.Communicator;
import subscale.parallel.exchange.Parcels;
import subscale.parallel.exchange.Route;

/**
 * Solves directly with a small matrix that is the sum of the ranks' shares. Each rank eliminates its {@link Subtrees},
 * and together they invert what that leaves on the separator. A rank's own matrix has the rows of its subtrees, then
 * all those of the separator. Methods are collective.
 */
final class CoarseSolver {
    /** Next to a wall, the free parts of two coarse functions can be the same. This keeps the pivots from zero. */
    private static final double SHIFT = 1e-10;

    private final Communicator ranks;
    private final int fields;
    private final Subtrees subtrees;
    /** The turns of the rows in this rank's subtrees. */
    private final int[] inner;
    /** The row in which a floating field is pinned; negative on all ranks but one. */
    private final int pinned;

    private final BlockMatrix own;
    /** Where each row starts among the blocks of {@link #own}. */
    private final int[] starts;

    private final BlockIlu factors;
    private final DenseInverse separator;
    private final Route nodes;
    private final Route blocks;
    private final Route complement;
    private final double[] vector;
    private boolean usable;

    /** The pattern is that of this rank's share, on nodes with the given global numbers. */
    CoarseSolver(Communicator ranks, long[] shareNumbers, Pattern share, int fields) {
        this.ranks = ranks;
        this.fields = fields;
        long[] pairs = IntStream.range(0, share.rows())
                .boxed()
                .flatMapToLong(row -> Arrays.stream(share.columns(row))
                        .mapToLong(column -> pair(shareNumbers[row], shareNumbers[column])))
                .toArray();
        long[] numbers = everywhere(shareNumbers);
        int[][] columns = graph(numbers, everywhere(pairs));
        Elimination order = new Elimination(columns);
        subtrees = new Subtrees(order, fields, ranks.size());
        inner = IntStream.range(0, numbers.length)
                .filter(k -> subtrees.holder(k) == ranks.rank() && subtrees.placeInSeparator(k) < 0)
                .toArray();
        pinned = subtrees.holder(order.turn(0)) == ranks.rank() ? local(order.turn(0)) : -1;
        own = new BlockMatrix(pattern(order, columns), fields);
        starts = new int[own.rows() + 1];
        for (int row = 0; row < own.rows(); row++) {
            starts[row + 1] = starts[row] + own.columns(row).length;
        }
        factors = new BlockIlu(own, false, inner.length);
        separator = new DenseInverse(ranks, rank -> subtrees.firstPlace(rank) * fields);
        vector = new double[own.rows() * fields];

        int[] turns = Arrays.stream(shareNumbers)
                .mapToInt(number -> order.turn(Arrays.binarySearch(numbers, number)))
                .toArray();
        Route.Requests ofNodes = new Route.Requests(ranks);
        Route.Requests ofBlocks = new Route.Requests(ranks);
        for (int row = 0, block = 0; row < share.rows(); row++) {
            ofNodes.add(row, subtrees.holder(turns[row]), turns[row]);
            for (int column : share.columns(row)) {
                ofBlocks.add(block++, subtrees.holder(turns[row], turns[column]), pair(turns[row], turns[column]));
            }
        }
        nodes = new Route(ranks, ofNodes, turn -> local((int) turn), fields);
        blocks = new Route(ranks, ofBlocks, key -> block(local(row(key)), local(column(key))), fields * fields);
        complement = toSeparator();
    }

    private static long pair(long row, long column) {
        return row << Integer.SIZE | column;
    }

    private static int row(long pair) {
        return (int) (pair >>> Integer.SIZE);
    }

    private static int column(long pair) {
        return (int) pair;
    }

    /** The distinct values that the ranks have, rising. Each goes to one rank first, so that all get it only once. */
    private long[] everywhere(long[] values) {
        Parcels dealt = new Parcels(ranks);
        Arrays.stream(values)
                .forEach(value -> dealt.to(Math.floorMod(value, ranks.size())).add(value));
        long[][] copies = new long[ranks.size()][];
        Arrays.fill(copies, dealt.received().sorted().distinct().toArray());
        return Arrays.stream(ranks.allToAll(copies))
                .flatMapToLong(Arrays::stream)
                .sorted()
                .toArray();
    }

    private static int[][] graph(long[] numbers, long[] pairs) {
        BitSet[] rows = Stream.generate(BitSet::new).limit(numbers.length).toArray(BitSet[]::new);
        for (long pair : pairs) {
            couple(rows, Arrays.binarySearch(numbers, row(pair)), Arrays.binarySearch(numbers, column(pair)));
        }
        return Arrays.stream(rows).map(row -> row.stream().toArray()).toArray(int[][]::new);
    }

    private static void couple(BitSet[] rows, int a, int b) {
        rows[a].set(b);
        rows[b].set(a);
    }

    private int local(int turn) {
        int place = subtrees.placeInSeparator(turn);
        return place >= 0 ? inner.length + place : Arrays.binarySearch(inner, turn);
    }

    private int block(int row, int column) {
        return starts[row] + own.find(row, column, 0);
    }

    /** The fill of this rank's subtrees, and the entries of its rows of the separator. */
    private Pattern pattern(Elimination order, int[][] columns) {
        int size = inner.length + subtrees.separator().length;
        BitSet[] rows = Stream.generate(BitSet::new).limit(size).toArray(BitSet[]::new);
        IntStream.range(0, size).forEach(row -> rows[row].set(row));
        for (int k : inner) {
            int[] later = Arrays.stream(order.later(k)).map(this::local).toArray();
            for (int row : later) {
                couple(rows, local(k), row);
                if (later[0] >= inner.length) {
                    Arrays.stream(later).forEach(rows[row]::set);
                }
            }
        }
        for (int k : subtrees.separator()) {
            Arrays.stream(columns[order.row(k)])
                    .map(order::turn)
                    .filter(column -> subtrees.holder(k, column) == ranks.rank())
                    .forEach(column -> rows[local(k)].set(local(column)));
        }
        return new Pattern(
                IntStream.range(0, size).toArray(),
                Arrays.stream(rows).map(row -> row.stream().toArray()).toArray(int[][]::new));
    }

    /** A route whose backward direction takes the blocks within the separator to the dense rows. */
    private Route toSeparator() {
        int[] shared = subtrees.separator();
        Route.Requests requests = new Route.Requests(ranks);
        for (int place = 0; place < shared.length; place++) {
            int row = inner.length + place;
            int holder = subtrees.holder(shared[place]);
            long start = (long) (place - subtrees.firstPlace(holder)) * fields * shared.length;
            for (int column : own.columns(row)) {
                for (int f = 0; f < fields && column >= inner.length; f++) {
                    long item = start + (long) f * shared.length + column - inner.length;
                    requests.add(block(row, column) * fields + f, holder, item);
                }
            }
        }
        return new Route(ranks, requests, Math::toIntExact, fields);
    }

    private static double[] flattened(BlockMatrix matrix) {
        return IntStream.range(0, matrix.rows())
                .mapToObj(matrix::values)
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    /** {@code floating} is the field that the matrix fixes only up to a constant, if there is one. */
    void factor(BlockMatrix share, OptionalInt floating) {
        int area = fields * fields;
        double[] sums = new double[starts[own.rows()] * area];
        blocks.addBackward(flattened(share), sums);
        for (int row = 0; row < own.rows(); row++) {
            System.arraycopy(sums, starts[row] * area, own.values(row), 0, own.values(row).length);
        }
        own.fix(IntStream.range(0, inner.length * fields)
                .filter(entry -> own.scaleDiagonal(entry, 1) == 0)
                .toArray());
        if (pinned >= 0) {
            floating.ifPresent(field -> own.scaleDiagonal(pinned * fields + field, 2));
        }
        factors.decompose(SHIFT);
        double[] factored = flattened(own);
        separator.rows().zero();
        complement.addBackward(factored, separator.rows().data);
        boolean finite =
                separator.invert() && Double.isFinite(Arrays.stream(factored).sum());
        usable = ranks.max(finite ? 0 : 1) == 0;
    }

    /** Replaces this rank's share of the right-hand side by the solution at its nodes; by zero if there is none. */
    void solve(double[] atNodes) {
        Arrays.fill(vector, 0);
        if (usable) {
            nodes.addBackward(atNodes, vector);
            factors.forward(vector);
            separator.solve(vector, inner.length * fields);
            factors.backward(vector);
        }
        nodes.forward(vector, atNodes);
    }
}
