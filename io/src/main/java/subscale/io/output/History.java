package subscale.io.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import subscale.io.hdf5.AtomicFile;
import subscale.io.hdf5.StorageException;

/** {@code history.csv}: a row per step, readable while the run goes on. Written by one rank. */
public final class History implements AutoCloseable {
    private static final Set<String> COUNTS = Set.of("step", "residuals");

    private final Path file;
    private final List<String> columns;
    private final Writer writer;

    private History(Path file, List<String> columns, Writer writer) {
        this.file = file;
        this.columns = List.copyOf(columns);
        this.writer = writer;
    }

    /** Starts the file with its header line. */
    public static History create(Path file, List<String> columns) {
        Csv.requireNames(columns);
        AtomicFile.writeText(file, Csv.line(columns));
        try {
            return new History(file, columns, Files.newBufferedWriter(file, UTF_8, StandardOpenOption.APPEND));
        } catch (IOException e) {
            throw StorageException.writing(file, e);
        }
    }

    /** Reads the complete rows. */
    public static Table read(Path file) {
        return Csv.read(file);
    }

    /** Writes and flushes a value for each column; {@code step} and {@code residuals} are written as integers. */
    public void append(double... row) {
        if (row.length != columns.size()) {
            throw new IllegalArgumentException(row.length + " values for the columns " + columns);
        }
        List<String> cells = new ArrayList<>();
        for (int i = 0; i < row.length; i++) {
            long whole = (long) row[i];
            boolean count = COUNTS.contains(columns.get(i)) && (double) whole == row[i];
            cells.add(count ? Long.toString(whole) : Decimal.shortest(row[i]));
        }
        try {
            writer.write(Csv.line(cells));
            writer.flush();
        } catch (IOException e) {
            throw StorageException.writing(file, e);
        }
    }

    @Override
    public void close() {
        try {
            writer.close();
        } catch (IOException e) {
            throw StorageException.writing(file, e);
        }
    }
}
