package subscale.report.page;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.io.casefile.schema.TomlText;
import subscale.io.hdf5.AtomicFile;
import subscale.io.output.Housekeeping;
import subscale.io.output.RunFolder;
import subscale.io.output.StudyFile;
import subscale.report.figure.Axis;
import subscale.report.figure.Chart;
import subscale.report.figure.Curve;
import subscale.report.figure.Label;
import subscale.report.figure.Numbers;
import subscale.report.figure.Style;
import subscale.report.reference.References;
import subscale.report.results.Entries;
import subscale.report.results.QuantitySeries;
import subscale.report.results.RefinedRuns;
import subscale.report.results.Run;
import subscale.report.results.Source;
import subscale.report.results.Subject;
import subscale.report.results.Trend;

/** The table and the page of a study: a comparison of its finished runs that opens with their results. */
public final class StudyReport {
    private static final String HEADER = "run,value,status,";
    private static final int MOST_PLOTS = 8;

    /** What a refinement changes, besides the counts and heights in the tables of the builders. */
    private static final Pattern REFINED = Pattern.compile(
            "constants\\..*|title|mesh\\.(elements|refine|first_height)|time\\.(step|courant|max_step|steps)");

    private static final Pattern COUNTS = Pattern.compile("elements = (\\d+|\\[[\\d, ]+])|finest = [\\d.e+-]+");

    private final Path folder;
    private final StudyFile study;

    /** The finished runs, by the names of their folders. */
    private final Map<String, Run> finished = new LinkedHashMap<>();

    private final OrderTable table;

    private StudyReport(Path folder) {
        this.folder = folder;
        study = StudyFile.read(folder);
        List<StudyFile.Member> done = study.runs().stream()
                .filter(member -> member.status().equals(StudyFile.FINISHED))
                .toList();
        done.forEach(member -> finished.put(member.folder(), read(member)));
        table = OrderTable.of(RefinedRuns.of(List.copyOf(finished.values()), otherChange(done)));
    }

    /** Refuses a folder that holds anything which the report would replace, unless that is an earlier report. */
    public static void prepare(Path folder) {
        new Housekeeping(RunFolder.at(folder)).prepareForTables(List.of(csv(folder)), HEADER);
    }

    public static void write(Path folder, Consumer<String> messages) {
        var report = new StudyReport(folder);
        AtomicFile.writeText(csv(folder), report.csvText());
        messages.accept("");
        print(report.runCells(), messages);
        if (!report.finished.isEmpty()) {
            print(report.table.cells(), messages);
            report.table.notes().forEach(note -> messages.accept(plain(note)));
        }
        messages.accept("Table      " + csv(folder));
        Report.write(
                new Subject(report.table.refined().runs(), References.NONE),
                report.title(),
                List.of(new Chapter("Study", (page, subject) -> report.addTo(page))),
                folder,
                messages);
    }

    private String title() {
        String flow = finished.values().stream()
                .map(run -> run.text("title"))
                .findFirst()
                .orElse("");
        return (flow.isBlank() ? "Study" : flow) + ", by " + study.varied();
    }

    private static Path csv(Path folder) {
        return folder.resolve("study.csv");
    }

    private Run read(StudyFile.Member member) {
        return Run.read(folder.resolve(member.folder()), member.folder());
    }

    /** The case files may be alike in their text, and yet differ through a constant. */
    private static Optional<String> otherChange(List<StudyFile.Member> runs) {
        Function<String, String> uncounted = value -> COUNTS.matcher(value).replaceAll("");
        return runs.stream()
                .flatMap(run -> run.differences(runs.get(0).settings()))
                .filter(key -> !REFINED.matcher(key).matches())
                .filter(key -> runs.stream()
                                .map(run -> uncounted.apply(run.settings().getOrDefault(key, "")))
                                .distinct()
                                .count()
                        > 1)
                .findFirst();
    }

    private String cause(StudyFile.Member member) {
        Path path = folder.resolve(member.folder());
        return member.status().equals(StudyFile.FAILED)
                        && Files.exists(RunFolder.at(path).summary())
                ? read(member).text("error").lines().findFirst().orElse("")
                : "";
    }

    /** Unknowns, steps and seconds. */
    private DoubleStream cost(StudyFile.Member member) {
        Entries summary = Optional.ofNullable(finished.get(member.folder()))
                .map(Run::summary)
                .orElse(Entries.NONE);
        return DoubleStream.of(
                summary.number("unknowns"),
                summary.number("steps"),
                summary.under("timings").number("total"));
    }

