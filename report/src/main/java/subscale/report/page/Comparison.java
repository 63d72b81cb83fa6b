package subscale.report.page;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import subscale.report.figure.Label;
import subscale.report.figure.Numbers;
import subscale.report.reference.Differences;
import subscale.report.reference.Differences.Row;
import subscale.report.reference.ReferenceData;
import subscale.report.reference.SpectrumDifferences;
import subscale.report.results.Run;
import subscale.report.results.Subject;
import subscale.report.verdict.Finding;

/** How far the averages are from each reference. */
final class Comparison {

    private static final double GOOD_PERCENT = 5;
    private static final double GOOD_SPECTRUM_PERCENT = 25;

    private Comparison() {}

    static void addTo(Page page, Subject subject) {
        for (ReferenceData reference : subject.referenceData()) {
            List<List<Html>> table = new ArrayList<>();
            for (Run run : subject.runs()) {
                rows(run, reference).forEach(row -> table.add(cells(subject, run, row)));
            }
            if (!table.isEmpty()) {
                table.add(
                        0,
                        Stream.of("Run", "Quantity", "Present", "Reference", "Difference")
                                .skip(subject.isComparison() ? 0 : 1)
                                .map(Html::of)
                                .toList());
                page.add(Html.of(reference.label()).in("h3"));
                page.table(table);
            }
        }
    }

    /** Judges by the velocities. The friction is the same information squared, and the peaks depend on the filter. */
    static Optional<Finding> finding(Run run, ReferenceData reference) {
        if (run.isBox()) {
            return run.statistics()
                    .flatMap(ours -> SpectrumDifferences.of(ours, reference))
                    .flatMap(SpectrumDifferences::worstResolved)
                    .map(row -> judged(
                            "Spectrum",
                            row,
                            GOOD_SPECTRUM_PERCENT,
                            Label.plain(reference.label() + ". Largest difference up to half the cut-off: "),
                            row));
        }
        List<Row> rows = rows(run, reference);
        return worst(rows.stream().filter(row -> row.quantity().contains("velocity")))
                .map(mean -> judged(
                        "Mean velocity",
                        mean,
                        GOOD_PERCENT,
                        Label.plain(reference.label() + ". Largest difference: "),
                        worst(rows.stream()).orElse(mean)));
    }

    private static Finding judged(String what, Row row, double limit, Label opening, Row worst) {
        double percent = Math.abs(row.percent());
        boolean close = percent <= limit;
        return new Finding(
                Finding.REFERENCE,
                close ? Finding.Grade.GOOD : Finding.Grade.DOUBTFUL,
                what + (close ? " within " : " off by ") + String.format(Locale.ROOT, "%.1f\u00a0%%", percent),
                opening.then(quantity(worst)).then(Label.plain(", " + difference(worst) + ".")));
    }

    private static Optional<Row> worst(Stream<Row> rows) {
        return rows.max(Comparator.comparingDouble(row -> Math.abs(row.percent())));
    }

    private static List<Row> rows(Run run, ReferenceData reference) {
        return run.statistics()
                .filter(ours -> run.isChannel() || run.isBox())
                .map(ours -> Differences.of(ours, reference))
                .orElse(List.of());
    }

    private static List<Html> cells(Subject subject, Run run, Row row) {
        return Stream.of(
                        Label.plain(run.label()),
                        quantity(row),
                        Label.of(Numbers.withError(row.ours(), row.error())),
                        Label.of(Numbers.of(row.theirs(), 4)),
                        Label.plain(difference(row)))
                .skip(subject.isComparison() ? 0 : 1)
                .map(Html::of)
                .toList();
    }

    /** Sets the symbols in a name such as "Peak u rms+". */
    private static Label quantity(Row row) {
        return Label.of(row.quantity()
                .replaceAll("\\b([a-z]) rms\\+", "*$1*_{rms}+")
                .replaceAll("\\b(U|y|uv)\\+", "*$1*+")
                .replace(" k = ", " *k* = ")
                .replace("+", "^{+}"));
    }

    private static String difference(Row row) {
        return String.format(Locale.ROOT, "%+.1f\u00a0%%", row.percent()).replace('-', '−');
    }
}
