package subscale.simulation.observe;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import subscale.core.form.Field;
import subscale.core.solve.time.State;
import subscale.core.space.PointGrid;
import subscale.parallel.operator.Domain;

/** The fields at some fixed points. */
public final class PointValues {
    private final Domain domain;
    private final int fields;
    private final List<Integer> floating;
    private final List<Optional<PointGrid>> grids;
    private final PointGrid.Scratch scratch = new PointGrid.Scratch();

    public PointValues(RunContext run, Collection<List<Double>> points) {
        domain = run.domain();
        fields = Field.count(run.setup().model().shown());
        floating = run.setup().floating();
        grids = points.stream()
                .map(x -> PointGrid.at(domain.space(), domain.mesh().locate(x).orElseThrow()))
                .toList();
    }

    /** The scalar fields of each point side by side, on every rank. Collective. */
    public double[] at(State state) {

        double[] shift = new double[fields];
        floating.forEach(field -> shift[field] = domain.mean(state.values(), field));
        double[] values = new double[grids.size() * fields];
        double[][] found = new double[fields][1];
        for (int i = 0; i < grids.size(); i++) {
            if (grids.get(i).isPresent()) {
                grids.get(i).get().evaluate(state.values(), found, 0, scratch);
                for (int f = 0; f < fields; f++) {
                    values[i * fields + f] = found[f][0] - shift[f];
                }
            }
        }
        domain.ranks().sum(values);
        return values;
    }
}
