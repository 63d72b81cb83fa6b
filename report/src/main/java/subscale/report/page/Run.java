package subscale.report.page;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import subscale.io.BadInputException;
import subscale.io.hdf5.StorageException;
import subscale.io.output.History;
import subscale.io.output.RunFolder;
import subscale.io.output.StatisticsFile;
import subscale.io.output.Table;
import subscale.io.text.TextFile;
import subscale.report.reference.References;

/**
 * What a run folder holds now. Any file may be missing, since the run may be young or may have been killed.
 *
 * @param data the tables of the statistics and the history
 * @param unreadable why files that exist were left out
 */
record Run(
        RunFolder folder,
        Source data,
        Optional<StatisticsFile> statistics,
        References kept,
        JsonObject summary,
        String caseText,
        List<String> unreadable) {
    private static final int MOST_BYTES = 1 << 24;

    static Run read(Path path, String label) {
        RunFolder folder = RunFolder.at(path);
        if (!Files.exists(folder.history()) && !Files.exists(folder.summary())) {
            throw new BadInputException(path
                    + (Files.exists(path)
                            ? " is not the folder of a run: it has no history.csv or summary.json."
                            : " does not exist. Give the folder of a run, such as runs/channel-quick."));
        }
        List<String> unreadable = new ArrayList<>();
        Optional<StatisticsFile> statistics = attempt(folder.statisticsHdf5(), StatisticsFile::read, unreadable);
        Map<String, Table> tables = new HashMap<>();
        statistics.ifPresent(file -> {
            tables.putAll(file.tables());
            tables.put(Source.PROFILES, file.main());
        });
        attempt(folder.history(), file -> History.outline(file, name -> true), unreadable)
                .ifPresent(table -> tables.put(Source.HISTORY, table));
        return new Run(
                folder,
                new Source(
                        label, tables, statistics.map(StatisticsFile::scalars).orElse(Map.of())),
                statistics,
                attempt(folder.reference(), file -> References.kept(folder), unreadable)
                        .orElse(References.NONE),
                attempt(folder.summary(), Run::readJson, unreadable).orElseGet(JsonObject::new),
                attempt(folder.caseFile(), file -> TextFile.read(file, MOST_BYTES), unreadable)
                        .orElse(""),
                unreadable);
    }

    /** The files of its lines, without any copies that the user keeps among them. */
    List<Path> lineFiles() {
        return folder.lineFiles().stream()
                .filter(file -> caseText.isEmpty()
                        || caseText.contains(
                                "lines." + String.valueOf(file.getFileName()).replaceFirst("\\.csv$", "]")))
                .toList();
    }

    String label() {
        return data.label();
    }

    /** An entry of the summary, or the empty string. */
    String text(String key) {
        JsonElement entry = summary.get(key);
        return entry != null && entry.isJsonPrimitive() ? entry.getAsString() : "";
    }

    /** An entry of the summary, or NaN. */
    double number(String key) {
        return numbersOf(summary).getOrDefault(key, Double.NaN);
    }

    /** The numbers in an object of the summary. */
    Map<String, Double> numbers(String key) {
        return summary.get(key) instanceof JsonObject object ? numbersOf(object) : Map.of();
    }

    /** A column of the history, or no values. */
    double[] history(String column) {
        return data.column(Source.HISTORY, column).orElse(new double[0]);
    }

    /** The newest value in a column of the history, or NaN. */
    double last(String column) {
        double[] values = history(column);
        return values.length == 0 ? Double.NaN : values[values.length - 1];
    }

    /** The largest size of a finite value in a column of the history, or 0. */
    double largest(String column) {
        return Arrays.stream(history(column))
                .filter(Double::isFinite)
                .map(Math::abs)
                .max()
                .orElse(0);
    }

    boolean isSteady() {
        return text("steady").equals("true");
    }

    /** Whether it has the statistics of a periodic box. */
    boolean isBox() {
        return is("periodic_box") && data.scalars().containsKey("cutoff");
    }

    boolean isScalarAlone() {
        return history("scalar_variance").length > 0 && history("scalar_dissipation").length == 0;
    }

    /** Whether it is a large-eddy simulation of a channel or a pipe. */
    boolean isChannel() {
        return (is("channel") || is("pipe"))
                && List.of("", "incompressible").contains(text("model"))
                && (history("re_tau").length > 0 || data.scalars().containsKey("re_tau"));
    }

    /** A summary without a symmetry rules out none, and leaves it to the columns. */
    private boolean is(String kind) {
        return !(summary.get("symmetry") instanceof JsonObject symmetry)
                || new JsonPrimitive(kind).equals(symmetry.get("kind"));
    }

    private static Map<String, Double> numbersOf(JsonObject object) {
        Map<String, Double> numbers = new LinkedHashMap<>();
        object.asMap().forEach((key, value) -> {
            if (value.isJsonPrimitive() && value.getAsJsonPrimitive().isNumber()) {
                numbers.put(key, value.getAsDouble());
            }
        });
        return numbers;
    }

    private static JsonObject readJson(Path file) {
        try {
            return JsonParser.parseString(TextFile.read(file, MOST_BYTES)).getAsJsonObject();
        } catch (JsonParseException | IllegalStateException e) {
            throw StorageException.reading(file, "it is not a JSON object");
        }
    }

    private static <T> Optional<T> attempt(Path file, Function<Path, T> reader, List<String> unreadable) {
        try {
            return Files.exists(file) ? Optional.of(reader.apply(file)) : Optional.empty();
        } catch (StorageException | BadInputException e) {
            unreadable.add(String.valueOf(e.getMessage()));
            return Optional.empty();
        }
    }
}
