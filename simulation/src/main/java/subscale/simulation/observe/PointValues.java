package subscale.simulation.observe;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import subscale.core.form.Field;
import subscale.core.solve.time.State;
import subscale.core.space.PointBasis;
import subscale.parallel.operator.Domain;

/** The fields at some fixed points. */
public final class PointValues {
    private final Domain domain;
    private final int fields;
    private final List<Integer> floating;
    private final List<Optional<PointBasis>> bases;

    public PointValues(RunContext run, Collection<List<Double>> points) {
        domain = run.domain();
        fields = Field.count(run.setup().model().shown());
        floating = run.setup().floating();
        bases = points.stream()
                .map(x -> PointBasis.at(domain.space(), domain.mesh().locate(x).orElseThrow()))
                .toList();
    }

    

    /** The scalar fields of each point side by side, on every rank. Collective. */
    public double[] at(State state) {

        double[] shift = new double[fields];
        floating.forEach(field -> shift[field] = domain.mean(state.values(), field));
        double[] values = new double[bases.size() * fields];
        for (int i = 0; i < values.length; i++) {
            Optional<PointBasis> basis = bases.get(i / fields);
            values[i] = basis.isPresent() ? basis.get().value(state.values(), i % fields) - shift[i % fields] : 0;
        }
        domain.ranks().sum(values);
        return values;
    }
}
