package subscale.report.page;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import subscale.report.figure.Axis;
import subscale.report.figure.Chart;
import subscale.report.figure.Curve;
import subscale.report.figure.Label;
import subscale.report.figure.Numbers;
import subscale.report.figure.Style;
import subscale.report.results.Source;
import subscale.report.results.Subject;

/**
 * Columns of one table, plotted for every run as lines with 95 % bands and for every reference as symbols. With several
 * runs or references, each column gets a figure of its own.
 *
 * @param abscissa the column along the x axis
 */
record Overlay(String name, Label caption, String table, String abscissa, Axis x, Axis y, List<Column> columns) {
    private static final Label UNLISTED = Label.of("");

    /** A column and what to call it. It is multiplied by the factor. */
    record Column(String name, Label label, double factor) {
        static Column of(String name, String markup) {
            return new Column(name, Label.of(markup), 1);
        }
    }

    void addTo(Page page, Subject subject, Curve... guides) {
        addTo(page, subject.results(), subject.references(), guides);
    }

    void addTo(Page page, List<Source> runs, List<Source> allReferences, Curve... guides) {
        List<Column> shown = columns.stream()
                .filter(column -> runs.stream().anyMatch(run -> has(run, column)))
                .toList();
        List<Source> references = allReferences.stream()
                .filter(source -> shown.stream().anyMatch(column -> has(source, column)))
                .toList();
        if (shown.size() > 1 && runs.size() == 1 && references.size() <= 1) {
            page.chart(name, caption, chart(y, byColumn(shown, runs.get(0), references), guides));
            return;
        }
        for (Column column : shown) {
            List<Curve> curves = bySource(column, runs, references);
            if (columns.size() == 1) {
                page.chart(name, caption, chart(y, curves, guides));
            } else {
                var axis = new Axis(column.label(), y.logarithmic(), y.from(), y.to());
                page.chart(name + "-" + column.name(), caption, chart(axis, curves));
            }
        }
    }

    private Chart chart(Axis ordinate, List<Curve> curves, Curve... guides) {
        return new Chart(
                x, ordinate, Stream.concat(curves.stream(), Stream.of(guides)).toList());
    }

    private List<Curve> byColumn(List<Column> shown, Source run, List<Source> references) {
        List<Curve> curves = new ArrayList<>();
        for (int i = 0; i < shown.size(); i++) {
            Column column = shown.get(i);
            curve(run, column, column.label(), Style.line(i)).ifPresent(curves::add);
            for (Source reference : references) {
                curve(reference, column, UNLISTED, Style.symbols(i)).ifPresent(curves::add);
            }
        }
        for (Source reference : references) {
            curves.add(Curve.of(Label.plain(reference.label()), Style.blackSymbols(0), new double[0], new double[0]));
        }
        return curves;
    }

    private List<Curve> bySource(Column column, List<Source> runs, List<Source> references) {
        List<Curve> curves = new ArrayList<>();
        for (int i = 0; i < runs.size(); i++) {
            Label label = runs.size() > 1
                    ? Label.plain(runs.get(i).label())
                    : references.isEmpty() ? UNLISTED : Label.of("Present");
            curve(runs.get(i), column, label, Style.line(i)).ifPresent(curves::add);
        }
        for (int i = 0; i < references.size(); i++) {
            Source reference = references.get(i);
            curve(reference, column, Label.plain(reference.label()), Style.blackSymbols(i))
                    .ifPresent(curves::add);
        }
        return curves;
    }

    private boolean has(Source source, Column column) {
        return source.column(table, abscissa).isPresent()
                && source.column(table, column.name()).isPresent();
    }

    private Optional<Curve> curve(Source source, Column column, Label label, Style style) {
        if (!has(source, column)) {
            return Optional.empty();
        }
        double[] values =
                times(column.factor(), source.column(table, column.name()).orElseThrow());
        Curve curve = Curve.of(label, style, source.column(table, abscissa).orElseThrow(), values);
        return Optional.of(source.column(table, column.name() + Source.ERROR)
                .filter(errors -> style.kind() == Style.Kind.LINE)
                .map(errors -> curve.withBand(times(Numbers.INTERVAL * Math.abs(column.factor()), errors)))
                .orElse(curve));
    }

    static double[] times(double factor, double[] values) {
        return Arrays.stream(values).map(value -> factor * value).toArray();
    }
}
