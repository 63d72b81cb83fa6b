package subscale.launcher.observe;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.physics.EnergyBudget;
import subscale.core.physics.Formulation;
import subscale.core.physics.IncompressibleFlow;
import subscale.launcher.setup.Setup;

/** The history's columns of the energy budget and the momentum; docs/energy.md defines them. */
final class BudgetColumns {
    private static final String FINE_WORK = "fine_work";

    private final IncompressibleFlow flow;
    private final EnergyBudget budget;

    private BudgetColumns(IncompressibleFlow flow) {
        this.flow = flow;
        budget = new EnergyBudget(flow);
    }

    /** Present for the methods that are about energy, and for the others on request. */
    static Optional<BudgetColumns> of(Setup setup) {
        return setup.model()
                .flow()
                .filter(flow -> !setup.input().time().steady())
                .filter(flow -> setup.mesh().isDivConforming()
                        || flow.formulation().isDynamic()
                        || setup.input().output().energyBudget())
                .map(BudgetColumns::new);
    }

    /** The columns that are means over the volume. The initial fields have no fine scales. */
    Map<String, Expr> means(boolean fineScales) {
        Map<String, Expr> means = new LinkedHashMap<>();
        UnaryOperator<Expr> fine = e -> fineScales ? e : Expr.ZERO;
        means.put("small_scale_energy", fine.apply(budget.smallScaleEnergy()));
        means.put("cross_energy", fine.apply(budget.crossEnergy()));
        means.put("power_input", fine.apply(budget.power()));
        means.put("viscous_dissipation", flow.viscousDissipation());
        means.put("small_scale_dissipation", fine.apply(budget.smallScaleDissipation()));
        means.put("divergence_dissipation", fine.apply(budget.divergenceDissipation()));
        means.put("created_by_convection", fine.apply(budget.createdByConvection()));
        means.put("created_by_viscosity", fine.apply(budget.createdByViscosity()));
        means.put(FINE_WORK, flow.formulation().isStatic() ? fine.apply(budget.fineWork()) : Expr.ZERO);
        Vec momentum = fineScales ? budget.momentum() : flow.velocity().value();
        for (int i = 0; i < momentum.size(); i++) {
            means.put("momentum_" + "xyz".charAt(i), momentum.get(i));
        }
        for (int i = 0; i < momentum.size() && flow.formulation() == Formulation.GLSDD; i++) {
            means.put(
                    "momentum_source_" + "xyz".charAt(i),
                    fine.apply(budget.momentumSource().get(i)));
        }
        return means;
    }

    /** The expression whose largest value {@link #complete} takes. */
    Expr maximised() {
        return budget.divergence().abs();
    }

    /** Adds the columns that follow from the means and from those of the step before, if there is one. */
    void complete(Map<String, Double> columns, double largest, Map<String, Double> before, double dt) {
        ToDoubleFunction<String> now = name -> Objects.requireNonNull(columns.get(name));
        double total = now.applyAsDouble("kinetic_energy")
                + now.applyAsDouble("small_scale_energy")
                + now.applyAsDouble("cross_energy");
        columns.put("total_energy", total);
        ToDoubleFunction<String> rate =
                name -> before.containsKey(name) ? (now.applyAsDouble(name) - before.get(name)) / dt : 0;
        double modelled = now.applyAsDouble("small_scale_dissipation") + now.applyAsDouble("divergence_dissipation");
        double dissipation = now.applyAsDouble("viscous_dissipation") + modelled;
        double work = now.applyAsDouble(FINE_WORK);
        columns.remove(FINE_WORK);
        columns.put("small_scale_fraction", dissipation > 0 ? modelled / dissipation : 0);
        columns.put(
                "created_by_time",
                flow.formulation().isStatic()
                        ? rate.applyAsDouble("small_scale_energy") + rate.applyAsDouble("cross_energy") - work
                        : 0);
        columns.put(
                "energy_defect",
                before.isEmpty()
                        ? 0
                        : rate.applyAsDouble("total_energy") + dissipation - now.applyAsDouble("power_input"));
        columns.put("max_divergence", largest);
    }
}
