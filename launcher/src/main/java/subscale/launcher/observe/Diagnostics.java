package subscale.launcher.observe;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import subscale.core.algebra.Expr;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.Parameter;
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
    private final Optional<BudgetColumns> budget;
    private final List<String> names;
    private final Integrals stepping;
    private final List<FieldRange> ranges;
    private final BoundaryFluxes fluxes;

    /** There are walls, if only an empty list of them, whenever the model has a flow. */
    public Diagnostics(Setup setup, DistributedEquations equations, Optional<Walls> walls) {
        this.walls = walls;
        model = setup.model();
        domain = equations.domain();
        budget = BudgetColumns.of(setup);
        names = List.copyOf(means(true).keySet());
        stepping = integrals(domain.kernels(), true);
        ranges = model.followed().stream()
                .map(field -> new FieldRange(domain, field))
                .toList();
        fluxes = new BoundaryFluxes(setup, equations);
    }

    private Map<String, Expr> means(boolean fineScales) {
        Map<String, Expr> means = new LinkedHashMap<>(model.means(fineScales));
        budget.ifPresent(columns -> means.putAll(columns.means(fineScales)));
        return means;
    }

    private Integrals integrals(Kernels kernels, boolean fineScales) {
        return new Integrals(
                kernels,
                kernels.volume(),
                List.copyOf(means(fineScales).values()),
                Stream.concat(
                                Stream.of(model.crossingRateSquared()),
                                budget.stream().map(BudgetColumns::maximised))
                        .toList());
    }

    /** The initial fields, which have no fine scales and no residual yet. */
    public Values atStart(State state) {
        return measure(integrals(domain.kernels().plain(), false), state.inputs(), false, Map.of());
    }

    /** After a step whose residual was the latest to be evaluated. {@code before} has the previous columns. */
    public Values afterStep(Inputs stage, Map<String, Double> before) {
        return measure(stepping, stage, true, before);
    }

    private Values measure(Integrals integrals, Inputs inputs, boolean solved, Map<String, Double> before) {
        double[] totals = integrals.totals(inputs);
        domain.ranks().sum(totals);
        Map<String, Double> columns = new LinkedHashMap<>();
        for (int k = 0; k < totals.length; k++) {
            columns.put(names.get(k), totals[k] / domain.volume());
        }
        double[] maxima = integrals.maxima();
        domain.ranks().max(maxima);
        budget.ifPresent(some -> some.complete(columns, maxima[1], before, inputs.value(Parameter.STEP)));
        double wallShear =
                walls.map(some -> some.measure(inputs, solved, columns)).orElse(0.0);
        ranges.forEach(range -> range.measure(inputs.vector(Level.END), columns));
        fluxes.measure(inputs, solved, columns);
        return new Values(columns, Math.sqrt(maxima[0]), wallShear);
    }
}