    private List<List<Label>> runCells() {
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("Run", study.varied(), "Unknowns", "Steps", "Seconds", "Status"));
        for (StudyFile.Member member : study.runs()) {
            List<String> row = new ArrayList<>(List.of(member.folder(), member.value()));
            cost(member).mapToObj(Numbers::count).forEach(row::add);
            String cause = cause(member);
            row.add(member.status() + (cause.isEmpty() ? "" : ": " + cause));
            rows.add(row);
        }
        return rows.stream().map(row -> row.stream().map(Label::plain).toList()).toList();
    }

    /** A row per run. An order stands in the row of the finest run that it is from. */
    private String csvText() {
        var text = new StringBuilder();
        for (StudyFile.Member member : study.runs()) {
            Map<String, String> row = csvRow(member);
            if (text.isEmpty()) {
                text.append(csvLine(row.keySet().stream()));
            }
            text.append(csvLine(row.values().stream()));
        }
        return text.toString();
    }

    private Map<String, String> csvRow(StudyFile.Member member) {
        RefinedRuns refined = table.refined();
        int run = refined.runs().stream().map(Run::label).toList().indexOf(member.folder());
        Function<List<Double>, String> own = values -> run < 0 ? "" : cell(values.get(run));
        double[] cost = cost(member).toArray();
        Map<String, String> row = new LinkedHashMap<>();
        row.put("run", member.folder());
        row.put("value", member.value());
        row.put("status", member.status());
        row.put("unknowns", cell(cost[0]));
        row.put("steps", cell(cost[1]));
        row.put("seconds", cell(cost[2]));
        if (refined.hasSizes()) {
            row.put("size", own.apply(refined.sizes()));
        }
        for (QuantitySeries series : table.series()) {
            String name = series.column();
            row.put(name, own.apply(series.values()));
            boolean averaged = series.errors().stream().anyMatch(error -> error > 0);
            if (averaged) {
                row.put(name + Source.ERROR, own.apply(series.errors()));
            }
            if (refined.hasSizes()) {
                Optional<Trend> trend = refined.trendAt(run, series);
                Function<Function<Trend, Double>, String> number =
                        part -> cell(trend.map(part).orElse(Double.NaN));
                row.put(name + "_trend", trend.map(some -> some.kind().words()).orElse(""));
                row.put(name + "_order", number.apply(Trend::order));
                if (!series.isError()) {
                    row.put(name + "_extrapolated", number.apply(Trend::limit));
                    row.put(name + "_gci", number.apply(Trend::gci));
                }
                if (averaged) {
                    row.put(name + "_order" + Source.ERROR, number.apply(Trend::orderError));
                    row.put(name + "_extrapolated" + Source.ERROR, number.apply(Trend::limitError));
                }
            }
        }
        return row;
    }

    private static String cell(double value) {
        return Double.isFinite(value) ? TomlText.number(value) : "";
    }

    private static String csvLine(Stream<String> cells) {
        return cells.map(cell -> cell.matches("[^,\"\\n]*") ? cell : '"' + cell.replace("\"", "\"\"") + '"')
                .collect(Collectors.joining(",", "", "\n"));
    }

    private static void print(List<List<Label>> cells, Consumer<String> messages) {
        List<List<String>> rows = cells.stream()
                .map(row -> row.stream().map(StudyReport::plain).toList())
                .toList();
        int[] widths = IntStream.range(0, rows.get(0).size())
                .map(c ->
                        rows.stream().mapToInt(row -> row.get(c).length()).max().orElseThrow())
                .toArray();
        rows.forEach(row -> messages.accept(IntStream.range(0, widths.length)
                .mapToObj(c -> row.get(c) + " ".repeat(widths[c] - row.get(c).length()))
                .collect(Collectors.joining("  "))
                .stripTrailing()));
        messages.accept("");
    }

    /** For a terminal, from which numbers are copied. */
    private static String plain(Label label) {
        return label.text().replace(" × 10", "e").replace('−', '-').replaceAll("[\u00a0\u202f]", " ");
    }

    private void addTo(Page page) {
        page.table(runCells().stream()
                .map(row -> row.stream().map(Html::of).toList())
                .toList());
        if (finished.isEmpty()) {
            return;
        }
        table.addTo(page);
        RefinedRuns refined = table.refined();
        double[] x = refined.hasSizes()
                ? array(refined.sizes())
                : study.runs().stream()
                        .filter(member -> finished.containsKey(member.folder()))
                        .mapToDouble(StudyFile.Member::number)
                        .toArray();
        if (x.length < 2 || Arrays.stream(x).anyMatch(Double::isNaN)) {
            return;
        }
        Label abscissa = refined.hasSizes() ? table.size() : Label.plain(study.varied());
        table.series().stream().limit(MOST_PLOTS).forEach(series -> plot(page, series, abscissa, x));
    }

    private void plot(Page page, QuantitySeries series, Label abscissa, double[] x) {
        double[] y = array(series.values());
        int last = x.length - 1;
        List<Curve> curves = new ArrayList<>(List.of(
                Curve.of(Label.plain(""), Style.line(0), x, y)
                        .withBand(series.errors().stream()
                                .mapToDouble(error -> error > 0 ? Numbers.INTERVAL * error : Double.NaN)
                                .toArray()),
                Curve.of(Label.plain("Runs"), Style.symbols(0), x, y)));
        table.refined()
                .trendAt(last, series)
                .filter(trend -> trend.kind() == Trend.Kind.CONVERGES)
                .ifPresent(trend -> {
                    double limit = series.isError() ? 0 : trend.limit();
                    double from = series.isError() ? x[last] : 0;
                    double[] h = IntStream.rangeClosed(0, 50)
                            .mapToDouble(i -> from + (x[0] - from) * i / 50)
                            .toArray();
                    double[] law = Arrays.stream(h)
                            .map(size -> limit + (y[last] - limit) * Math.pow(size / x[last], trend.order()))
                            .toArray();
                    curves.add(Curve.of(Label.of("Order " + OrderTable.order(trend)), Style.GUIDE, h, law));
                    if (!series.isError()) {
                        curves.add(Curve.of(
                                Label.plain("Extrapolated"), Style.mark(1), new double[1], new double[] {limit}));
                    }
                });
        boolean sizes = table.refined().hasSizes();
        boolean logarithmic = sizes ? series.isError() : x[0] > 0 && x[last] > 30 * x[0];
        Label name = OrderTable.name(series);
        page.chart(
                "study-" + series.column(),
                name.then(Label.plain(" in each run.")),
                new Chart(
                        logarithmic
                                ? Axis.log(abscissa)
                                : Axis.linear(abscissa).between(sizes ? 0 : Double.NaN, Double.NaN),
                        series.isError() ? Axis.log(name) : Axis.linear(name),
                        curves));
    }

    private static double[] array(List<Double> values) {
        return values.stream().mapToDouble(Double::doubleValue).toArray();
    }
}
