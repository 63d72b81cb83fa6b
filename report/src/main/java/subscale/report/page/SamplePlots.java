package subscale.report.page;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import subscale.io.output.History;
import subscale.io.output.Table;
import subscale.report.figure.Axis;
import subscale.report.figure.Label;
import subscale.report.page.Overlay.Column;
import subscale.report.picture.MeanProfile;
import subscale.report.reference.OnLine;
import subscale.report.results.SampledLine;
import subscale.report.results.Source;
import subscale.report.results.Subject;

/** The plots of probes and lines. */
final class SamplePlots {
    private static final String TABLE = SampledLine.TABLE;
    private static final String TIME = "time";
    private static final int PROBES_PER_FIGURE = 5;
    private static final int MOST_STATIONS_IN_FULL = 4;

    /** More curves than this would make a page that no one reads, and that no browser opens. */
    private static final int MOST_PROBE_COLUMNS = 120;

    /** Columns of a line that share a figure; {@code %s} stands for a column's letters. */
    private record Group(String name, String caption, String axis, String suffix, String symbol, String letters) {
        List<Column> columns() {
            return List.of(letters.split(" ")).stream()
                    .map(field -> Column.of(field + suffix, symbol.replace("%s", field)))
                    .toList();
        }
    }

    private static final List<Group> LAST = List.of(
            new Group("velocity", "Last velocity", "Velocity", "", "*%s*", "u v w"),
            new Group("pressure", "Last pressure", "*p*", "", "*%s*", "p"),
            new Group("scalar", "Last scalar", "*φ*", "", "*φ*", "scalar"));
    private static final List<Group> AVERAGED = List.of(
            new Group("velocity", "Mean velocity", "Mean velocity", "_mean", "Mean *%s*", "u v w"),
            new Group("pressure", "Mean pressure", "Mean *p*", "_mean", "Mean *%s*", "p"),
            new Group("rms", "Velocity fluctuations", "Velocity rms", "_rms", "*%s*_{rms}", "u v w"),
            new Group("stress", "Reynolds shear stress", "Covariance", "", "*%s*", "uv uw vw"),
            new Group("scalar", "Mean scalar", "Mean *φ*", "_mean", "Mean *φ*", "scalar"),
            new Group("scalar-rms", "Scalar fluctuations", "*φ*_{rms}", "_rms", "*φ*_{rms}", "scalar"),
            new Group("scalar-flux", "Turbulent flux of the scalar", "Covariance", "_scalar", "⟨*%s*′*φ*′⟩", "u v w"));

    private SamplePlots() {}

    static void probes(Page page, Subject subject) {
        Set<String> compared = subject.references().stream()
                .flatMap(source -> Stream.ofNullable(source.tables().get(Source.HISTORY)))
                .flatMap(table -> table.names().stream())
                .collect(Collectors.toSet());
        List<String> all = subject.runs().stream()
                .map(run -> run.folder().probes())
                .filter(Files::exists)
                .flatMap(file -> History.columns(file).stream())
                .filter(name -> name.contains("_"))
                .distinct()
                .toList();
        Set<String> shown = all.stream()
                .sorted(Comparator.comparing(name -> !compared.contains(name.toLowerCase(Locale.ROOT))))
                .limit(MOST_PROBE_COLUMNS)
                .collect(Collectors.toSet());
        if (shown.size() < all.size()) {
            page.paragraph(
                    Label.plain("These are " + shown.size() + " of the " + all.size() + " columns of probes.csv."));
        }
        List<String> names = all.stream().filter(shown::contains).toList();
        List<Source> runs = subject.runs().stream()
                .filter(run -> Files.exists(run.folder().probes()))
                .map(run -> SampledLine.source(
                        run.label(),
                        History.outline(run.folder().probes(), name -> name.equals(TIME) || shown.contains(name))))
                .toList();
        List<Source> references = subject.references().stream()
                .flatMap(source -> Stream.ofNullable(source.tables().get(Source.HISTORY))
                        .map(table -> SampledLine.source(source.label(), spelt(table, names))))
                .toList();
        Map<String, List<Column>> byField = names.stream()
                .collect(Collectors.groupingBy(
                        name -> fieldOf(name, all),
                        LinkedHashMap::new,
                        Collectors.mapping(name -> new Column(name, Label.plain(name), 1), Collectors.toList())));
        byField.forEach((field, columns) -> {
            for (int first = 0; first < columns.size(); first += PROBES_PER_FIGURE) {
                List<Column> some = columns.subList(first, Math.min(columns.size(), first + PROBES_PER_FIGURE));
                new Overlay(
                                "probes-" + field,
                                Label.plain("History of " + field + " at the probes."),
                                TABLE,
                                TIME,
                                Axis.linear(Label.of("*t*")),
                                Axis.linear(some.size() == 1 ? some.get(0).label() : Label.plain(field)),
                                some)
                        .addTo(page, runs, references);
            }
        });
    }

