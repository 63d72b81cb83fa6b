package subscale.report.reference;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import subscale.io.BadInputException;
import subscale.io.output.Table;

/** Gathers the rows of numbers of a text file, and words what is wrong with them. */
final class Rows {
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+[.,]?\\d*|[.,]\\d+)([eEdD][-+]?\\d+)?");
    private static final Pattern MISSING = Pattern.compile("(?i)|-|nan|#?n/?a|null|none");

    private final Path file;
    private final List<double[]> rows = new ArrayList<>();
    private String withPoint = "";
    private String withComma = "";

    Rows(Path file) {
        this.file = file;
    }

    /** Adds the chosen cells of a line, counted from 1, which must have as many cells as the header. */
    void add(int line, List<String> cells, int width, List<Integer> chosen) {
        requireWidth(line, cells, width);
        rows.add(chosen.stream().mapToDouble(i -> number(line, cells.get(i))).toArray());
    }

    /** The cells of a header, without the empty ones at its end. */
    static int width(List<String> names) {
        int width = names.size();
        while (names.get(width - 1).isEmpty()) {
            width--;
        }
        return width;
    }

    void requireWidth(int line, List<String> cells, int width) {
        if (cells.size() < width || cells.stream().skip(width).anyMatch(cell -> !cell.isEmpty())) {
            throw refusal(line, "this line has " + cells.size() + " cells, and the header has " + width);
        }
    }

    double number(int line, String cell) {
        if (MISSING.matcher(cell).matches()) {
            return Double.NaN;
        }
        String text = cell.replace('−', '-');
        double value = NUMBER.matcher(text).matches()
                ? Double.parseDouble(text.replace(',', '.').replaceAll("[dD]", "e"))
                : Double.NaN;
        if (!Double.isFinite(value)) {
            throw refusal(line, "\"" + cell + "\" is not a number. Give plain numbers, without units or grouping.");
        }
        withPoint = text.contains(".") ? cell : withPoint;
        withComma = text.contains(",") ? cell : withComma;
        if (!withPoint.isEmpty() && !withComma.isEmpty()) {
            throw refusal(
                    line,
                    "the file has both \"" + withPoint + "\" and \"" + withComma
                            + "\". Use one decimal mark, and no thousands separator.");
        }
        return value;
    }

    BadInputException refusal(int line, String message) {
        return new BadInputException(file + ":" + line + ": " + message);
    }

    /** The rows that have a value in one column, sorted by it. */
    Table table(List<String> names, int abscissa) {
        List<double[]> sorted = rows.stream()
                .filter(row -> !Double.isNaN(row[abscissa]))
                .sorted(Comparator.comparingDouble(row -> row[abscissa]))
                .toList();
        if (sorted.isEmpty()) {
            throw new BadInputException(file + ": there are no rows of numbers under the header");
        }
        double[][] columns = new double[names.size()][sorted.size()];
        for (int row = 0; row < sorted.size(); row++) {
            for (int c = 0; c < columns.length; c++) {
                columns[c][row] = sorted.get(row)[c];
            }
        }
        return Table.of(names, columns);
    }
}
