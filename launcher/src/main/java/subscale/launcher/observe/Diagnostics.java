package subscale.launcher.observe;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.kernel.Integrals;
import subscale.core.kernel.Kernels;
import subscale.core.solve.State;
import subscale.launcher.setup.Model;
import subscale.launcher.setup.Setup;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.Domain;

/** Measures the solution as a whole after each step. */
public final class Diagnostics {
    /**
     * What was measured.
     *
     * @param crossingRate the largest Courant number per unit time step
     * @param wallShear the mean shear stress on the walls of a duct; otherwise zero
     */
    public record Values(Map<String, Double> columns, double crossingRate, double wallShear) {}

    private final Model model;
    private final Domain domain;
    private final Optional<Walls> walls;
    private final List<String> names;
    private final Integrals stepping;
    private final List<FieldRange> ranges;
    private final BoundaryFluxes fluxes;

    /** There are walls, if only an empty list of them, whenever the model has a flow. */
    public Diagnostics(Setup setup, DistributedEquations equations, Optional<Walls> walls) {
        this.walls = walls;
        model = setup.model();
        domain = equations.domain();
        names = List.copyOf(model.means(true).keySet());
        stepping = integrals(domain.kernels(), true);
        ranges = model.followed().stream()
                .map(field -> new FieldRange(domain, field))
                .toList();
        fluxes = new BoundaryFluxes(setup, equations);
    }

    private Integrals integrals(Kernels kernels, boolean fineScales) {
        return new Integrals(
                kernels,
                kernels.volume(),
                List.copyOf(model.means(fineScales).values()),
                List.of(model.crossingRateSquared()));
    }

    /** The initial fields, which have no fine scales and no residual yet. */
    public Values atStart(State state) {
        return measure(integrals(domain.kernels().plain(), false), state.inputs(), false);
    }

    /** After a step whose residual was the latest to be evaluated. */
    public Values afterStep(Inputs stage) {
        return measure(stepping, stage, true);
    }

    private Values measure(Integrals integrals, Inputs inputs, boolean solved) {
        double[] totals = integrals.totals(inputs);
        domain.ranks().sum(totals);
        Map<String, Double> columns = new LinkedHashMap<>();
        for (int k = 0; k < totals.length; k++) {
            columns.put(names.get(k), totals[k] / domain.volume());
        }
        double wallShear =
                walls.map(some -> some.measure(inputs, solved, columns)).orElse(0.0);
        ranges.forEach(range -> range.measure(inputs.vector(Level.END), columns));
        fluxes.measure(inputs, solved, columns);
        return new Values(columns, Math.sqrt(domain.ranks().max(integrals.maxima()[0])), wallShear);
    }
}
