package subscale.simulation.observe;

import java.util.HashMap;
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
import subscale.core.kernel.Region;
import subscale.core.physics.Budget;
import subscale.core.physics.Damping;
import subscale.core.physics.Model;
import subscale.core.solve.time.State;
import subscale.io.casefile.sections.OutputSection;
import subscale.parallel.operator.Domain;

/** Measures the solution as a whole after each step. */
public final class Diagnostics {

    private final Model model;
    private final Domain domain;
    private final boolean enstrophy;
    private final Optional<Walls> walls;
    private final Optional<Budget> budget;
    private final List<String> names;
    private final Integrals stepping;
    private final Map<String, Integrals> onFaces = new HashMap<>();
    private final List<FieldRange> ranges;
    private final BoundaryFluxes fluxes;

    public Diagnostics(RunContext run, OutputSection output) {
        enstrophy = output.enstrophy();
        walls = run.walls();
        model = run.setup().model();
        domain = run.domain();
        budget = model.budget();
        names = List.copyOf(means(true).keySet());
        stepping = integrals(domain.kernels(), true);
        model.meansOnFaces()
                .forEach((name, surface) -> onFaces.put(
                        name,
                        new Integrals(
                                domain.kernels(),
                                Region.surface(domain.space(), surface.faces()),
                                List.of(surface.integrand()))));
        ranges = model.followed().stream()
                .map(field ->
                        new FieldRange(domain, field, run.setup().floating().contains(field.first())))
                .toList();
        fluxes = new BoundaryFluxes(model.fluxes(), run.equations());
    }

    private Map<String, Expr> means(boolean fineScales) {
        Map<String, Expr> means = new LinkedHashMap<>(model.means(fineScales));
        model.flow().filter(flow -> enstrophy).ifPresent(flow -> means.put("enstrophy", flow.enstrophy()));
        budget.ifPresent(columns -> means.putAll(columns.means(fineScales)));
        return means;
    }

    private Integrals integrals(Kernels kernels, boolean fineScales) {
        return new Integrals(
                kernels,
                kernels.volume(),
                List.copyOf(means(fineScales).values()),
                Stream.of(
                                Stream.of(model.crossingRateSquared()),
                                budget.stream().map(Budget::maximised),
                                model.damping().stream().flatMap(Damping::maximised))
                        .flatMap(some -> some)
                        .toList());
    }

    /** The initial fields, which have no fine scales and no residual yet. */
    public Measurements atStart(State state) {
        return measure(integrals(domain.kernels().plain(), false), state.inputs(), false, Map.of());
    }

    /** After a step whose residual was the latest to be evaluated. {@code before} has the previous columns. */
    public Measurements afterStep(Inputs stage, Map<String, Double> before) {
        model.scalar()
                .ifPresent(scalar -> stage.withScalarMean(
                        domain.mean(stage.vector(Level.STATE), scalar.field().first())));
        return measure(stepping, stage, true, before);
    }

    private Measurements measure(Integrals integrals, Inputs inputs, boolean solved, Map<String, Double> before) {
        double[] totals = integrals.totals(inputs);
        if (solved) {
            onFaces.forEach((name, faces) -> totals[names.indexOf(name)] += faces.totals(inputs)[0]);
        }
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
        double undamped = Math.sqrt(maxima[0]);
        return new Measurements(
                columns, Math.max(undamped, Damping.fastest(maxima, budget.isPresent() ? 2 : 1)), wallShear, undamped);
    }
}
