package subscale.io.output;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.io.csv.CsvReader;
import subscale.io.hdf5.StorageException;

/** Our CSV files: a line of names that need no quoting, then lines of numbers. */
final class Csv {
    /** Also valid in HDF5, and never taken for a formula by a spreadsheet. */
    private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}_][^,\"/\\p{Cntrl}]*");

    private Csv() {}

    static void requireNames(List<String> names) {
        var seen = new HashSet<String>();
        for (String name : names) {
            if (!NAME.matcher(name).matches()) {
                throw new IllegalArgumentException("\"" + name + "\" cannot name a column: start with a letter,"
                        + " a digit or _, and use no comma, quote or slash");
            }
            if (!seen.add(name)) {
                throw new IllegalArgumentException("The column " + name + " appears twice");
            }
        }
    }

    static String line(List<String> cells) {
        return String.join(",", cells) + "\n";
    }

    /** Whether a file is a table whose header, as we would write it, starts so. */
    static boolean startsWith(Path file, String header) {
        return header(file).startsWith(header);
    }

    /** The header as we would write it; empty if the file is no table. */
    static String header(Path file) {
        if (!Files.isRegularFile(file)) {
            return "";
        }
        try (CsvReader reader = CsvReader.open(file)) {
            return line(reader.names());
        } catch (StorageException e) {
            return "";
        }
    }

    /** Reads the finished rows of some columns. More than {@code mostRows} are cut down to an {@link Envelope}. */
    static Table read(Path file, Predicate<String> wanted, int mostRows) {
        return read(file, wanted, (width, rows) -> {
            Envelope kept = new Envelope(width, mostRows);
            rows.forEach(kept::add);
            return kept.columns();
        });
    }

    /** Reads the last finished rows of some columns. */
    static Table tail(Path file, Predicate<String> wanted, int mostRows) {
        return read(file, wanted, (width, rows) -> {
            Deque<double[]> kept = new ArrayDeque<>();
            rows.forEach(row -> {
                kept.addLast(row);
                if (kept.size() > mostRows) {
                    kept.removeFirst();
                }
            });
            return IntStream.range(0, width)
                    .mapToObj(c -> kept.stream().mapToDouble(row -> row[c]).toArray())
                    .toArray(double[][]::new);
        });
    }

    private static Table read(
            Path file, Predicate<String> wanted, BiFunction<Integer, Stream<double[]>, double[][]> toColumns) {
        try (CsvReader reader = CsvReader.open(file)) {
            List<String> names = reader.names();
            int[] chosen = IntStream.range(0, names.size())
                    .filter(i -> wanted.test(names.get(i)))
                    .toArray();
            Stream<double[]> rows = Stream.generate(() -> reader)
                    .takeWhile(at -> at.next() && !at.isUnfinished())
                    .map(CsvReader::cells)
                    .map(cells -> {
                        double[] row = new double[chosen.length];
                        Arrays.setAll(row, c -> reader.number(cells.get(chosen[c])));
                        return row;
                    });
            return Table.of(IntStream.of(chosen).mapToObj(names::get).toList(), toColumns.apply(chosen.length, rows));
        } catch (IllegalArgumentException e) {
            throw StorageException.reading(file, e);
        }
    }
}
