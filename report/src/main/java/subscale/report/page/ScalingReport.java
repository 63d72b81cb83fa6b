package subscale.report.page;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.io.BadInputException;
import subscale.io.hdf5.AtomicFile;
import subscale.io.output.Housekeeping;
import subscale.io.output.RunFolder;
import subscale.io.output.Table;
import subscale.report.figure.Axis;
import subscale.report.figure.Chart;
import subscale.report.figure.Curve;
import subscale.report.figure.Label;
import subscale.report.figure.Style;
import subscale.report.results.Run;

/** The table and plots of a scaling study, from the summaries of its runs. */
public final class ScalingReport {
    /** A run's folder in the study is this and its number of ranks. */
    public static final String RUN = "ranks-";

    private record Shown(String column, String heading, String format, double factor) {}

    private static final List<Shown> SHOWN = List.of(
            new Shown("ranks", "Ranks", "%.0f", 1),
            new Shown("rank_elements", "Elements", "%.0f", 1),
            new Shown("seconds", "s/step", "%.4f", 1),
            new Shown("efficiency", "Efficiency", "%.0f %%", 100),
            new Shown("residual_seconds", "Residual", "%.4f", 1),
            new Shown("preconditioner_seconds", "Precond.", "%.4f", 1),
            new Shown("waiting_seconds", "Waiting", "%.4f", 1),
            new Shown("iterations", "Iterations", "%.1f", 1),
            new Shown("messages", "Messages", "%.0f", 1),
            new Shown("bytes", "MB sent", "%.2f", 1e-6),
            new Shown("rank_heap_bytes", "MB held", "%.0f", 1e-6),
            new Shown("time_imbalance", "Imbalance", "%.0f %%", 100));

    private static final String LEGEND =
            "Figures are per step. Elements, messages and bytes are those of the busiest rank. Efficiency is the "
                    + "elements per second and rank, over those of the first run.";
    private static final String SHARED =
            "* More ranks than cores: the times say nothing about scaling, but the counts hold.";

    private final Path folder;
    private final Table table;

    /** Reads the study's runs, and tells {@code messages} of any that has not finished. */
    public ScalingReport(Path folder, Consumer<String> messages) {
        this.folder = folder;
        List<Map<String, Double>> rows = new ArrayList<>();
        for (Path path : runs(folder)) {
            Optional<Run> run = Optional.of(path)
                    .filter(some -> Files.exists(RunFolder.at(some).summary()))
                    .map(some -> Run.read(some, ""))
                    .filter(some -> some.text("status").equals("finished")
                            && !some.numbers("cost").isEmpty());
            run.ifPresentOrElse(
                    finished -> rows.add(row(finished)),
                    () -> messages.accept(path + " has not finished, and is left out."));
        }
        if (rows.isEmpty()) {
            throw new BadInputException(folder + " holds no finished run of a scaling study.");
        }
        rows.sort(Comparator.comparingDouble(row -> entry(row, "ranks")));
        double first = rate(rows.get(0));
        rows.forEach(row -> row.put("efficiency", rate(row) / first));
        List<String> names = List.copyOf(rows.get(0).keySet());
        table = Table.of(
                names,
                names.stream()
                        .map(name -> rows.stream()
                                .mapToDouble(row -> entry(row, name))
                                .toArray())
                        .toArray(double[][]::new));
    }

