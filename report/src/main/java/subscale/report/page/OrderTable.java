package subscale.report.page;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.report.figure.Label;
import subscale.report.figure.Numbers;
import subscale.report.results.Observable;
import subscale.report.results.QuantitySeries;
import subscale.report.results.RefinedRuns;
import subscale.report.results.Run;
import subscale.report.results.Subject;
import subscale.report.results.Trend;

/** The results of some runs side by side and, if they are a refinement, their orders and limits. */
record OrderTable(RefinedRuns refined, List<QuantitySeries> series) {
    static OrderTable of(RefinedRuns refined) {
        return new OrderTable(refined, QuantitySeries.allOf(refined.runs()));
    }

    /** The chapter of a report on three or more runs. */
    static void addTo(Page page, Subject subject) {
        if (subject.runs().size() >= 3) {
            RefinedRuns refined = RefinedRuns.of(subject.runs(), Optional.empty());
            if (refined.hasSizes()) {
                of(refined).addTo(page);
            } else if (!refined.note().isEmpty()) {
                page.paragraph(Label.plain(refined.note()));
            }
        }
    }

    void addTo(Page page) {
        page.table(
                cells().stream().map(row -> row.stream().map(Html::of).toList()).toList());
        notes().forEach(page::paragraph);
    }

    /** The first row is the heading. */
    List<List<Label>> cells() {
        List<List<Label>> rows = new ArrayList<>();
        rows.add(row(
                Label.plain("Quantity"),
                refined.runs().stream().map(run -> Label.plain(run.label())),
                List.of("Order", "Extrapolated", "GCI")));
        if (refined.hasSizes()) {
            rows.add(row(
                    size(), refined.sizes().stream().map(size -> Label.of(Numbers.of(size, 3))), List.of("", "", "")));
        }
        for (QuantitySeries each : series) {
            rows.add(row(
                    name(each),
                    IntStream.range(0, each.values().size())
                            .mapToObj(i -> Label.of(
                                    estimate(each.values().get(i), each.errors().get(i), each.isError() ? 3 : 7))),
                    conclusions(each)));
        }
        return rows;
    }

    Label size() {
        return Label.of(refined.ofMesh() ? "Element size *h*/*h*_{0}" : "Time step Δ*t*/Δ*t*_{0}");
    }

    static Label name(QuantitySeries series) {
        Observable last = series.last();
        return (last.name().equals(last.key()) ? Label.plain(last.name()) : Label.of(last.name()))
                .then(Label.plain(last.place().isEmpty() ? "" : ", " + last.place()));
    }

    private List<Label> row(Label name, Stream<Label> values, List<String> conclusions) {
        return Stream.of(
                        Stream.of(name),
                        values,
                        conclusions.stream().filter(any -> refined.hasSizes()).map(Label::of))
                .flatMap(Function.identity())
                .toList();
    }

    private List<String> conclusions(QuantitySeries each) {
        int runs = refined.runs().size();
        String orders = IntStream.range(0, runs)
                .mapToObj(run -> refined.trendAt(run, each))
                .flatMap(Optional::stream)
                .map(OrderTable::order)
                .collect(Collectors.joining(", "));
        return refined.trendAt(runs - 1, each)
                .filter(trend -> Double.isFinite(trend.limit()))
                .map(trend ->
                        List.of(orders, estimate(trend.limit(), trend.limitError(), 7), Numbers.percent(trend.gci())))
                .orElse(List.of(orders, "", ""));
    }

    static String order(Trend trend) {
        if (trend.kind() != Trend.Kind.CONVERGES) {
            return trend.kind().words();
        }
        return trend.orderError() > 1e-3
                ? Numbers.withError(trend.order(), trend.orderError())
                : String.format(Locale.ROOT, "%.2f", trend.order());
    }

    private static String estimate(double value, double error, int digits) {
        return error > 1e-7 * Math.abs(value) ? Numbers.withError(value, error) : Numbers.of(value, digits);
    }

    List<Label> notes() {
        List<Label> notes = new ArrayList<>();
        if (refined.hasSizes()) {
            notes.add(Label.plain("Each order is from three neighbouring runs, or two for an error, with the finest"
                    + " last. The extrapolated value and the grid convergence index (GCI) are from the finest"
                    + " three."));
        }
        if (!refined.note().isEmpty()) {
            notes.add(refined.hasSizes() ? Label.of(refined.note()) : Label.plain(refined.note()));
        }
        if (refined.runs().stream().anyMatch(run -> !run.isSteady() && !run.hasAverages())) {
            notes.add(Label.plain("Without [statistics] these are values at the last step, which in a turbulent flow"
                    + " are a matter of chance."));
        } else if (refined.runs().stream().anyMatch(Run::hasAverages)) {
            notes.add(Label.plain("± is the 95 % interval."));
        }
        return notes;
    }
}
