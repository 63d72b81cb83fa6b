package subscale.report.page;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import subscale.report.figure.Label;
import subscale.report.figure.Numbers;
import subscale.report.reference.FileSeries;
import subscale.report.reference.Gap;
import subscale.report.reference.ReferenceData;
import subscale.report.results.Run;
import subscale.report.results.SampledLine;
import subscale.report.results.Source;
import subscale.report.results.Subject;
import subscale.report.verdict.Finding;

/** How far the mean velocity along lines is from each reference's, as a share of the largest speed that it gives. */
final class LineDifferences {
    private static final double GOOD = 0.05;

    /** The rms is over the length that the reference covers, so that crowded points count for no more. */
    private record Row(String run, String source, String line, String field, double rms, double largest) {}

    private LineDifferences() {}

    static void addTo(Page page, Subject subject) {
        rows(subject).stream()
                .collect(Collectors.groupingBy(Row::source, LinkedHashMap::new, Collectors.toList()))
                .forEach((source, rows) -> {
                    List<List<Html>> table = new ArrayList<>();
                    int skipped = subject.isComparison() ? 0 : 1;
                    List<String> fields =
                            rows.stream().map(Row::field).distinct().toList();
                    table.add(Stream.concat(
                                    Stream.of("Run", "Line").skip(skipped),
                                    fields.stream()
                                            .flatMap(field ->
                                                    Stream.of("*" + field + "*, rms", "*" + field + "*, largest")))
                            .map(text -> Html.of(Label.of(text)))
                            .toList());
                    rows.stream()
                            .collect(Collectors.groupingBy(
                                    row -> List.of(row.run, row.line), LinkedHashMap::new, Collectors.toList()))
                            .forEach((names, some) -> table.add(Stream.concat(
                                            names.stream().skip(skipped).map(Html::of),
                                            fields.stream().flatMap(field -> cells(some, field)))
                                    .toList()));
                    page.add(Html.of(source).in("h3"));
                    page.table(table);
                    page.paragraph(Label.of("Velocity differences, over the reference's largest velocity."));
                });
    }

    private static Stream<Html> cells(List<Row> rows, String field) {
        return rows.stream()
                .filter(row -> row.field.equals(field))
                .findFirst()
                .map(row -> Stream.of(Numbers.percent(row.rms), Numbers.percent(row.largest)))
                .orElseGet(() -> Stream.of("–", "–"))
                .map(text -> Html.of(Label.of(text)));
    }

    static List<Finding> findings(Run run, Subject subject) {
        Map<String, Row> worst = new LinkedHashMap<>();
        rows(subject).stream()
                .filter(row -> row.run.equals(run.label()))
                .forEach(row -> worst.merge(row.source, row, (a, b) -> b.rms > a.rms ? b : a));
        return worst.values().stream()
                .map(row -> new Finding(
                        Finding.REFERENCE,
                        row.rms <= GOOD ? Finding.Grade.GOOD : Finding.Grade.DOUBTFUL,
                        "Profiles " + (row.rms <= GOOD ? "within " : "off by ")
                                + String.format(Locale.ROOT, "%.1f\u00a0%% rms", 100 * row.rms),
                        Label.plain(row.source + ". That is the largest rms difference, of " + row.field
                                + " on the line " + row.line + ". At its worst point that differs by "
                                + String.format(Locale.ROOT, "%.1f\u00a0%%.", 100 * row.largest))))
                .toList();
    }

    private static List<Row> rows(Subject subject) {
        if (subject.referenceData().stream().noneMatch(data -> data.tables().containsKey(ReferenceData.LINE))) {
            return List.of();
        }
        List<SampledLine> lines = SampledLine.allOf(subject);
        Map<String, Double> speeds = new HashMap<>();
        List<Row> rows = new ArrayList<>();
        for (SampledLine line : lines) {
            for (Source reference : line.references()) {
                String source = FileSeries.source(reference.label());
                for (String field : List.of("u", "v", "w")) {
                    reference.column(SampledLine.TABLE, line.columnOf(field)).ifPresent(values -> {
                        Arrays.stream(values)
                                .filter(Double::isFinite)
                                .forEach(value -> speeds.merge(source, Math.abs(value), Math::max));
                        line.runs().forEach(run -> difference(line, run, reference, field)
                                .ifPresent(rows::add));
                    });
                }
            }
        }
        return rows.stream()
                .map(row -> {
                    double speed = speeds.getOrDefault(row.source, Double.NaN);
                    return new Row(row.run, row.source, row.line, row.field, row.rms / speed, row.largest / speed);
                })
                .filter(row -> Double.isFinite(row.rms))
                .toList();
    }

    private static Optional<Row> difference(SampledLine line, Source run, Source reference, String field) {
        String abscissa = line.shape().abscissa();
        double[] at = reference.column(SampledLine.TABLE, abscissa).orElseThrow();
        double[] theirs =
                reference.column(SampledLine.TABLE, line.columnOf(field)).orElseThrow();
        return run.column(SampledLine.TABLE, line.columnOf(field))
                .flatMap(ours ->
                        run.column(SampledLine.TABLE, abscissa).map(places -> Gap.between(places, ours, at, theirs)))
                .map(gap -> new Row(
                        run.label(),
                        FileSeries.source(reference.label()),
                        line.name(),
                        field,
                        gap.rms(),
                        gap.largest()));
    }
}
