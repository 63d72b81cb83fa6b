package subscale.simulation.observe;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import subscale.core.form.Field;
import subscale.core.solve.time.State;
import subscale.core.space.PointGrid;
import subscale.parallel.operator.Domain;
import subscale.simulation.setup.DerivedQuantity;
import subscale.simulation.setup.Setup;

/** The fields and the derived quantities at some fixed points. */
public final class PointValues {
    private final Domain domain;
    private final int fields;
    private final List<Integer> floating;
    private final List<Optional<PointGrid>> grids;
    private final FormulaValues derived;
    private final int width;
    private final PointGrid.Scratch scratch = new PointGrid.Scratch();

    public PointValues(RunContext run, Collection<List<Double>> points) {
        domain = run.domain();
        fields = Field.count(run.setup().model().shown());
        floating = run.setup().floating();
        grids = points.stream()
                .map(x -> PointGrid.at(domain.space(), domain.mesh().locate(x).orElseThrow()))
                .toList();
        derived = FormulaValues.ofDerived(
                run, grids.stream().flatMap(Optional::stream).toList());
        width = fields + run.setup().derived().size();
    }

    /** The names of the values at each point. */
    public static List<String> names(Setup setup) {
        return Stream.concat(
                        FieldMoments.names(setup).stream(),
                        setup.derived().stream().map(DerivedQuantity::name))
                .toList();
    }

    /** The values of each point side by side, on every rank. Collective. */
    public double[] at(State state) {

        double[] shift = new double[fields];
        floating.forEach(field -> shift[field] = domain.mean(state.values(), field));
        double[] values = new double[grids.size() * width];
        double[][] formulas = derived.at(state);
        double[][] found = new double[fields][1];
        for (int i = 0, own = 0; i < grids.size(); i++) {
            if (grids.get(i).isPresent()) {
                grids.get(i).get().evaluate(state.values(), found, 0, scratch);
                for (int f = 0; f < fields; f++) {
                    values[i * width + f] = found[f][0] - shift[f];
                }
                for (int k = 0; k < formulas.length; k++) {
                    values[i * width + fields + k] = formulas[k][own];
                }
                own++;
            }
        }
        domain.ranks().sum(values);
        return values;
    }
}
