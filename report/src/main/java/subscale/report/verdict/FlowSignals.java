package subscale.report.verdict;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.io.hdf5.StorageException;
import subscale.io.output.History;
import subscale.io.output.Table;
import subscale.report.results.Run;
import subscale.report.results.Source;

/**
 * Picks the columns that show how a flow changes, and gives each a scale that moves with neither the units, the origin
 * nor the level of the pressure. Torques depend on the origin, so they are left out.
 */
final class FlowSignals {
    private static final String TIME = "time";
    private static final String ENERGY = "kinetic_energy";
    private static final int MOST_PROBE_COLUMNS = 60;

    /** A quantity that has fallen to this share of its natural size is rounding noise. */
    private static final double NOISE = 1e-8;

    private final Run run;
    private final Table history;
    private final List<Signal> signals = new ArrayList<>();

    private FlowSignals(Run run, Table history) {
        this.run = run;
        this.history = history;
    }

    /** Over the whole run. A long one is cut down to its extremes. */
    static List<Signal> outline(Run run) {
        return Optional.ofNullable(run.data().tables().get(Source.HISTORY))
                .map(history -> new FlowSignals(run, history).gather(History::outline))
                .orElse(List.of());
    }

    /** Every step of the end of the run. */
    static List<Signal> tail(Run run) {
        return new FlowSignals(run, History.tail(run.folder().history(), name -> true)).gather(History::tail);
    }

    private List<Signal> gather(BiFunction<Path, Predicate<String>, Table> reader) {
        if (!history.names().contains(TIME) || history.rows() == 0) {
            return signals;
        }
        double energy = late(ENERGY);
        for (String name : history.names()) {
            if (name.equals(ENERGY)) {
                add(history, name, Math.max(energy, NOISE * run.largest(name)));
            } else if (name.equals("dissipation") && !run.isScalarAlone()) {
                add(history, name, Math.max(late(name), NOISE * run.largest(ENERGY) / run.last(TIME)));
            } else if (name.endsWith("_variance")) {
                double mean = run.largest(name.replaceFirst("variance$", "mean"));
                add(history, name, Math.max(late(name), NOISE * (run.largest(name) + NOISE * mean * mean)));
            } else if (name.endsWith("_mean")) {
                // A scalar that is heated evenly changes nothing but its mean.
                add(
                        history,
                        name,
                        Math.max(
                                Math.sqrt(late(name.replaceFirst("mean$", "variance"))),
                                Math.sqrt(NOISE) * run.largest(name)));
            } else if (name.startsWith("force_x_")) {
                addForces(name.substring("force_x_".length()), energy);
            }
        }
        addProbes(reader, Math.sqrt(2 * Math.max(energy, NOISE * run.largest(ENERGY))));
        return signals;
    }

    /** A net force can vanish by symmetry, so it is measured against the sum of the sizes of the stresses. */
    private void addForces(String wall, double energy) {
        List<String> components = Stream.of("x", "y", "z")
                .map(axis -> "force_" + axis + "_" + wall)
                .filter(history.names()::contains)
                .toList();
        double load = run.wall(run.folder(), wall).map(FlowSignals::load).orElse(0.0);
        double largest = components.stream().mapToDouble(this::late).max().orElse(0);
        if (load > 0 && energy > NOISE * run.largest(ENERGY)) {
            components.forEach(name -> add(history, name, load));
        } else if (signals.stream()
                .anyMatch(signal -> signal.since(signal.end() / 2).variation() > Regime.STEADY)) {
            // Without the wall's file, a force is told from noise only by the rest of the flow being unsteady too.
            components.forEach(name -> add(history, name, largest));
        }
    }

    private static double load(Table wall) {
        if (!wall.names().contains("pressure")) {
            return 0;
        }
        double[] area = wall.column("area");
        double[] pressure = wall.column("pressure");
        double mean = IntStream.range(0, area.length)
                        .mapToDouble(i -> area[i] * pressure[i])
                        .sum()
                / Arrays.stream(area).sum();
        List<double[]> shear = wall.names().stream()
                .filter(name -> name.startsWith("shear_"))
                .map(wall::column)
                .toList();
        return IntStream.range(0, area.length)
                .mapToDouble(i -> area[i]
                        * shear.stream().mapToDouble(column -> column[i]).reduce(pressure[i] - mean, Math::hypot))
                .sum();
    }

    private void addProbes(BiFunction<Path, Predicate<String>, Table> reader, double speed) {
        Path file = run.folder().probes();
        if (!Files.exists(file)) {
            return;
        }
        try {
            List<String> names = History.columns(file).stream()
                    .filter(name -> name.matches(".+_[uvw]"))
                    .limit(MOST_PROBE_COLUMNS)
                    .toList();
            Table probes = reader.apply(file, name -> name.equals(TIME) || names.contains(name));
            if (probes.names().contains(TIME)) {
                names.forEach(name -> add(probes, name, speed));
            }
        } catch (StorageException damaged) {
            // The section on the probes names the file.
        }
    }

    private void add(Table table, String name, double scale) {
        var signal = new Signal(name, table.column(TIME), table.column(name), scale);
        if (signal.rows() > 0) {
            signals.add(signal);
        }
    }

    /** The largest size in the second half of the rows, which an impulsive start does not reach. */
    private double late(String name) {
        double[] values = run.history(name);
        return Arrays.stream(values, values.length / 2, values.length)
                .filter(Double::isFinite)
                .map(Math::abs)
                .max()
                .orElse(0);
    }
}
