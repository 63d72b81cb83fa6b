package subscale.report.reference;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.io.BadInputException;
import subscale.io.output.Table;

/** Files of one source whose names begin alike, such as one for each station or for each quantity. */
public final class FileSeries {
    static final String EXTENSION = "\\.(csv|tsv|txt|dat)";

    private static final String STATION = "station_";
    private static final Pattern AT_STATION = Pattern.compile("(?i)(.+)[_-]([xyz])=?(-?\\d+(\\.\\d+)?)");
    private static final Pattern REYNOLDS = Pattern.compile("(?i)(?<![a-z])re[_=]?\\d+");
    private static final List<String> ABSCISSAS = List.of("y_plus", "k", "time", "distance", "angle", "x", "y", "z");

    private FileSeries() {}

    /** The position that a name such as {@code dns_x0.5} gives, unless the file has that column. */
    static Map<String, Double> station(String label, Map<String, Table> tables) {
        Matcher name = AT_STATION.matcher(label);
        Table line = tables.get(ReferenceData.LINE);
        String axis = name.matches() ? name.group(2).toLowerCase(Locale.ROOT) : "";
        return line == null || axis.isEmpty() || line.names().contains(axis)
                ? Map.of()
                : Map.of(STATION + axis, Double.valueOf(name.group(3)));
    }

    /** The tables of a set, with the position from its name as a column of its line. */
    public static Map<String, Table> placed(ReferenceData data) {
        Map<String, Table> tables = new HashMap<>(data.tables());
        data.scalars().forEach((name, position) -> {
            if (name.startsWith(STATION)) {
                tables.computeIfPresent(
                        ReferenceData.LINE,
                        (kind, line) -> line.with(
                                name.substring(STATION.length()),
                                DoubleStream.generate(() -> position)
                                        .limit(line.rows())
                                        .toArray()));
            }
        });
        return tables;
    }

    /** The label that the files of all stations share. */
    public static String source(String label) {
        return AT_STATION.matcher(label).matches() ? AT_STATION.matcher(label).replaceFirst("$1") : label;
    }

    /** The tables whose names go on from a stem with {@code _} or {@code -}. */
    static List<Path> files(Path stem) {
        String pattern = Pattern.quote(String.valueOf(stem.getFileName())) + "[_-].*(?i)" + EXTENSION;
        Path folder = stem.resolveSibling(".");
        if (Files.exists(stem) || !Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> all = Files.list(folder)) {
            return all.filter(file -> String.valueOf(file.getFileName()).matches(pattern))
                    .map(Path::normalize)
                    .sorted()
                    .toList();
        } catch (IOException | UncheckedIOException e) {
            throw new BadInputException(stem + ": cannot read the folder: " + e.getMessage(), e);
        }
    }

    /** The tables as one set, then any published figures. A file that cannot be used is named and left out. */
    static List<ReferenceData> read(Path stem, List<Path> files, ReferenceColumns columns) {
        requireOneFlow(stem, files);
        Set<String> notes = new LinkedHashSet<>();
        var reader = new ReferenceCsv(new ReferenceColumns(columns.fields(), note -> notes.add(note)));
        List<ReferenceData> sets = new ArrayList<>();
        Map<String, List<Table>> parts = new HashMap<>();
        for (Path file : files) {
            try {
                for (ReferenceData data : reader.read(file)) {
                    placed(data).forEach((kind, table) -> parts.computeIfAbsent(kind, key -> new ArrayList<>())
                            .add(table));
                    if (data.tables().isEmpty()) {
                        sets.add(data);
                    }
                }
            } catch (BadInputException unusable) {
                notes.add(unusable.getMessage() + " The file is left out.");
            }
        }
        if (!parts.isEmpty()) {
            Map<String, Table> tables = new HashMap<>();
            parts.forEach((kind, some) -> tables.put(kind, stacked(some)));
            sets.add(0, new ReferenceData(String.valueOf(stem.getFileName()), tables, ChannelFigures.of(tables)));
        }
        if (sets.isEmpty()) {
            throw new BadInputException(String.join("\n", notes));
        }
        // The files of a series repeat each other's columns, and so each other's notes.
        Set<String> said = new HashSet<>();
        notes.stream()
                .filter(note -> said.add(note.substring(note.indexOf(": ") + 1)))
                .forEach(columns.notes());
        return sets;
    }

    private static void requireOneFlow(Path stem, List<Path> files) {
        List<String> numbers = files.stream()
                .flatMap(file ->
                        REYNOLDS.matcher(String.valueOf(file.getFileName())).results())
                .map(MatchResult::group)
                .distinct()
                .toList();
        if (numbers.size() > 1) {
            throw new BadInputException(stem + ": the files that begin so are of several Reynolds numbers ("
                    + String.join(", ", numbers) + "). Give more of the name.");
        }
    }

    /** All rows in the order of their abscissa, with NaN where a table lacks a column. */
    private static Table stacked(List<Table> tables) {
        List<String> names = tables.stream()
                .flatMap(table -> table.names().stream())
                .distinct()
                .toList();
        double[][] columns = names.stream()
                .map(name -> tables.stream()
                        .flatMapToDouble(table -> table.names().contains(name)
                                ? Arrays.stream(table.column(name))
                                : DoubleStream.generate(() -> Double.NaN).limit(table.rows()))
                        .toArray())
                .toArray(double[][]::new);
        double[] abscissa = columns[
                names.indexOf(
                        ABSCISSAS.stream().filter(names::contains).findFirst().orElseThrow())];
        List<Integer> order = IntStream.range(0, abscissa.length)
                .boxed()
                .sorted(Comparator.comparingDouble(row -> abscissa[row]))
                .toList();
        return Table.of(
                names,
                Stream.of(columns)
                        .map(column ->
                                order.stream().mapToDouble(row -> column[row]).toArray())
                        .toArray(double[][]::new));
    }
}
