package subscale.report.page;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import subscale.report.figure.Label;
import subscale.report.figure.Numbers;
import subscale.report.reference.ReferenceData;
import subscale.report.results.Observable;
import subscale.report.results.Run;
import subscale.report.results.Subject;

/** The forces on the walls, the bubbles behind them, and the figures that others have published. */
final class ForceTables {
    private static final int MOST_COLUMNS = 6;

    private ForceTables() {}

    /** A column for each place of one run, or a table for each place with a column for each of several runs. */
    static void forces(Page page, Subject subject) {
        List<List<Observable>> runs =
                subject.runs().stream().map(Observable::allOf).toList();
        List<String> places = runs.stream()
                .flatMap(List::stream)
                .map(Observable::place)
                .distinct()
                .toList();
        if (subject.isComparison()) {
            List<String> labels = subject.runs().stream().map(Run::label).toList();
            places.forEach(place -> table(
                    page,
                    place,
                    labels,
                    runs.stream().map(run -> at(place, run)).toList()));
            return;
        }
        for (int first = 0; first < places.size(); first += MOST_COLUMNS) {
            List<String> some = places.subList(first, Math.min(places.size(), first + MOST_COLUMNS));
            table(
                    page,
                    "Quantity",
                    some,
                    some.stream().map(place -> at(place, runs.get(0))).toList());
        }
        if (subject.runs().get(0).hasAverages()
                && !places.isEmpty()
                && !subject.runs().get(0).input().has("scales")) {
            page.paragraph(Label.of("The case has no [scales], so coefficients take velocity, length and area as 1."));
        }
    }

    /** A row for each run and each source, with the quantities that both sides have. */
    static void published(Page page, Subject subject) {
        List<ReferenceData> sources = subject.referenceData();
        List<Run> runs = subject.runs().stream().filter(run -> !run.isChannel()).toList();
        List<List<Observable>> observables =
                runs.stream().map(Observable::allOf).toList();
        Map<String, String> names = new LinkedHashMap<>();
        observables.stream()
                .flatMap(List::stream)
                .filter(observable ->
                        sources.stream().anyMatch(source -> source.scalars().containsKey(observable.key())))
                .forEach(observable -> names.putIfAbsent(observable.key(), observable.name()));
        if (names.isEmpty()) {
            return;
        }
        List<List<Html>> rows = new ArrayList<>(List.of(row("Source", names.values().stream())));
        for (int i = 0; i < runs.size(); i++) {
            List<Observable> ours = observables.get(i).stream()
                    .filter(observable -> names.containsKey(observable.key()))
                    .toList();
            String label = subject.isComparison() ? runs.get(i).label() : "Present";
            // Places share a row unless they have a quantity in common.
            boolean shared = ours.stream().map(Observable::key).distinct().count() == ours.size();
            ours.stream()
                    .collect(Collectors.groupingBy(
                            observable -> shared ? label : label + ", " + observable.place(),
                            LinkedHashMap::new,
                            Collectors.toList()))
                    .forEach((name, some) -> rows.add(row(
                            name,
                            names.keySet().stream()
                                    .map(key -> cell(
                                            some, observable -> observable.key().equals(key))))));
        }
        sources.stream()
                .filter(source -> !Collections.disjoint(source.scalars().keySet(), names.keySet()))
                .forEach(source -> rows.add(row(
                        source.label(),
                        names.keySet().stream()
                                .map(key -> Numbers.of(source.scalars().getOrDefault(key, Double.NaN), 4)))));
        page.table(rows);
    }

    private static void table(Page page, String corner, List<String> headings, List<List<Observable>> columns) {
        List<List<Html>> rows = new ArrayList<>();
        rows.add(Stream.concat(Stream.of(corner), headings.stream())
                .map(Html::of)
                .toList());
        columns.stream()
                .flatMap(List::stream)
                .map(Observable::name)
                .distinct()
                .forEach(name -> rows.add(Stream.concat(
                                Stream.of(name),
                                columns.stream()
                                        .map(column -> cell(
                                                column,
                                                observable -> observable.name().equals(name))))
                        .map(text -> Html.of(Label.of(text)))
                        .toList()));
        page.table(rows);
    }

    private static List<Observable> at(String place, List<Observable> observables) {
        return observables.stream()
                .filter(observable -> observable.place().equals(place))
                .toList();
    }

    private static String cell(List<Observable> observables, Predicate<Observable> wanted) {
        return observables.stream()
                .filter(wanted)
                .map(Observable::estimate)
                .findFirst()
                .orElse("–");
    }

    private static List<Html> row(String name, Stream<String> markup) {
        return Html.row(name, markup.toArray(String[]::new));
    }
}
