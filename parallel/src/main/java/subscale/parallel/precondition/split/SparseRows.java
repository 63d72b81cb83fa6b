package subscale.parallel.precondition.split;

import java.util.Arrays;
import java.util.function.LongToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import subscale.parallel.exchange.Parcels;
import subscale.parallel.exchange.Route;
import subscale.parallel.exchange.Shares;

/**
 * A sparse matrix of which each rank holds a run of rows. Its columns are numbered locally: first the rank's own, then
 * ghosts. Methods that take or make other matrices, and {@link #refresh}, are collective.
 */
final class SparseRows {
    /** Entries by their global numbers, which any rank may give. Those in one place are summed. */
    static final class Entries {
        private final Shares rows;
        private final Parcels byRank;

        Entries(Shares rows) {
            this.rows = rows;
            byRank = new Parcels(rows.ranks());
        }

        void add(long row, long column, double value) {
            addFor(rows.holder(row), row, column, value);
        }

        private void addFor(int rank, long row, long column, double value) {
            byRank.to(rank).add(row).add(column).add(Double.doubleToRawLongBits(value));
        }

        /** Triples of a row, a column and the bits of a value. */
        private long[] received() {
            return byRank.received().toArray();
        }

        SparseRows toMatrix(Shares columns) {
            long[] triples = received();
            return new SparseRows(rows, columns, triples, row -> (int) (row - rows.first()), rows.own());
        }
    }

    private final Shares rowShares;
    private final Shares columnShares;
    private final long[] ghosts;
    private final int[][] columns;
    private final double[][] values;
    private final Route halo;

    private SparseRows(Shares rowShares, Shares columnShares, long[] triples, LongToIntFunction place, int rows) {
        this.rowShares = rowShares;
        this.columnShares = columnShares;
        int count = triples.length / 3;
        ghosts = IntStream.range(0, count)
                .mapToLong(i -> triples[3 * i + 1])
                .filter(column -> !columnShares.holds(column))
                .sorted()
                .distinct()
                .toArray();
        int[] last = new int[rows];
        int[] before = new int[count];
        Arrays.fill(last, -1);
        for (int i = 0; i < count; i++) {
            int row = place.applyAsInt(triples[3 * i]);
            before[i] = last[row];
            last[row] = i;
        }
        columns = new int[rows][];
        values = new double[rows][];
        RowSum sum = new RowSum(width());
        for (int row = 0; row < rows; row++) {
            for (int i = last[row]; i >= 0; i = before[i]) {
                sum.add(local(triples[3 * i + 1]), Double.longBitsToDouble(triples[3 * i + 2]));
            }
            columns[row] = sum.columns();
            values[row] = sum.take();
        }
        Route.Requests requests = new Route.Requests(rowShares.ranks());
        for (int g = 0; g < ghosts.length; g++) {
            requests.add(columnShares.own() + g, columnShares.holder(ghosts[g]), ghosts[g]);
        }
        halo = new Route(rowShares.ranks(), requests, this::local, 1);
    }

    private int local(long column) {
        return columnShares.holds(column)
                ? (int) (column - columnShares.first())
                : columnShares.own() + Arrays.binarySearch(ghosts, column);
    }

    /** The global number of a local column. */
    long global(int column) {
        return column < columnShares.own() ? columnShares.first() + column : ghosts[column - columnShares.own()];
    }

    Shares shares() {
        return rowShares;
    }

    int rows() {
        return columns.length;
    }

    /** The number of local columns, ghosts included. */
    int width() {
        return columnShares.own() + ghosts.length;
    }

    /** Read only. */
    int[] columns(int row) {
        return columns[row];
    }

    /** Read only. */
    double[] values(int row) {
        return values[row];
    }

    /** Brings the ghosts of a vector up to date. */
    void refresh(double[] x) {
        halo.forward(x, x);
    }

    /** One row of A x, for an x with current ghosts. */
    double times(int row, double[] x) {
        int[] inRow = columns[row];
        double[] entries = values[row];
        double sum = 0;
        for (int at = 0; at < inRow.length; at++) {
            sum += entries[at] * x[inRow[at]];
        }
        return sum;
    }

    /** y = Aᵀ x, where y has room for the ghosts. */
    void multiplyTransposed(double[] x, double[] y) {
        Arrays.fill(y, 0);
        for (int row = 0; row < columns.length; row++) {
            int[] inRow = columns[row];
            double[] entries = values[row];
            for (int at = 0; at < inRow.length; at++) {
                y[inRow[at]] += entries[at] * x[row];
            }
        }
        halo.addBackward(y, y);
    }

    SparseRows transposed() {
        Entries entries = new Entries(columnShares);
        for (int row = 0; row < rows(); row++) {
            for (int at = 0; at < columns[row].length; at++) {
                entries.add(global(columns[row][at]), rowShares.first() + row, values[row][at]);
            }
        }
        return entries.toMatrix(rowShares);
    }

    /** The matrix of any rows, each in the place that is given for its number. */
    private SparseRows fetch(long[] wanted, LongToIntFunction place) {

        Entries reply = new Entries(rowShares);
        Parcels asks = new Parcels(rowShares.ranks());
        Arrays.stream(wanted).forEach(row -> asks.to(rowShares.holder(row)).add(row));
        long[][] asked = asks.send();
        for (int rank = 0; rank < asked.length; rank++) {
            for (long number : asked[rank]) {
                int row = (int) (number - rowShares.first());
                for (int at = 0; at < columns[row].length; at++) {
                    reply.addFor(rank, number, global(columns[row][at]), values[row][at]);
                }
            }
        }
        return new SparseRows(rowShares, columnShares, reply.received(), place, wanted.length);
    }

    /** A copy of all rows on every rank. */
    SparseRows everywhere() {
        return fetch(LongStream.range(0, rowShares.total()).toArray(), row -> (int) row);
    }

    SparseRows times(SparseRows right) {
        SparseRows met =
                right.fetch(IntStream.range(0, width()).mapToLong(this::global).toArray(), this::local);
        Entries product = new Entries(rowShares);
        RowSum sum = new RowSum(met.width());
        for (int row = 0; row < rows(); row++) {
            for (int at = 0; at < columns[row].length; at++) {
                int middle = columns[row][at];
                for (int k = 0; k < met.columns[middle].length; k++) {
                    sum.add(met.columns[middle][k], values[row][at] * met.values[middle][k]);
                }
            }
            int[] reached = sum.columns();
            double[] sums = sum.take();
            for (int at = 0; at < reached.length; at++) {
                product.add(rowShares.first() + row, met.global(reached[at]), sums[at]);
            }
        }
        return product.toMatrix(right.columnShares);
    }

    /** Sums the entries of one row at a time. */
    private static final class RowSum {
        private final double[] sums;
        private final boolean[] present;
        private final int[] reached;
        private int count;

        RowSum(int width) {
            sums = new double[width];
            present = new boolean[width];
            reached = new int[width];
        }

        void add(int column, double value) {
            if (!present[column]) {
                present[column] = true;
                sums[column] = 0;
                reached[count++] = column;
            }
            sums[column] += value;
        }

        int[] columns() {
            return Arrays.copyOf(reached, count);
        }

        /** Returns the sums of those columns, and starts the next row. */
        double[] take() {
            double[] row = new double[count];
            for (int at = 0; at < count; at++) {
                row[at] = sums[reached[at]];
                present[reached[at]] = false;
            }
            count = 0;
            return row;
        }
    }
}
