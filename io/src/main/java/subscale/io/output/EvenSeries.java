package subscale.io.output;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import subscale.io.csv.CsvReader;

/** Columns of a {@link History} as means over equal intervals of time, which a spectrum needs when the step varies. */
public record EvenSeries(double interval, List<double[]> columns) {
    private static final int MOST_ROWS = 1 << 16;

    /** The numbers that are held at a time. A file with more is read again. */
    private static final int ROOM = 1 << 22;

    /**
     * Hands over each named group of columns between two times, if the file has them. A row stands for the step that
     * led
     * to it. Rows before a column was added are left out.
     */
    public static void read(
            Path file,
            Map<String, List<String>> groups,
            double from,
            double to,
            BiConsumer<String, EvenSeries> reader) {
        if (groups.isEmpty() || !Files.isRegularFile(file) || !(to > from)) {
            return;
        }
        Set<String> known = new HashSet<>(History.columns(file));
        List<String> names = groups.keySet().stream()
                .filter(name -> known.contains("time") && known.containsAll(groups.getOrDefault(name, List.of())))
                .toList();
        int rows = names.isEmpty() ? 0 : Math.min(MOST_ROWS, count(file, from, to));
        int width = groups.values().iterator().next().size();
        int each = Math.max(1, ROOM / Math.max(1, rows * width));
        for (int first = 0; rows > 0 && first < names.size(); first += each) {
            List<String> some = names.subList(first, Math.min(names.size(), first + each));
            double[][] means = means(
                    file,
                    some.stream()
                            .flatMap(name -> groups.getOrDefault(name, List.of()).stream())
                            .toList(),
                    from,
                    to,
                    rows);
            for (int g = 0; g < some.size(); g++) {
                List<double[]> columns = Arrays.asList(means).subList(g * width, (g + 1) * width);
                int start = IntStream.range(0, rows)
                                .filter(i -> columns.stream().anyMatch(column -> Double.isNaN(column[i])))
                                .max()
                                .orElse(-1)
                        + 1;
                reader.accept(
                        some.get(g),
                        new EvenSeries(
                                (to - from) / rows,
                                columns.stream()
                                        .map(column -> Arrays.copyOfRange(column, start, rows))
                                        .toList()));
            }
        }
    }

    private static int count(Path file, double from, double to) {
        int count = 0;
        try (CsvReader reader = CsvReader.open(file)) {
            int time = reader.names().indexOf("time");
            while (reader.next() && !reader.isUnfinished()) {
                double t = reader.number(reader.cells().get(time));
                count += t > from && t <= to ? 1 : 0;
            }
        }
        return count;
    }

    /** An interval that the rows do not cover is NaN. */
    private static double[][] means(Path file, List<String> names, double from, double to, int rows) {
        double[][] means = new double[names.size()][rows];
        double[] covered = new double[rows];
        try (CsvReader reader = CsvReader.open(file)) {
            int time = reader.names().indexOf("time");
            int[] places = names.stream().mapToInt(reader.names()::indexOf).toArray();
            double start = Double.NaN;
            while (reader.next() && !reader.isUnfinished()) {
                List<String> cells = reader.cells();
                double end = (reader.number(cells.get(time)) - from) / (to - from) * rows;
                for (int i = (int) Math.max(0, start); !Double.isNaN(start) && i < Math.min(rows, end); i++) {
                    double share = Math.min(end, i + 1) - Math.max(start, i);
                    for (int c = 0; share > 1e-6 && c < places.length; c++) {
                        means[c][i] += share * reader.number(cells.get(places[c]));
                    }
                    covered[i] += share > 1e-6 ? share : 0;
                }
                start = end;
            }
        }
        Arrays.stream(means).forEach(column -> Arrays.setAll(column, i -> column[i] / covered[i]));
        return means;
    }
}
