package subscale.io.output;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import subscale.io.csv.CsvReader;
import subscale.io.hdf5.StorageException;

/** Reads the file of a wall in bounded memory. Of a long one it keeps an even sample of the rows, in their order. */
public final class WallSample {
    static final int MOST_ROWS = 1 << 16;

    /** 2⁶⁴ over the golden ratio. Its multiples spread evenly, whatever the period of the wall's lattice is. */
    private static final long GOLDEN = 0x9e3779b97f4a7c15L;

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Row(long number, double[] values) {}

    private WallSample() {}

    /** The areas are scaled up for the rows that are left out, so that sums over the wall keep their meaning. */
    public static Table read(Path file) {
        return read(file, MOST_ROWS);
    }

    static Table read(Path file, int mostRows) {
        try (CsvReader reader = CsvReader.open(file)) {
            List<Row> kept = new ArrayList<>();
            long rows = 0;
            for (int halvings = 0; reader.next() && !reader.isUnfinished(); rows++) {
                if (survives(rows, halvings)) {
                    kept.add(new Row(
                            rows,
                            reader.cells().stream().mapToDouble(reader::number).toArray()));
                }
                if (kept.size() > mostRows) {
                    int more = ++halvings;
                    kept.removeIf(row -> !survives(row.number, more));
                }
            }
            List<String> names = reader.names();
            double each = (double) rows / kept.size();
            return Table.of(
                    names,
                    IntStream.range(0, names.size())
                            .mapToObj(c -> kept.stream()
                                    .mapToDouble(
                                            row -> row.values[c] * (names.get(c).equals("area") ? each : 1))
                                    .toArray())
                            .toArray(double[][]::new));
        } catch (IllegalArgumentException e) {
            throw StorageException.reading(file, e);
        }
    }

    private static boolean survives(long row, int halvings) {
        return Long.numberOfLeadingZeros(row * GOLDEN) >= halvings;
    }
}
