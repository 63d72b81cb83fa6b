package subscale.report.page;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.report.figure.Label;
import subscale.report.figure.Numbers;
import subscale.report.results.Convergence;
import subscale.report.results.Observable;
import subscale.report.results.Run;
import subscale.report.results.Source;
import subscale.report.results.Subject;

/** The observed order of convergence, from three or more runs of one flow on different meshes. */
final class MeshStudy {
    /** Changes below this share of a value are left by the solver. */
    private static final double NO_CHANGE = 1e-9;

    private MeshStudy() {}

    static void addTo(Page page, Subject subject) {
        List<Run> runs = subject.runs().stream()
                .sorted(Comparator.comparingDouble(
                        run -> Arrays.stream(elements(run)).reduce(1, (a, b) -> a * b)))
                .toList();
        if (runs.size() < 3
                || runs.stream()
                                .map(run -> Arrays.toString(elements(run)))
                                .distinct()
                                .count()
                        < 2) {
            return;
        }
        Optional<String> obstacle = obstacle(runs);
        if (obstacle.isPresent()) {
            page.paragraph(Label.plain("No order of convergence is given, since " + obstacle.get() + "."));
            return;
        }
        int[] refined = IntStream.range(0, elements(runs.get(0)).length)
                .filter(d -> runs.stream().anyMatch(run -> elements(run)[d] != elements(runs.get(0))[d]))
                .toArray();
        double[] sizes = runs.stream()
                .mapToDouble(run -> Math.exp(IntStream.of(refined)
                        .mapToDouble(d -> Math.log(elements(runs.get(0))[d] / elements(run)[d]))
                        .average()
                        .orElseThrow()))
                .toArray();
        List<List<Html>> rows = new ArrayList<>();
        rows.add(Stream.of(Stream.of("Quantity"), runs.stream().map(Run::label), Stream.of("Order", "Extrapolated"))
                .flatMap(Function.identity())
                .map(Html::of)
                .toList());
        rows.add(row(
                Label.of("Element size *h*/*h*_{0}"),
                Arrays.stream(sizes).mapToObj(size -> Numbers.of(size, 3)),
                "",
                ""));
        List<List<Observable>> observables =
                runs.stream().map(MeshStudy::observables).toList();
        for (Observable finest : observables.get(runs.size() - 1)) {
            List<Observable> series = observables.stream()
                    .flatMap(run -> run.stream().filter(finest::isSameAs).limit(1))
                    .toList();
            if (series.size() == runs.size() && !vanishes(finest, observables.get(runs.size() - 1))) {
                rows.add(row(series, sizes));
            }
        }
        page.table(rows);
        page.paragraph(
                Label.of("Each order is from three neighbouring meshes, or two for an error, with the finest last."
                        + " *h* is the geometric mean over the " + refined.length
                        + (refined.length == 1 ? " direction" : " directions")
                        + " in which the meshes differ. "
                        + "An error of the time step or of the solver that all runs share does not show."));
    }

    private static double[] elements(Run run) {
        return run.summary().list("elements");
    }

    /** Why the runs are not a refinement of one flow. */
    private static Optional<String> obstacle(List<Run> runs) {
        Map<String, Function<Run, Object>> shared = new LinkedHashMap<>();
        shared.put("their dimension, or one of them is too old to give its elements", run -> elements(run).length);
        shared.put("mesh.degree", run -> run.input().value("mesh", "degree"));
        Stream.of("physics", "boundary", "method", "scales")
                .forEach(name -> shared.put("[" + name + "]", run -> run.input().section(name)));
        shared.put("whether they have statistics", Run::hasAverages);
        shared.put(
                "how far they got",
                run -> run.text("status")
                        + (run.isSteady() || run.hasAverages() ? "" : Numbers.of(run.last("time"), 6)));
        if (runs.stream()
                        .map(run -> Arrays.stream(elements(run)).reduce(1, (a, b) -> a * b))
                        .distinct()
                        .count()
                < runs.size()) {
            return Optional.of("two of the runs have equally many elements");
        }
        return shared.entrySet().stream()
                .filter(entry -> runs.stream().map(entry.getValue()).distinct().count() > 1)
                .map(entry -> "the runs differ in " + entry.getKey())
                .findFirst();
    }

    private static List<Observable> observables(Run run) {
        List<Observable> all = new ArrayList<>();
        run.numbers("error_l2")
                .forEach((field, error) ->
                        all.add(new Observable(field, "error_l2", "*L*^{2} error", error, Double.NaN)));
        for (String key :
                List.of("kinetic_energy", "dissipation", "bulk_velocity", "driving_force", "re_tau", "nusselt")) {
            double value = run.hasAverages() ? run.data().scalar(key) : run.last(key);
            if (Double.isFinite(value)) {
                all.add(new Observable("", key, key, value, run.data().scalar(key + Source.ERROR)));
            }
        }
        all.addAll(Observable.allOf(run));
        return all;
    }

    /** A force that is zero by symmetry has no order. */
    private static boolean vanishes(Observable observable, List<Observable> all) {
        String family = observable
                .key()
                .replaceFirst("^(force|torque)_.$", "$1_.")
                .replaceFirst(".*_coefficient.*", ".*_coefficient");
        return all.stream()
                .anyMatch(other -> other.key().matches(family)
                        && !family.equals("error_l2")
                        && Math.abs(observable.value()) <= NO_CHANGE * Math.abs(other.value()));
    }

    private static List<Html> row(List<Observable> series, double[] sizes) {
        Observable finest = series.get(series.size() - 1);
        Label name = Label.of(finest.name()).then(Label.plain(finest.place().isEmpty() ? "" : ", " + finest.place()));
        double[] values = series.stream().mapToDouble(Observable::value).toArray();
        List<String> orders = new ArrayList<>();
        double limit = Double.NaN;
        for (int i = 1; i < values.length; i++) {
            if (finest.key().equals("error_l2")) {
                orders.add(Numbers.of(Math.log(values[i - 1] / values[i]) / Math.log(sizes[i - 1] / sizes[i]), 3));
            } else if (i > 1) {
                var fit = Convergence.of(
                        Arrays.copyOfRange(sizes, i - 2, i + 1), Arrays.copyOfRange(values, i - 2, i + 1));
                boolean hidden =
                        isHidden(series.get(i - 2), series.get(i - 1)) || isHidden(series.get(i - 1), series.get(i));
                orders.add(
                        hidden
                                ? "within the noise"
                                : Double.isNaN(fit.order()) ? "no trend" : Numbers.of(fit.order(), 3));
                limit = hidden ? Double.NaN : fit.limit();
            }
        }
        Stream<String> cells = series.stream()
                .map(observable -> observable.error() > 0 ? observable.estimate() : Numbers.of(observable.value(), 7));
        return row(name, cells, String.join(", ", orders), Numbers.of(limit, finest.error() > 0 ? 3 : 7));
    }

    /** Whether the change from one mesh to the next is within its 95 % interval. */
    private static boolean isHidden(Observable coarse, Observable fine) {
        double change = Math.abs(coarse.value() - fine.value());
        return change <= NO_CHANGE * Math.abs(fine.value())
                || change < Numbers.INTERVAL * Math.hypot(coarse.error(), fine.error());
    }

    private static List<Html> row(Label name, Stream<String> values, String order, String limit) {
        return Stream.concat(
                        Stream.of(name),
                        Stream.concat(values, Stream.of(order, limit)).map(Label::of))
                .map(Html::of)
                .toList();
    }
}
