package subscale.simulation.mean;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.analysis.Moments;
import subscale.core.geometry.Mesh;
import subscale.core.geometry.Patch;
import subscale.core.physics.Homogeneity;
import subscale.core.space.LocalSpace;
import subscale.core.space.PointGrid;
import subscale.core.space.Stations;
import subscale.core.spline.Basis;
import subscale.io.hdf5.StorageException;
import subscale.io.output.RunFolder;
import subscale.parallel.comm.Communicator;
import subscale.parallel.operator.Domain;
import subscale.parallel.partition.Partition;
import subscale.simulation.observe.FieldMoments;
import subscale.simulation.observe.RunContext;
import subscale.simulation.setup.Setup;
import subscale.simulation.statistics.Averaging;
import subscale.simulation.statistics.Sampler;
import subscale.simulation.statistics.Sites;
import subscale.simulation.statistics.Sums;
import subscale.simulation.statistics.Window;

/**
 * The two-point correlation along one periodic direction, which tells whether the period is long enough. It is taken on
 * rows that are spread evenly over the elements, so it follows the mesh to where the eddies are. A row holds each
 * component's mean and its mean square difference over each separation, and then the variances.
 */
public final class Correlation implements Averaging {
    private static final int ROWS = 48;
    private static final int POINTS = 32;
    private static final int SEPARATIONS = POINTS / 2;

    /** Two irrational steps whose multiples fill a square evenly. */
    private static final double[] STEPS = {0.7548776662466927, 0.5698402909980532};

    private final Mesh mesh;
    private final int direction;
    private final List<String> names;
    private final Moments moments;

    public Correlation(Setup setup, int direction) {
        mesh = setup.mesh();
        this.direction = direction;
        List<String> all = FieldMoments.names(setup);
        names = setup.model()
                .flow()
                .map(flow -> all.subList(0, flow.velocity().components()))
                .orElse(all);
        moments = new Moments(
                names.size() * (1 + SEPARATIONS),
                IntStream.range(0, names.size())
                        .mapToObj(c -> new Moments.Pair(c, c))
                        .toList());
    }

    private String axis() {
        return Homogeneity.NAMES.get(direction);
    }

    @Override
    public String name() {
        return "statistics.correlation." + axis();
    }

    @Override
    public Sums sums(Partition partition, int rank) {
        return Sums.spread(name(), Sites.onRoot(ROWS, rank), moments, 32, List.of());
    }

    private List<PointGrid> grids(LocalSpace space, int row) {
        double element = (row + 0.5) / ROWS * (double) mesh.elements();
        int p = 0;
        for (; element > (double) mesh.patch(p).elements(); p++) {
            element -= (double) mesh.patch(p).elements();
        }
        Patch patch = mesh.patch(p);
        return PointGrid.of(
                space,
                p,
                Stream.of(0, 1, 2)
                        .map(d -> {
                            Basis axis = patch.axis(d);
                            double place =
                                    (0.5 + row * STEPS[d > direction ? d - 1 : Math.min(d, 1)]) % 1 * axis.elements();
                            return Stations.at(
                                    axis,
                                    d == direction
                                            ? Columns.of(POINTS, i -> axis.breakAt(0) + axis.length() * i / POINTS)
                                            : new double[] {axis.position((int) place, 2 * (place % 1) - 1)});
                        })
                        .toList());
    }

    @Override
    public Sampler sampler(RunContext run) {
        Domain domain = run.domain();
        Sites sites = Sites.onRoot(ROWS, domain.ranks().rank());
        List<List<PointGrid>> grids = IntStream.range(0, ROWS)
                .mapToObj(row -> grids(domain.space(), row))
                .toList();
        PointGrid.Scratch scratch = new PointGrid.Scratch();
        int components = names.size();
        return level -> {
            double[] all = new double[ROWS * components * POINTS];
            double[][] values = new double[components][POINTS];
            for (int row = 0; row < ROWS; row++) {
                for (PointGrid grid : grids.get(row)) {
                    grid.evaluate(level.state().values(), values, 0, scratch);
                    for (int c = 0; c < components; c++) {
                        System.arraycopy(
                                values[c],
                                0,
                                all,
                                (row * components + c) * POINTS + grid.from().get(direction),
                                grid.size());
                    }
                }
            }
            domain.ranks().sum(all);
            double[] sample = new double[sites.size() * moments.members()];
            for (int k = 0; k < sites.size() * components; k++) {
                add(all, k * POINTS, k % components, sample, k / components * moments.members());
            }
            return sample;
        };
    }

    private void add(double[] all, int from, int component, double[] sample, int at) {
        double mean = 0;
        for (int i = 0; i < POINTS; i++) {
            mean += all[from + i] / POINTS;
        }
        sample[at + component] = mean;
        for (int i = 0; i < POINTS; i++) {
            sample[at + moments.quantities() + component] += (all[from + i] - mean) * (all[from + i] - mean) / POINTS;
            for (int s = 1; s <= SEPARATIONS; s++) {
                double difference = all[from + (i + s) % POINTS] - all[from + i];
                sample[at + s * names.size() + component] += difference * difference / POINTS;
            }
        }
    }

    /** R = 1 − ⟨δu²⟩/(2⟨u′²⟩), with both summed over the rows. A component that does not fluctuate has none. */
    private Map<String, double[]> results(double[] mean) {
        IntToDoubleFunction total = member -> IntStream.range(0, ROWS)
                .mapToDouble(row -> mean[row * moments.members() + member])
                .sum();
        double scale = IntStream.range(0, mean.length)
                .filter(i -> i % moments.members() < names.size())
                .mapToDouble(i -> mean[i] * mean[i])
                .sum();
        Map<String, double[]> columns = new LinkedHashMap<>();
        IntStream.range(0, names.size()).forEach(c -> {
            double variance = total.applyAsDouble(moments.quantities() + c);
            columns.put(
                    names.get(c),
                    Columns.of(
                            SEPARATIONS + 1,
                            s -> !(variance > 1e-14 * scale)
                                    ? Double.NaN
                                    : s == 0 ? 1 : 1 - total.applyAsDouble(s * names.size() + c) / (2 * variance)));
        });
        return columns;
    }

    @Override
    public Map<String, Object> write(Window window, Sums sums, RunFolder folder, Communicator ranks) {
        Map<String, Object> atHalf = new LinkedHashMap<>();
        StorageException.onRoot(ranks, () -> {
            Map<String, double[]> columns = new LinkedHashMap<>();
            columns.put(
                    "separation",
                    Columns.of(
                            SEPARATIONS + 1, s -> mesh.patch(0).axis(direction).length() * s / POINTS));
            window.batches().estimate(this::results).forEach((name, column) -> {
                columns.put(name, column);
                atHalf.put(name, column[SEPARATIONS]);
            });
            folder.statistics().correlations().write(axis(), Columns.table(columns));
        });
        return Map.of("correlation", Map.of(axis(), atHalf));
    }

    @Override
    public void withdraw(RunFolder folder) {
        folder.statistics().correlations().remove(axis());
    }
}
