package subscale.report.results;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import subscale.io.BadInputException;
import subscale.io.hdf5.StorageException;
import subscale.io.output.History;
import subscale.io.output.RunFolder;
import subscale.io.output.StatisticsFile;
import subscale.io.output.Table;
import subscale.io.output.WallSample;
import subscale.io.text.TextFile;
import subscale.report.reference.References;

/**
 * What a run folder holds now. Any file may be missing, since the run may be young or may have been killed.
 *
 * @param data the tables of the statistics and the history
 * @param means the summary of the statistics
 * @param unreadable why files that exist were left out
 */
public record Run(
        RunFolder folder,
        Source data,
        Optional<StatisticsFile> statistics,
        References kept,
        Entries summary,
        Entries means,
        CaseText input,
        List<String> unreadable) {
    private static final int MOST_BYTES = 1 << 24;

    public static Run read(Path path, String label) {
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
        Entries summary = attempt(folder.summary(), Run::readJson, unreadable).orElse(Entries.NONE);
        // The command "statistics" renews only the summary in the folder of the statistics.
        Entries means = attempt(folder.statistics().summary(), Run::readJson, unreadable)
                .orElse(summary.under("statistics"));
        Map<String, Double> scalars = new HashMap<>(means.numbers());
        Entries walls = means.under("walls");
        for (String wall : walls.keys()) {
            // Under the names of the history's columns.
            walls.under(wall)
                    .numbers()
                    .forEach((name, mean) -> scalars.put(
                            name.replaceFirst("(_error|_rms)?$", "_" + Matcher.quoteReplacement(wall) + "$1"), mean));
        }
        statistics.ifPresent(file -> scalars.putAll(file.scalars()));
        return new Run(
                folder,
                new Source(label, tables, scalars),
                statistics,
                attempt(folder.reference(), file -> References.kept(folder), unreadable)
                        .orElse(References.NONE),
                summary,
                means,
                new CaseText(attempt(folder.caseFile(), file -> TextFile.read(file, MOST_BYTES), unreadable)
                        .orElse("")),
                unreadable);
    }

    /** The folder of the statistics. */
    public RunFolder averages() {
        return folder.statistics();
    }

    public boolean hasAverages() {
        return data.scalar("samples") > 0;
    }

    /** The name of the line, wall or spectrum that a table is of. */
    public static String nameOf(Path table) {
        return String.valueOf(table.getFileName()).replaceFirst("\\.csv$", "");
    }

    /** A table that may be missing. One that is damaged is listed as unreadable. */
    public Optional<Table> table(Path file) {
        return attempt(file, Table::readCsv, unreadable);
    }

    /** The table of a name, among some files. */
    public Optional<Table> table(List<Path> files, String name) {
        return named(files, name).flatMap(this::table);
    }

    /** The same for a wall of one of the run's folders, as a {@link WallSample}. */
    public Optional<Table> wall(RunFolder place, String name) {
        return named(place.wallFiles(), name).flatMap(file -> attempt(file, WallSample::read, unreadable));
    }

    private static Optional<Path> named(List<Path> files, String name) {
        return files.stream().filter(file -> nameOf(file).equals(name)).findFirst();
    }

    /** The file of a line: that of the statistics, if there is one. */
    public Path line(String name) {
        return Files.exists(averages().line(name)) ? averages().line(name) : folder.line(name);
    }

    /** The unit vector along the stream, in three components. */
    public double[] stream() {
        double[] stream = means.list("stream");
        return Arrays.copyOf(stream.length == 0 ? new double[] {1} : stream, 3);
    }

    /** The files of its lines, without any copies that the user keeps among them. */
    public List<Path> lineFiles() {
        return Stream.of(averages(), folder)
                .flatMap(place -> place.lineFiles().stream())
                .map(Run::nameOf)
                .distinct()
                .filter(name -> input.text().isEmpty() || input.text().contains("lines." + name + "]"))
                .map(this::line)
                .toList();
    }

    public String label() {
        return data.label();
    }

    /** An entry of the summary, or the empty string. */
    public String text(String key) {
        return summary.text(key);
    }

    /** An entry of the summary, or NaN. */
    public double number(String key) {
        return summary.number(key);
    }

    /** The numbers in an object of the summary. */
    public Map<String, Double> numbers(String key) {
        return summary.under(key).numbers();
    }

    /** A column of the history, or no values. */
    public double[] history(String column) {
        return data.column(Source.HISTORY, column).orElse(new double[0]);
    }

    /** The newest value in a column of the history, or NaN. */
    public double last(String column) {
        double[] values = history(column);
        return values.length == 0 ? Double.NaN : values[values.length - 1];
    }

    /** The largest size of a finite value in a column of the history, or 0. */
    public double largest(String column) {
        return Arrays.stream(history(column))
                .filter(Double::isFinite)
                .map(Math::abs)
                .max()
                .orElse(0);
    }

    public boolean isSteady() {
        return text("steady").equals("true");
    }

    /** Whether it has the statistics of a periodic box. */
    public boolean isBox() {
        return is("periodic_box") && data.scalars().containsKey("cutoff");
    }

    public boolean isScalarAlone() {
        return history("scalar_variance").length > 0 && history("scalar_dissipation").length == 0;
    }

    /** Whether it is a large-eddy simulation of a channel or a pipe. */
    public boolean isChannel() {
        return (is("channel") || is("pipe"))
                && List.of("", "incompressible").contains(text("model"))
                && (history("re_tau").length > 0 || data.scalars().containsKey("re_tau"));
    }

    /** A summary without a symmetry rules out none, and leaves it to the columns. */
    private boolean is(String kind) {
        return List.of("", kind).contains(summary.under("symmetry").text("kind"));
    }

    private static Entries readJson(Path file) {
        return Entries.parse(file, TextFile.read(file, MOST_BYTES));
    }

    private static <T> Optional<T> attempt(Path file, Function<Path, T> reader, List<String> unreadable) {
        try {
            return Files.exists(file) ? Optional.of(reader.apply(file)) : Optional.empty();
        } catch (StorageException | BadInputException e) {
            if (!unreadable.contains(e.getMessage())) {
                unreadable.add(String.valueOf(e.getMessage()));
            }
            return Optional.empty();
        }
    }
}