    /** What follows the probe's name in a column. Both may have underscores, but all probes begin with one field. */
    private static String fieldOf(String column, List<String> all) {
        String first = all.get(0).substring(all.get(0).lastIndexOf('_'));
        int end = column.lastIndexOf('_');
        while (end > 0 && !all.contains(column.substring(0, end) + first)) {
            end = column.lastIndexOf('_', end - 1);
        }
        return column.substring((end > 0 ? end : column.lastIndexOf('_')) + 1);
    }

    /** A reference's columns are in lower case, and a probe's name need not be. */
    private static Table spelt(Table reference, List<String> names) {
        Table table = Table.of(TIME, reference.column(TIME));
        for (String name : names) {
            String lower = name.toLowerCase(Locale.ROOT);
            table = reference.names().contains(lower) ? table.with(name, reference.column(lower)) : table;
        }
        return table;
    }

    static void lines(Page page, Subject subject) {
        List<SampledLine> lines = SampledLine.allOf(subject);
        // Figures of every quantity at ten stations would bury the rest of the page.
        Set<String> sideBySide = StationPlots.of(lines).stream()
                .filter(stations -> stations.lines().size() > MOST_STATIONS_IN_FULL
                        && subject.runs().get(0).hasAverages())
                .flatMap(stations -> stations.lines().stream())
                .map(SampledLine::name)
                .collect(Collectors.toSet());
        for (SampledLine line : lines) {
            for (Group group : groups(line.shape())) {
                if (!sideBySide.contains(line.name())
                        || !List.of("pressure", "rms", "stress").contains(group.name())) {
                    add(page, line, group, "line-" + line.name(), " along the line " + line.name() + ".");
                }
            }
        }
    }

    /** The mean fields of a flow that varies in one direction only. Channels and pipes have profiles of their own. */
    static void profile(Page page, Subject subject) {
        List<Source> runs = subject.runs().stream()
                .filter(run -> !run.isChannel())
                .flatMap(run ->
                        MeanProfile.of(run.averages()).map(table -> SampledLine.source(run.label(), table)).stream())
                .toList();
        if (!runs.isEmpty()) {
            SampledLine line = SampledLine.of("", runs, subject.referenceData(), Set.of());
            boolean round = subject.runs().get(0).means().texts("homogeneous").contains("theta");
            String where = round ? " along a radius; u is radial and v azimuthal." : " across the flow.";
            groups(line.shape()).forEach(group -> add(page, line, group, "profile", where));
        }
    }

    private static void add(Page page, SampledLine line, Group group, String name, String where) {
        String x = line.shape().abscissa();
        new Overlay(
                        name + "-" + group.name(),
                        Label.plain(group.caption() + where),
                        TABLE,
                        x,
                        Axis.linear(Label.of(x.length() == 1 ? "*" + x + "*" : "Distance along the line")),
                        Axis.linear(Label.of(group.axis())),
                        group.columns())
                .addTo(page, line.runs(), line.references());
    }

    /** The usual groups, and one for each field that they leave out. */
    private static List<Group> groups(OnLine line) {
        List<Group> groups = new ArrayList<>(line.isAveraged() ? AVERAGED : LAST);
        List<String> names = line.line().names();
        String suffix = line.isAveraged() ? "_mean" : "";
        for (String name : names) {
            boolean named = List.of("distance", "x", "y", "z").contains(name)
                    || LAST.stream().anyMatch(group -> List.of(group.letters().split(" "))
                            .contains(name));
            if (!named && names.contains(name + suffix)) {
                String words = name.replace('_', ' ');
                groups.add(
                        new Group(name, (line.isAveraged() ? "Mean " : "Last ") + words, words, suffix, words, name));
            }
        }
        return groups;
    }
}
