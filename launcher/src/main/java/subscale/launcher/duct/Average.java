package subscale.launcher.duct;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import subscale.core.analysis.Batches;
import subscale.core.analysis.Series;
import subscale.core.solve.Vectors;
import subscale.io.output.StatisticsFile;
import subscale.io.output.Table;

/**
 * The statistics of a window of a duct's samples.
 *
 * @param settled false if the start was to be found and the transient has not ended
 */
record Average(Layout layout, Batches all, Batches window, boolean settled) {
    /** The group of {@code statistics.h5} that keeps the batches, and its one dataset. */
    static final String BATCHES = "batches";

    static final String SUMS = "sums";

    /** Too few batches, or too short a window, can look precise by chance. */
    private static final int FEWEST_BATCHES = 32;

    private static final double FEWEST_TURNOVERS = 5;
    private static final Set<String> EXACT = Set.of("y", "r", "k");

    /** The window from a start, or from the end of the transient if there is none, to an end. It may be empty. */
    static Average of(Layout layout, Batches all, OptionalDouble start, double end) {
        Batches until = all.window(start.orElse(Double.NEGATIVE_INFINITY), end);
        if (start.isPresent() || until.count() == 0) {
            return new Average(layout, all, until, true);
        }
        ToDoubleFunction<double[]> fluctuation =
                mean -> Arrays.stream(layout.profile(mean, AtKnots.V2)).sum();
        int dropped = Stream.<ToDoubleFunction<double[]>>of(
                        mean -> mean[Layout.SHEAR], mean -> mean[Layout.BULK], fluctuation)
                .map(until::series)
                .mapToInt(Series::transientLength)
                .max()
                .orElseThrow();
        int half = until.count() / 2;
        return new Average(
                layout,
                all,
                until.window(until.start(Math.min(dropped, half)), end),
                dropped <= half && until.count() >= FEWEST_BATCHES / 2);
    }

    private Map<String, double[]> estimates() {
        return window.estimate(mean -> {
            WallUnits units = new WallUnits(layout, mean);
            layout.addResults(units);
            return units.results;
        });
    }

    /**
     * The largest relative standard error of the skin friction and the mean velocity; infinite while the window is too
     * short to tell or the flow is drifting.
     */
    double precision() {
        if (!settled || window.count() < FEWEST_BATCHES) {
            return Double.POSITIVE_INFINITY;
        }
        Map<String, double[]> found = window.estimate(mean -> {
            WallUnits units = new WallUnits(layout, mean);
            double[] u = layout.profile(mean, AtKnots.U);
            DoubleStream judged = DoubleStream.concat(
                    DoubleStream.of(WallUnits.skinFriction(mean)),
                    Arrays.stream(u).skip(1).map(value -> value / units.uTau));
            return Map.of("log", judged.map(value -> Math.log(Math.abs(value))).toArray(), "rate", new double[] {
                units.uTau / units.h
            });
        });
        double error = Arrays.stream(Objects.requireNonNull(found.get("log" + Batches.ERROR)))
                .max()
                .orElseThrow();
        boolean longEnough = duration() * Objects.requireNonNull(found.get("rate"))[0] >= FEWEST_TURNOVERS;
        Series.Trend drift = drift();
        return longEnough ? Math.max(error, Math.abs(drift.change()) - 2 * drift.error()) : Double.POSITIVE_INFINITY;
    }

    private double duration() {
        return window.end() - window.start(0);
    }

    /** The trend of the skin friction, as a share of its mean. */
    private Series.Trend drift() {
        double[] friction = window.series(WallUnits::skinFriction);
        Vectors.scale(friction, 1 / Arrays.stream(friction).average().orElse(1));
        return Series.trend(friction);
    }

    StatisticsFile toFile() {
        Map<String, Table> tables = new HashMap<>();
        Map<String, Double> scalars = new HashMap<>();
        estimates().forEach((path, values) -> {
            String table = path.substring(0, path.indexOf('/'));
            String name = path.substring(table.length() + 1);
            if (table.equals(WallUnits.SCALARS)) {
                scalars.put(name, values[0]);
            } else if (EXACT.stream().noneMatch(exact -> name.equals(exact + Batches.ERROR))) {
                tables.compute(
                        table, (key, earlier) -> earlier == null ? Table.of(name, values) : earlier.with(name, values));
            }
        });
        Series.Trend drift = drift();
        scalars.put("drift", drift.change());
        scalars.put("drift" + Batches.ERROR, drift.error());
        scalars.put("start", window.start(0));
        scalars.put("end", window.end());
        scalars.put("samples", (double) window.samples());
        scalars.put("turnovers", duration() * scalars.getOrDefault("u_tau", 0.0) / layout.halfWidth());
        scalars.put("transient_over", settled ? 1.0 : 0.0);
        tables.put(BATCHES, Table.of(SUMS, all.saved()));
        Table main = Objects.requireNonNull(tables.remove(WallUnits.MAIN));
        return new StatisticsFile(main, tables, scalars);
    }
}
