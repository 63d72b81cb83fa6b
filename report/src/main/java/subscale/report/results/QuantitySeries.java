package subscale.report.results;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import subscale.io.output.History;
import subscale.io.output.Table;

/**
 * One quantity in each of some runs.
 *
 * @param last as the last run that has it gives it
 * @param values NaN where a run lacks it
 * @param errors standard errors: zero if it is no average, and NaN for an average that has none
 * @param scale for an error against an exact solution, the size of that solution
 */
public record QuantitySeries(Observable last, List<Double> values, List<Double> errors, double scale) {
    private static final String ERROR = "error_l2";
    private static final int MOST_PROBE_COLUMNS = 24;

    private static final Pattern TOTALS = Pattern.compile("kinetic_energy|dissipation|enstrophy|bulk_velocity(_plus)?"
            + "|driving_force|re_tau|skin_friction|friction_factor|nusselt|[^_]+_(mean|variance)");

    private static final Pattern FLUX = Pattern.compile("(.+?_flux)_(.+)");
    private static final Pattern PROBE = Pattern.compile("(.+)_([^_]+)");

    /** All that any of the runs gives, apart from what is zero in all of them. */
    public static List<QuantitySeries> allOf(List<Run> runs) {
        List<List<Observable>> given =
                runs.stream().map(QuantitySeries::observables).toList();
        Map<List<String>, Observable> kinds = new LinkedHashMap<>();
        for (List<Observable> ofRun : given) {
            ofRun.stream()
                    .filter(each -> !vanishes(each, ofRun))
                    .forEach(each -> kinds.put(List.of(each.place(), each.key()), each));
        }
        return kinds.values().stream().map(kind -> of(kind, runs, given)).toList();
    }

    private static QuantitySeries of(Observable kind, List<Run> runs, List<List<Observable>> given) {
        List<Double> values = new ArrayList<>();
        List<Double> errors = new ArrayList<>();
        for (int i = 0; i < runs.size(); i++) {
            Optional<Observable> found = given.get(i).stream()
                    .filter(each ->
                            each.place().equals(kind.place()) && each.key().equals(kind.key()))
                    .findFirst();
            values.add(found.map(Observable::value).orElse(Double.NaN));
            boolean averaged = runs.get(i).hasAverages() && !kind.key().equals(ERROR);
            errors.add(averaged ? found.map(Observable::error).orElse(Double.NaN) : 0);
        }
        // A field whose exact solution is zero is measured against the others.
        Map<String, Double> norms = runs.get(runs.size() - 1).numbers("exact_l2");
        double own = norms.getOrDefault(kind.place(), 0.0);
        return new QuantitySeries(
                kind, values, errors, own > 0 ? own : norms.values().stream().reduce(0.0, Math::max));
    }

    private static List<Observable> observables(Run run) {
        List<Observable> all = new ArrayList<>();
        run.numbers(ERROR).forEach((field, error) -> all.add(new Observable(field, ERROR, "*L*^{2} error", error, 0)));
        List<String> columns = Optional.ofNullable(run.data().tables().get(Source.HISTORY))
                .map(Table::names)
                .orElse(List.of());
        Stream.concat(columns.stream(), run.data().scalars().keySet().stream().sorted())
                .distinct()
                .filter(TOTALS.asMatchPredicate())
                .forEach(key -> all.add(new Observable(
                        "",
                        key,
                        key,
                        run.hasAverages() ? run.data().scalar(key) : run.last(key),
                        run.data().scalar(key + Source.ERROR))));
        all.addAll(Observable.allOf(run));
        if (!run.hasAverages()) {
            columns.forEach(column -> addLast(FLUX.matcher(column), 2, run.last(column), all));
            if (Files.exists(run.folder().probes())) {
                List<String> names = History.columns(run.folder().probes()).stream()
                        .filter(PROBE.asMatchPredicate())
                        .limit(MOST_PROBE_COLUMNS)
                        .toList();
                Table probes = History.tail(run.folder().probes(), names::contains);
                for (String name : probes.rows() == 0 ? List.<String>of() : names) {
                    addLast(PROBE.matcher(name), 1, probes.column(name)[probes.rows() - 1], all);
                }
            }
        }
        all.removeIf(each -> !Double.isFinite(each.value()));
        return all;
    }

    /** @param place which of the two groups of the column's name is the place; the other is the key */
    private static void addLast(Matcher column, int place, double value, List<Observable> all) {
        if (column.matches()) {
            String key = column.group(3 - place);
            all.add(new Observable(column.group(place), key, key, value, 0));
        }
    }

    /** What is zero by symmetry has no order. */
    private static boolean vanishes(Observable observable, List<Observable> all) {
        String key = observable.key();
        String family = Stream.of("force_.", "torque_.", ".*_coefficient.*", "[uvw]", "[uvw]_mean")
                .filter(key::matches)
                .findFirst()
                .orElse(Pattern.quote(key));
        String variance = key.replaceFirst("_mean$", "_variance");
        double scale = all.stream()
                .mapToDouble(other -> other.key().matches(family)
                        ? Math.abs(other.value())
                        : other.key().equals(variance) ? Math.sqrt(Math.abs(other.value())) : 0)
                .max()
                .orElse(0);
        return !key.equals(ERROR) && Math.abs(observable.value()) <= Trend.ROUND_OFF * scale;
    }

    public boolean isError() {
        return last.key().equals(ERROR);
    }

    /** Its name in a table of numbers. */
    public String column() {
        return last.key() + (last.place().isEmpty() ? "" : "_" + last.place());
    }

    /** From a run and the two before it, or the one before it for an error. The sizes fall from run to run. */
    public Optional<Trend> trendAt(int run, List<Double> sizes) {
        int from = run - (isError() ? 1 : 2);
        if (from < 0 || values.subList(from, run + 1).contains(Double.NaN)) {
            return Optional.empty();
        }
        Function<List<Double>, double[]> part = all -> all.subList(from, run + 1).stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
        return Optional.of(
                isError()
                        ? Trend.ofErrors(part.apply(sizes), part.apply(values), scale)
                        : Trend.of(part.apply(sizes), part.apply(values), part.apply(errors)));
    }
}