    /** The folders of a study's runs. */
    public static List<Path> runs(Path folder) {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> all = Files.list(folder)) {
            return all.filter(path -> String.valueOf(path.getFileName()).matches(RUN + "\\d+"))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException("cannot list " + folder, e);
        }
    }

    /** Refuses a folder that holds anything which the report would replace, unless that is an earlier report. */
    public static void prepare(Path folder) {
        new Housekeeping(RunFolder.at(folder)).prepareForTables(List.of(csv(folder)), "ranks,");
    }

    private static Path csv(Path folder) {
        return folder.resolve("scaling.csv");
    }

    private static Map<String, Double> row(Run run) {
        Map<String, Double> row = new LinkedHashMap<>();
        row.put("ranks", run.number("ranks"));
        row.put("unknowns", run.number("unknowns"));
        row.put("efficiency", 1.0);
        row.put("setup_seconds", entry(run.numbers("timings"), "setup"));
        row.putAll(run.numbers("cost"));
        row.put("oversubscribed", entry(row, "ranks_per_core") > 1 ? 1.0 : 0.0);
        return row;
    }

    private static double entry(Map<String, Double> row, String name) {
        return row.getOrDefault(name, Double.NaN);
    }

    private static double rate(Map<String, Double> row) {
        return entry(row, "elements") / entry(row, "seconds") / entry(row, "ranks");
    }

    public void write(Consumer<String> messages) {
        prepare(folder);
        table.writeCsv(csv(folder));
        List<List<String>> cells = cells();
        boolean shared = Arrays.stream(table.column("oversubscribed")).anyMatch(mark -> mark > 0);
        List<String> notes = shared ? List.of(LEGEND, SHARED) : List.of(LEGEND);
        Page page = new Page();
        page.table(
                cells.stream().map(row -> row.stream().map(Html::of).toList()).toList());
        notes.forEach(note -> page.paragraph(Label.plain(note)));
        plot(page);
        boolean weak = Arrays.stream(table.column("elements")).distinct().count() > 1;
        page.endSection(weak ? "Weak scaling" : "Strong scaling");
        RunFolder target = RunFolder.at(folder);
        AtomicFile.writeText(target.report(), page.toHtml("Scaling study"));
        new Housekeeping(target).replaceFigures(page.figures(), messages);
        cells.forEach(row -> messages.accept(row.stream()
                .map(cell -> " ".repeat(Math.max(1, 11 - cell.length())) + cell)
                .collect(Collectors.joining())));
        notes.forEach(messages);
        messages.accept("Table      " + csv(folder) + "\nReport     " + target.report());
    }

    private List<List<String>> cells() {
        List<List<String>> rows = new ArrayList<>();
        rows.add(SHOWN.stream().map(Shown::heading).toList());
        IntStream.range(0, table.rows())
                .forEach(row -> rows.add(SHOWN.stream()
                        .map(shown -> String.format(
                                        Locale.ROOT, shown.format, shown.factor * table.column(shown.column)[row])
                                + (shown.column.equals("ranks") && table.column("oversubscribed")[row] > 0 ? "*" : ""))
                        .toList()));
        return rows;
    }

    private void plot(Page page) {
        double[] ranks = table.column("ranks");
        Axis across = Axis.log(Label.plain("Ranks"));
        double[] efficiency = table.column("efficiency");
        double[] marked = IntStream.range(0, ranks.length)
                .mapToDouble(i -> table.column("oversubscribed")[i] > 0 ? efficiency[i] : Double.NaN)
                .toArray();
        page.chart(
                "efficiency",
                Label.plain("Parallel efficiency."),
                new Chart(
                        across,
                        Axis.linear(Label.plain("Efficiency")).between(0, Double.NaN),
                        List.of(
                                Curve.of(Label.plain("Measured"), Style.line(0), ranks, efficiency),
                                Curve.of(Label.plain("More ranks than cores"), Style.symbols(1), ranks, marked))));
        page.chart(
                "phases",
                Label.plain("The time of a step by phase. Waiting is part of the other phases."),
                new Chart(
                        across,
                        Axis.log(Label.plain("Seconds per step")),
                        curves(table.names().stream()
                                .filter(name -> name.endsWith("seconds") && !name.equals("setup_seconds"))
                                .toList())));
        page.chart(
                "traffic",
                Label.plain("What the busiest rank sends in a step."),
                new Chart(
                        across,
                        Axis.log(Label.plain("Per step")),
                        curves(List.of("bytes", "messages", "collectives", "iterations"))));
        page.chart(
                "size",
                Label.plain("The size of the largest rank."),
                new Chart(
                        across,
                        Axis.log(Label.plain("Per rank")),
                        curves(List.of("rank_points", "rank_elements", "rank_heap_bytes"))));
    }

    private List<Curve> curves(List<String> columns) {
        return IntStream.range(0, columns.size())
                .mapToObj(k -> Curve.of(
                        Label.plain(columns.get(k)),
                        Style.line(k),
                        table.column("ranks"),
                        table.column(columns.get(k))))
                .toList();
    }
}
