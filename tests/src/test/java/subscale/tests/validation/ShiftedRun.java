package subscale.tests.validation;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.io.output.History;
import subscale.io.output.RunFolder;
import subscale.io.output.StatisticsFile;
import subscale.io.output.Table;

/**
 * Two views of a folder of runs, in which every mean of one run has moved up, or down, by its standard error. All
 * other files are links. A {@link Check} reads them like the runs themselves, and so needs no error formula.
 */
final class ShiftedRun implements AutoCloseable {
    private static final String ERROR = "_error";

    private final Path scratch;

    ShiftedRun(RunFolder run) {
        Path source = run.path().toAbsolutePath();
        try {
            scratch = Files.createTempDirectory("subscale-validate");
            for (int sign : new int[] {-1, 1}) {
                Path view = Files.createDirectory(scratch.resolve(Integer.toString(sign)));
                for (Path other : list(source.resolveSibling("."))) {
                    Path copy = view.resolve(other.getFileName());
                    if (source.endsWith(other.getFileName())) {
                        shift(source, copy, sign);
                    } else {
                        Files.createSymbolicLink(copy, other);
                    }
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Any run of that folder, in each view. */
    Stream<RunFolder> views(RunFolder run) {
        return Stream.of("-1", "1")
                .map(sign ->
                        RunFolder.at(scratch.resolve(sign).resolve(run.path().getFileName())));
    }

    private static void shift(Path from, Path to, int sign) throws IOException {
        String name = String.valueOf(from.getFileName());
        if (Files.isDirectory(from)) {
            Files.createDirectory(to);
            for (Path file : list(from)) {
                shift(file, to.resolve(file.getFileName()), sign);
            }
        } else if (name.endsWith(".csv") && History.columns(from).stream().anyMatch(column -> column.endsWith(ERROR))) {
            shifted(Table.readCsv(from), sign).writeCsv(to);
        } else if (name.equals("summary.json")) {
            Files.writeString(
                    to,
                    shifted(JsonParser.parseString(Files.readString(from)), JsonNull.INSTANCE, sign)
                            .toString());
        } else if (name.equals("statistics.h5")) {
            StatisticsFile file = StatisticsFile.read(from);
            Map<String, Table> tables = new HashMap<>(file.tables());
            tables.replaceAll((key, table) -> shifted(table, sign));
            Map<String, Double> scalars = new HashMap<>(file.scalars());
            scalars.replaceAll((key, mean) -> shifted(mean, file.scalars().getOrDefault(key + ERROR, 0.0), sign));
            new StatisticsFile(shifted(file.main(), sign), tables, scalars).write(to);
        } else {
            Files.createSymbolicLink(to, from);
        }
    }

    private static double shifted(double mean, double error, int sign) {
        return Double.isFinite(error) ? mean + sign * error : mean;
    }

    private static Table shifted(Table table, int sign) {
        return Table.of(
                table.names(),
                table.names().stream()
                        .map(name -> {
                            double[] means = table.column(name);
                            double[] errors = table.names().contains(name + ERROR)
                                    ? table.column(name + ERROR)
                                    : new double[means.length];
                            return IntStream.range(0, means.length)
                                    .mapToDouble(i -> shifted(means[i], errors[i], sign))
                                    .toArray();
                        })
                        .toArray(double[][]::new));
    }

    private static JsonElement shifted(JsonElement mean, JsonElement error, int sign) {
        if (mean instanceof JsonObject means) {
            var moved = new JsonObject();
            means.asMap()
                    .forEach((key, entry) -> moved.add(
                            key, shifted(entry, means.asMap().getOrDefault(key + ERROR, JsonNull.INSTANCE), sign)));
            return moved;
        }
        if (mean instanceof JsonArray means && error instanceof JsonArray errors && errors.size() == means.size()) {
            var moved = new JsonArray();
            IntStream.range(0, means.size()).forEach(i -> moved.add(shifted(means.get(i), errors.get(i), sign)));
            return moved;
        }
        return mean instanceof JsonPrimitive value && error instanceof JsonPrimitive step && step.isNumber()
                ? new JsonPrimitive(shifted(value.getAsDouble(), step.getAsDouble(), sign))
                : mean;
    }

    private static Iterable<Path> list(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.toList();
        }
    }

    /** The walk does not follow links. */
    @Override
    public void close() {
        try (Stream<Path> files = Files.walk(scratch)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
