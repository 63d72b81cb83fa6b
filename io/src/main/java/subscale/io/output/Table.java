package subscale.io.output;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import subscale.io.hdf5.AtomicFile;
import subscale.io.hdf5.JointFile;
import subscale.parallel.comm.Communicator;

/** Immutable named columns of doubles, in order and of equal length. */
public final class Table {
    private final List<String> names;
    private final double[][] columns;

    private Table(List<String> names, double[][] columns) {
        Csv.requireNames(names);
        if (names.isEmpty() || names.size() != columns.length) {
            throw new IllegalArgumentException(names.size() + " names for " + columns.length + " columns");
        }
        for (int i = 0; i < columns.length; i++) {
            if (columns[i].length != columns[0].length) {
                throw new IllegalArgumentException(
                        "The column " + names.get(i) + " has " + columns[i].length + " rows, not " + columns[0].length);
            }
        }
        this.names = List.copyOf(names);
        this.columns = columns;
    }

    /** A table of one column, to be extended by {@link #with}. */
    public static Table of(String name, double[] values) {
        return of(List.of(name), new double[][] {values});
    }

    public static Table of(List<String> names, double[][] columns) {
        return new Table(names, Arrays.stream(columns).map(double[]::clone).toArray(double[][]::new));
    }

    public static Table readCsv(Path file) {
        return Csv.read(file, name -> true, Integer.MAX_VALUE);
    }

    /** This table with one more column at the end. */
    public Table with(String name, double[] values) {
        List<String> moreNames = new ArrayList<>(names);
        moreNames.add(name);
        double[][] moreColumns = Arrays.copyOf(columns, columns.length + 1);
        moreColumns[columns.length] = values.clone();
        return new Table(moreNames, moreColumns);
    }

    public List<String> names() {
        return names;
    }

    public int rows() {
        return columns[0].length;
    }

    /** Returns a copy. */
    public double[] column(String name) {
        int index = names.indexOf(name);
        if (index < 0) {
            throw new IllegalArgumentException("There is no column " + name + " among " + names);
        }
        return columns[index].clone();
    }

    /** Replaces the file atomically. Called by one rank. */
    public void writeCsv(Path file) {
        AtomicFile.writeText(file, text(true));
    }

    /** Replaces the file atomically by the rows of all ranks, one rank after another. Collective. */
    void writeCsv(Communicator ranks, Path file) {
        JointFile.write(ranks, file, text(ranks.isRoot()).getBytes(StandardCharsets.UTF_8));
    }

    private String text(boolean withHeader) {
        var text = new StringBuilder(withHeader ? Csv.line(names) : "");
        for (int row = 0; row < rows(); row++) {
            List<String> cells = new ArrayList<>();
            for (double[] column : columns) {
                cells.add(Decimal.shortest(column[row]));
            }
            text.append(Csv.line(cells));
        }
        return text.toString();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Table table && names.equals(table.names) && Arrays.deepEquals(columns, table.columns);
    }

    @Override
    public int hashCode() {
        return 31 * names.hashCode() + Arrays.deepHashCode(columns);
    }

    @Override
    public String toString() {
        return rows() + " rows of " + names;
    }
}
