package subscale.simulation.statistics;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import subscale.core.analysis.Batches;
import subscale.core.analysis.Series;
import subscale.core.solve.linear.Vectors;
import subscale.io.output.StatisticsFile;
import subscale.io.output.Table;

/**
 * The batches of samples that are averaged, among all that a run has.
 *
 * @param settled false if the start was to be found and the transient has not ended
 */
public record Window(Batches all, Batches batches, boolean settled) {
    /** Results are named "table/column". These two tables are the root datasets and attributes of the file. */
    public static final String MAIN = "main";

    public static final String SCALARS = "scalars";

    /** The group of {@code statistics.h5} that keeps the batches, and its one dataset. */
    static final String BATCHES = "batches";

    static final String SUMS = "sums";

    /** Too few batches, or too short a window, can look precise by chance. */
    private static final int FEWEST_BATCHES = 32;

    private static final double FEWEST_TURNOVERS = 5;
    private static final Set<String> EXACT = Set.of("y", "r", "k");

    /** The window from a start, or from the end of the transient if there is none, to an end. It may be empty. */
    static Window of(LeadAveraging averaging, Batches all, OptionalDouble start, double end) {
        Batches until = all.window(start.orElse(Double.NEGATIVE_INFINITY), end);
        if (start.isPresent() || until.count() == 0) {
            return new Window(all, until, true);
        }
        int dropped = averaging.settling().stream()
                .map(until::series)
                .mapToInt(Series::transientLength)
                .max()
                .orElseThrow();
        int half = until.count() / 2;
        return new Window(
                all,
                until.window(until.start(Math.min(dropped, half)), end),
                dropped <= half && until.count() >= FEWEST_BATCHES / 2);
    }

    /** Those of some other batches that lie in this window. */
    Window in(Batches others) {
        return new Window(others, others.window(batches.start(0), batches.end()), settled);
    }

    boolean isEmpty() {
        return batches.count() == 0;
    }

    private double turnovers(ToDoubleFunction<double[]> rate) {
        return (batches.end() - batches.start(0)) * rate.applyAsDouble(batches.mean());
    }

    /** The trend of a quantity, as a share of its mean. */
    private Series.Trend drift(ToDoubleFunction<double[]> quantity) {
        double[] series = batches.series(quantity);
        Vectors.scale(series, 1 / Arrays.stream(series).average().orElse(1));
        return Series.trend(series);
    }

    /**
     * The largest relative standard error of some quantities, or the drift of one if that is clearly larger; infinite
     * while the window is too short to tell. The rate is the inverse of the turnover time.
     */
    public double precision(
            Function<double[], double[]> judged, ToDoubleFunction<double[]> drifting, ToDoubleFunction<double[]> rate) {
        if (!settled || batches.count() < FEWEST_BATCHES || !(turnovers(rate) >= FEWEST_TURNOVERS)) {
            return Double.POSITIVE_INFINITY;
        }
        Map<String, double[]> found = batches.estimate(mean -> Map.of(
                "log",
                Arrays.stream(judged.apply(mean))
                        .map(value -> Math.log(Math.abs(value)))
                        .toArray()));
        double error = Arrays.stream(Objects.requireNonNull(found.get("log" + Batches.ERROR)))
                .max()
                .orElseThrow();
        return Math.max(error, clearDrift(drifting));
    }

    /** The part of a quantity's relative drift that is beyond doubt. */
    public double clearDrift(ToDoubleFunction<double[]> quantity) {
        Series.Trend drift = drift(quantity);
        double clear = Math.abs(drift.change()) - 2 * drift.error();
        return Double.isNaN(clear) ? 0 : clear;
    }

    /** Its span and length, and the drift of a quantity across it. */
    public Map<String, Double> description(ToDoubleFunction<double[]> drifting, ToDoubleFunction<double[]> rate) {
        Map<String, Double> scalars = new LinkedHashMap<>();
        Series.Trend drift = drift(drifting);
        scalars.put("drift", drift.change());
        scalars.put("drift" + Batches.ERROR, drift.error());
        scalars.put("start", batches.start(0));
        scalars.put("end", batches.end());
        scalars.put("samples", (double) batches.samples());
        scalars.put("turnovers", turnovers(rate));
        scalars.put("transient_over", settled ? 1.0 : 0.0);
        return scalars;
    }

    /** The results of the mean sample with their errors, what describes the window, and all batches. */
    public StatisticsFile toFile(
            Function<double[], Map<String, double[]>> results,
            ToDoubleFunction<double[]> drifting,
            ToDoubleFunction<double[]> rate) {
        Map<String, Table> tables = new HashMap<>();
        Map<String, Double> scalars = new HashMap<>();
        batches.estimate(results).forEach((path, values) -> {
            String table = path.substring(0, path.indexOf('/'));
            String name = path.substring(table.length() + 1);
            if (table.equals(SCALARS)) {
                scalars.put(name, values[0]);
            } else if (EXACT.stream().noneMatch(exact -> name.equals(exact + Batches.ERROR))) {
                tables.compute(
                        table, (key, earlier) -> earlier == null ? Table.of(name, values) : earlier.with(name, values));
            }
        });
        scalars.putAll(description(drifting, rate));
        tables.put(BATCHES, Table.of(SUMS, all.saved()));
        Table main = Objects.requireNonNull(tables.remove(MAIN));
        return new StatisticsFile(main, tables, scalars);
    }

    /** Those of the named scalars that a file has, each with its error, and then those that describe the window. */
    public static Map<String, Object> headlines(StatisticsFile file, List<String> names) {
        Map<String, Object> headlines = new LinkedHashMap<>();
        Stream.concat(names.stream(), Stream.of("drift", "start", "end", "samples", "turnovers", "transient_over"))
                .flatMap(name -> Stream.of(name, name + Batches.ERROR))
                .filter(file.scalars()::containsKey)
                .forEach(name -> headlines.put(name, file.scalars().getOrDefault(name, Double.NaN)));
        return headlines;
    }
}
