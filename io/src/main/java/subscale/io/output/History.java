package subscale.io.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import subscale.io.hdf5.AtomicFile;
import subscale.io.hdf5.StorageException;

/** {@code history.csv}: a row per step, readable while the run goes on. Written by one rank. */
public final class History implements AutoCloseable {
    private static final Set<String> COUNTS = Set.of("step", "residuals");

    private final Path file;
    private final List<String> columns;
    private final FileChannel channel;
    private final Writer writer;

    private History(Path file, List<String> columns) {
        this.file = file;
        this.columns = List.copyOf(columns);
        try {
            channel = FileChannel.open(file, StandardOpenOption.APPEND);
        } catch (IOException e) {
            throw StorageException.writing(file, e);
        }
        writer = Channels.newWriter(channel, UTF_8);
    }

    /** Starts the file with its header line. */
    public static History create(Path file, List<String> columns) {
        Csv.requireNames(columns);
        AtomicFile.writeText(file, Csv.line(columns));
        return new History(file, columns);
    }

    /** Goes on with an existing file. Columns that it lacks are added, with NaN in the earlier rows. */
    public static History extend(Path file, List<String> columns) {
        Table earlier = read(file);
        if (earlier.names().equals(columns)) {
            return new History(file, columns);
        }
        return rewrite(file, earlier, columns, Long.MAX_VALUE);
    }

    /** Drops the rows after a step, and a last row that was cut short. Returns whether that step has a row. */
    static boolean rewind(Path file, long step) {
        Table earlier = read(file);
        rewrite(file, earlier, earlier.names(), step).close();
        return Arrays.stream(earlier.column("step")).anyMatch(found -> (long) found == step);
    }

    private static History rewrite(Path file, Table earlier, List<String> columns, long lastStep) {
        double[] missing = new double[earlier.rows()];
        Arrays.fill(missing, Double.NaN);
        List<double[]> data = columns.stream()
                .map(name -> earlier.names().contains(name) ? earlier.column(name) : missing)
                .toList();
        double[] steps = earlier.column("step");
        StringBuilder text = new StringBuilder(Csv.line(columns));
        IntStream.range(0, steps.length)
                .filter(row -> (long) steps[row] <= lastStep)
                .forEach(row -> text.append(line(
                        columns,
                        data.stream().mapToDouble(column -> column[row]).toArray())));
        AtomicFile.writeText(file, text.toString());
        return new History(file, columns);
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
        try {
            writer.write(line(columns, row));
            writer.flush();
        } catch (IOException e) {
            throw StorageException.writing(file, e);
        }
    }

    private static String line(List<String> columns, double[] row) {
        List<String> cells = new ArrayList<>();
        for (int i = 0; i < row.length; i++) {
            long whole = (long) row[i];
            boolean count = COUNTS.contains(columns.get(i)) && (double) whole == row[i];
            cells.add(count ? Long.toString(whole) : Decimal.shortest(row[i]));
        }
        return Csv.line(cells);
    }

    /** Waits until the rows are on disk. */
    public void force() {
        try {
            channel.force(false);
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
