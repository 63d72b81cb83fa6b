package subscale.simulation.mean;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import subscale.core.analysis.Batches;
import subscale.core.physics.RigidMotions;
import subscale.io.casefile.sections.ScalesSection;
import subscale.io.hdf5.StorageException;
import subscale.io.output.EvenSeries;
import subscale.io.output.RunFolder;
import subscale.parallel.comm.Communicator;
import subscale.parallel.partition.Partition;
import subscale.simulation.observe.FieldMoments;
import subscale.simulation.observe.RunContext;
import subscale.simulation.observe.Walls;
import subscale.simulation.setup.Setup;
import subscale.simulation.statistics.Averaging;
import subscale.simulation.statistics.Sampler;
import subscale.simulation.statistics.Sums;
import subscale.simulation.statistics.Window;

/**
 * The spectra of the forces and the probes, and the Strouhal number of each wall's lift. They come from the rows of the
 * history and of the probes, so this keeps no sums but the times of the samples.
 */
public record TimeSpectra(Setup setup, Set<String> probes, ScalesSection scales, MainStream stream)
        implements Averaging {
    private static final int FEWEST_ROWS = 8;

    private static final double SCATTER = 0.1;

    /** A lift that varies by less than this share of the force is that of a steady flow. */
    private static final double STEADY = 1e-6;

    @Override
    public String name() {
        return "statistics.spectra";
    }

    @Override
    public boolean isCostly() {
        return true;
    }

    @Override
    public Sums sums(Partition partition, int rank) {
        return Sums.whole(name(), new Batches(0));
    }

    @Override
    public Sampler sampler(RunContext run) {
        return level -> new double[0];
    }

    @Override
    public Map<String, Object> write(Window window, Sums sums, RunFolder folder, Communicator ranks) {
        Map<String, Object> walls = new LinkedHashMap<>();
        double from = window.batches().start(0);
        double to = window.batches().end();
        StorageException.onRoot(ranks, () -> {
            List<String> parts = RigidMotions.names(setup.mesh().dimension());
            Map<String, List<String>> ofWalls = new LinkedHashMap<>();
            Walls.named(setup).keySet().stream()
                    .map(Walls::plain)
                    .forEach(wall -> ofWalls.put(
                            wall, parts.stream().map(part -> part + "_" + wall).toList()));
            ofWalls.keySet().forEach(wall -> folder.statistics().spectra().remove("wall-" + wall));
            EvenSeries.read(folder.history(), ofWalls, from, to, (wall, series) -> {
                if (write("wall-" + wall, parts, series, folder)) {
                    walls.put(wall, strouhal(series));
                }
            });
            List<String> fields = FieldMoments.names(setup);
            Map<String, List<String>> ofProbes = new LinkedHashMap<>();
            probes.forEach(probe -> ofProbes.put(
                    probe, fields.stream().map(field -> probe + "_" + field).toList()));
            probes.forEach(probe -> folder.statistics().spectra().remove("probe-" + probe));
            EvenSeries.read(
                    folder.probes(),
                    ofProbes,
                    from,
                    to,
                    (probe, series) -> write("probe-" + probe, fields, series, folder));
        });
        return Map.of("walls", walls);
    }

    private static boolean write(String file, List<String> names, EvenSeries series, RunFolder folder) {
        int rows = series.columns().get(0).length;
        if (rows >= FEWEST_ROWS) {
            int n = PowerSpectrum.segment(rows);
            Map<String, double[]> columns = new LinkedHashMap<>();
            columns.put("frequency", Columns.of(n / 2 + 1, k -> k / (n * series.interval())));
            IntStream.range(0, names.size())
                    .forEach(c -> columns.put(
                            names.get(c),
                            Arrays.stream(PowerSpectrum.density(series.columns().get(c)))
                                    .map(density -> density * series.interval())
                                    .toArray()));
            folder.statistics().spectra().write(file, Columns.table(columns));
        }
        return rows >= FEWEST_ROWS;
    }

    private Map<String, Object> strouhal(EvenSeries series) {
        List<double[]> force = series.columns().subList(0, setup.mesh().dimension());
        double[] lift = Columns.of(force.get(0).length, i -> IntStream.range(0, force.size())
                .mapToDouble(d -> stream.lift()[d] * force.get(d)[i])
                .sum());
        double size = force.stream()
                .flatMapToDouble(Arrays::stream)
                .map(Math::abs)
                .max()
                .orElseThrow();
        boolean varies = Arrays.stream(lift).anyMatch(value -> Math.abs(value - lift[0]) > STEADY * size);
        double unit = scales.length() / (scales.velocity() * series.interval());
        Map<String, Object> entries = new LinkedHashMap<>();
        (varies ? PowerSpectrum.dominant(lift) : OptionalDouble.empty()).ifPresent(frequency -> {
            double error = PowerSpectrum.dominantError(lift);
            // Slow noise can show a peak by chance, but not the same in all parts.
            if (error < SCATTER * frequency || frequency * lift.length < PowerSpectrum.CYCLES_TO_HALVE) {
                entries.put("strouhal", frequency * unit);
                entries.put("strouhal" + Batches.ERROR, error * unit);
            }
        });
        return entries;
    }
}
