package subscale.io.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.regex.Pattern;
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

    static boolean startsWith(Path file, String header) {
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(header.length()), UTF_8).equals(header);
        } catch (IOException e) {
            return false;
        }
    }

    /** Text after the last line break is left out: a running or killed job may have written only part of a number. */
    static Table read(Path file) {
        List<String> lines;
        try {
            String text = new String(Files.readAllBytes(file), UTF_8);
            lines = text.substring(0, text.lastIndexOf('\n') + 1).lines().toList();
        } catch (IOException e) {
            throw StorageException.reading(file, e);
        }
        if (lines.isEmpty()) {
            throw StorageException.reading(file, "it has no header line");
        }
        String[] names = lines.get(0).split(",", -1);
        double[][] columns = new double[names.length][lines.size() - 1];
        for (int row = 0; row < lines.size() - 1; row++) {
            String[] cells = lines.get(row + 1).split(",", -1);
            if (cells.length != names.length) {
                throw StorageException.reading(
                        file, "line " + (row + 2) + " has " + cells.length + " cells, not " + names.length);
            }
            for (int i = 0; i < names.length; i++) {
                columns[i][row] = number(file, row + 2, cells[i]);
            }
        }
        try {
            return Table.of(List.of(names), columns);
        } catch (IllegalArgumentException e) {
            throw StorageException.reading(file, e);
        }
    }

    private static double number(Path file, int line, String cell) {
        try {
            return Double.parseDouble(cell);
        } catch (NumberFormatException e) {
            throw StorageException.reading(file, "\"" + cell + "\" on line " + line + " is not a number");
        }
    }
}
