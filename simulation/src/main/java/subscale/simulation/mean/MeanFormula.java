package subscale.simulation.mean;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import subscale.core.analysis.Moments;
import subscale.io.output.RunFolder;
import subscale.parallel.comm.Communicator;
import subscale.parallel.partition.Partition;
import subscale.simulation.observe.FormulaValues;
import subscale.simulation.observe.RunContext;
import subscale.simulation.setup.DerivedQuantity;
import subscale.simulation.setup.Setup;
import subscale.simulation.statistics.Averaging;
import subscale.simulation.statistics.Reduction;
import subscale.simulation.statistics.Sampler;
import subscale.simulation.statistics.Sums;
import subscale.simulation.statistics.Window;

/** The mean and the rms of a derived quantity, at the sites of a line or of the mean fields, which write them. */
final class MeanFormula implements Averaging {
    /** An averaging that formulas can accompany. */
    interface Host extends Averaging {
        /** The points that it samples on this rank. */
        GridSampler.Grids grids(RunContext run);

        int mostBatches();
    }

    /** The numbers that it keeps for each point that is sampled: the value, the site and the weight. */
    static final int PER_POINT = 4;

    static final Moments MOMENTS = new Moments(1, Moments.among(0, 1));

    private final Host host;
    private final DerivedQuantity quantity;

    private MeanFormula(Host host, DerivedQuantity quantity) {
        this.host = host;
        this.quantity = quantity;
    }

    static List<MeanFormula> all(Host host, Setup setup) {
        return setup.derived().stream()
                .map(quantity -> new MeanFormula(host, quantity))
                .toList();
    }

    DerivedQuantity quantity() {
        return quantity;
    }

    @Override
    public String name() {
        return host.name() + ".derived." + quantity.name();
    }

    @Override
    public boolean isCostly() {
        return host.isCostly();
    }

    @Override
    public Sums sums(Partition partition, int rank) {
        Sums hosts = host.sums(partition, rank);
        List<Double> signature = new ArrayList<>(hosts.signature());
        signature.add((double) quantity.fingerprint());
        return Sums.spread(name(), hosts.spreadOver(), MOMENTS, host.mostBatches(), signature);
    }

    @Override
    public Sampler sampler(RunContext run) {
        Communicator ranks = run.domain().ranks();
        GridSampler.Grids grids = host.grids(run);
        FormulaValues values = new FormulaValues(run, List.of(quantity.value()), grids.points());
        Reduction reduction = grids.reduction(
                host.sums(run.domain().partition(), ranks.rank()).spreadOver(), MOMENTS);
        return level -> reduction.reduce(values.at(level.state()));
    }

    /** The columns {@code NAME_mean} and {@code NAME_rms}, from the mean of the samples. */
    Map<String, double[]> columns(double[] mean) {
        Map<String, double[]> columns = new LinkedHashMap<>();
        columns.put(quantity.name() + "_mean", Columns.of(mean.length / 2, site -> mean[2 * site]));
        columns.put(quantity.name() + "_rms", Columns.of(mean.length / 2, site -> Moments.rms(mean[2 * site + 1])));
        return columns;
    }

    @Override
    public Map<String, Object> write(Window window, Sums sums, RunFolder folder, Communicator ranks) {
        return Map.of();
    }
}
