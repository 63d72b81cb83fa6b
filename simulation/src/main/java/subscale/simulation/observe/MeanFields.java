package subscale.simulation.observe;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import subscale.core.form.Field;
import subscale.core.form.Inputs;
import subscale.core.kernel.Samples;
import subscale.core.solve.time.State;
import subscale.core.space.RankShare;
import subscale.io.checkpoint.Checkpoint;
import subscale.io.checkpoint.LatticeArray;
import subscale.io.checkpoint.Piece;
import subscale.io.hdf5.StorageException;
import subscale.io.output.FieldSeries;
import subscale.io.output.Housekeeping;
import subscale.io.output.Quantity;
import subscale.io.output.RunFolder;
import subscale.parallel.operator.Domain;
import subscale.simulation.setup.Setup;

/**
 * Time averages of the whole fields. Products of splines are not in the spline space, so the moments are kept at the
 * points of the field files.
 */
final class MeanFields implements Observer {
    private static final String MOMENTS = "moments";
    private static final String DURATION = "averages.duration";

    private final Domain domain;
    private final RunFolder folder;
    private final AveragingWindow window;
    private final List<Integer> floating;
    private final List<Field> fields;
    private final int scalars;
    private final Covariance[] pairs;
    private final FieldLattice lattice;
    private final List<Samples> boxes;

    /** At each point the means of the scalar fields, then the covariances. */
    private final LatticeArray moments;

    private double duration;

    static double bytes(Setup setup, RankShare share, int perElement) {
        return Double.BYTES
                * share.samples(perElement).sum()
                * (share.fields() + Covariance.all(setup).size());
    }

    MeanFields(RunContext run, int perElement, AveragingWindow window) {
        Setup setup = run.setup();
        domain = run.domain();
        folder = run.folder().mean();
        this.window = window;
        floating = setup.floating();
        fields = setup.model().shown();
        scalars = Field.count(fields);
        pairs = Covariance.all(setup).toArray(Covariance[]::new);
        lattice = new FieldLattice(domain, perElement);
        boxes = lattice.boxes(fields.stream()
                .flatMap(field -> field.value().entries().stream())
                .toList());
        int members = scalars + pairs.length;
        List<Piece> pieces = boxes.stream()
                .map(box -> new Piece(
                        box.patch(),
                        box.offset(),
                        box.count(),
                        new double[Math.toIntExact(box.count().volume() * members)]))
                .toList();
        moments = new LatticeArray(MOMENTS, lattice.extents(), members, pieces);
    }

    @Override
    public void afterStep(TimeLevel level) {
        State state = level.state();
        double weight = window.weight(state);
        if (weight > 0) {
            double[] values = state.values().clone();
            floating.forEach(field -> domain.removeMean(values, field));
            duration += weight;
            for (int b = 0; b < boxes.size(); b++) {
                double[] sample = boxes.get(b).take(Inputs.of(values, state.time()), scalars)[0];
                blend(moments.pieces().get(b).values(), sample, weight / duration);
            }
        }
    }

    /** Welford's update, which keeps a small variance about a large mean. The sample is overwritten. */
    private void blend(double[] old, double[] sample, double share) {
        for (int from = 0, at = 0; from < sample.length; from += scalars) {
            for (int f = 0; f < scalars; f++, at++) {
                sample[from + f] -= old[at];
                old[at] += share * sample[from + f];
            }
            for (Covariance pair : pairs) {
                old[at] = (1 - share) * (old[at] + share * pair.product(sample, from));
                at++;
            }
        }
    }

    @Override
    public void report(TimeLevel level, Map<String, Object> results) {
        if (duration == 0) {
            return;
        }
        List<Quantity> quantities = new ArrayList<>();
        fields.forEach(field -> quantities.add(new Quantity(field.name(), field.components() == 1 ? 1 : 3)));
        for (Covariance pair : pairs) {
            // Only a run from release 0.1.0 can have an unknown with the name of a moment.
            boolean taken =
                    quantities.stream().anyMatch(quantity -> quantity.name().equals(pair.name()));
            quantities.add(Quantity.scalar(pair.name() + (taken ? " (moment)" : "")));
        }
        // A viewer would open on the oldest. The moments are safe in the checkpoint meanwhile.
        StorageException.onRoot(domain.ranks(), () -> new Housekeeping(folder).removeSnapshotsAfter(-1));
        State state = level.state();
        FieldSeries series = lattice.open(folder, quantities);
        lattice.writeCoordinates(series);
        FieldLattice.write(
                series.snapshot(state.step(), state.time()),
                boxes,
                b -> arrays(moments.pieces().get(b).values()));
    }

    private double[][] arrays(double[] all) {
        int members = moments.members();
        int points = all.length / members;
        List<double[]> arrays = new ArrayList<>();
        for (Field field : fields) {
            int width = field.components() == 1 ? 1 : 3;
            arrays.add(IntStream.range(0, points * width)
                    .mapToDouble(i ->
                            i % width < field.components() ? all[i / width * members + field.first() + i % width] : 0)
                    .toArray());
        }
        IntStream.range(0, pairs.length)
                .forEach(k -> arrays.add(IntStream.range(0, points)
                        .mapToDouble(i -> pairs[k].shown(all[i * members + scalars + k]))
                        .toArray()));
        return arrays.toArray(double[][]::new);
    }

    @Override
    public void save(Map<String, double[]> parts) {
        parts.put(DURATION, new double[] {duration});
    }

    @Override
    public List<LatticeArray> arraysToSave() {
        return duration > 0 ? List.of(moments) : List.of();
    }

    @Override
    public void restore(Checkpoint checkpoint) {
        duration = checkpoint.header().parts().getOrDefault(DURATION, new double[1])[0];
        arraysToSave().forEach(checkpoint::fill);
    }
}
