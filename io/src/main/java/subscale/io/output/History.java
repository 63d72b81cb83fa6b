package subscale.io.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.io.csv.CsvReader;
import subscale.io.hdf5.AtomicFile;
import subscale.io.hdf5.StorageException;

/**
 * {@code history.csv} or {@code probes.csv}: a row per step, readable while the run goes on. Written by one rank. Only
 * {@link #read} takes memory that grows with the rows.
 */
public final class History implements AutoCloseable {
    static final String STEP = "step";

    private static final Set<String> COUNTS = Set.of(STEP, "residuals");

    /** Ten times what a figure shows. */
    private static final int OUTLINE_ROWS = 8000;

    private final List<String> columns;

    /** The end of each row: NaN for the file's further columns. */
    private final String padding;

    private GrowingFile text;

    private History(Path file, List<String> columns, int further) {
        this.columns = List.copyOf(columns);
        padding = ",NaN".repeat(further) + "\n";
        text = new GrowingFile(file);
    }

    /** Starts the file with its header line. */
    public static History create(Path file, List<String> columns) {
        Csv.requireNames(columns);
        AtomicFile.writeText(file, Csv.line(columns));
        return new History(file, columns, 0);
    }

    /** Goes on with a rewound file. A column that only it, or only the new rows, have is filled with NaN. */
    public static History extend(Path file, List<String> columns) {
        try (CsvReader earlier = CsvReader.open(file)) {
            List<String> all = Stream.concat(columns.stream(), earlier.names().stream())
                    .distinct()
                    .toList();
            if (!all.equals(earlier.names())) {
                int[] places = all.stream().mapToInt(earlier.names()::indexOf).toArray();
                AtomicFile.write(file, out -> {
                    out.write(Csv.line(all).getBytes(UTF_8));
                    while (earlier.next()) {
                        List<String> cells = earlier.cells();
                        out.write(Csv.line(IntStream.of(places)
                                        .mapToObj(place -> place < 0 ? "NaN" : cells.get(place))
                                        .toList())
                                .getBytes(UTF_8));
                    }
                });
            }
            return new History(file, columns, all.size() - columns.size());
        }
    }

    /** Reads the complete rows. */
    public static Table read(Path file) {
        return Table.readCsv(file);
    }

    public static List<String> columns(Path file) {
        try (CsvReader reader = CsvReader.open(file)) {
            return reader.names();
        }
    }

    /** Some columns, for a report. A long file is cut down to its first and last row and the extremes between them. */
    public static Table outline(Path file, Predicate<String> wanted) {
        return Csv.read(file, wanted, OUTLINE_ROWS);
    }

    /** Some columns of the newest rows, as many as an outline has. None of them is left out. */
    public static Table tail(Path file, Predicate<String> wanted) {
        return Csv.tail(file, wanted, OUTLINE_ROWS);
    }

    /** Writes a value for each column; {@code step} and {@code residuals} are written as integers. */
    public void append(double... row) {
        if (row.length != columns.size()) {
            throw new IllegalArgumentException(row.length + " values for the columns " + columns);
        }
        StringJoiner line = new StringJoiner(",", "", padding);
        for (int i = 0; i < row.length; i++) {
            long whole = (long) row[i];
            boolean count = COUNTS.contains(columns.get(i)) && (double) whole == row[i];
            line.add(count ? Long.toString(whole) : Decimal.shortest(row[i]));
        }
        text.append(line.toString());
    }

    /** Puts all rows back if the file has been removed, or saved anew by another program. */
    public void keepAt(Path file) {
        if (text.isAt(file)) {
            return;
        }
        if (Files.exists(file) && !Csv.startsWith(file, STEP + ",")) {
            throw StorageException.writing(file, new IOException("another file has taken its place"));
        }
        StorageException.retryIfMissing(() -> text = text.continuedAt(file));
    }

    /** Waits until the rows are on disk. */
    public void force() {
        text.force();
    }

    @Override
    public void close() {
        text.close();
    }
}
