package subscale.core.physics.flow;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Level;
import subscale.core.physics.Budget;
import subscale.core.physics.finescale.FineScales;

/**
 * The terms of the energy balance of a = u + u′, which follows from testing the weak form with the solution and adding
 * u′ times its own equation (ten Eikelder and Akkerman 2018):
 *
 * <pre>
 * d/dt ½‖a‖² = (a, f) − 2ν‖∇ˢu‖² − ‖u′/√τ‖² − ‖√τ_C ∇·u‖² + what is created
 * </pre>
 *
 * Galerkin and GLSDD create nothing. docs/energy.md defines the columns.
 */
record EnergyBudget(IncompressibleFlow flow, FineScales fine) implements Budget {
    /** u′·∂t u. A static u′ also creates the rate of its own and the cross energy, less this. */
    private static final String FINE_WORK = "fine_work";

    private Expr smallScaleDissipation() {
        return fine.velocity()
                .value()
                .dot(fine.velocity().value())
                .times(fine.velocity().overTau());
    }

    private Expr divergenceDissipation() {
        return fine.pressure().times(flow.large().gradU().trace()).negate();
    }

    /**
     * What the fine scales take from the energy. Dynamic ones hold energy of their own, which is not yet dissipated.
     */
    Expr modelledDissipation() {
        return fine.velocity().memory().isEmpty()
                ? flow.modelledDissipation()
                : smallScaleDissipation()
                        .plus(divergenceDissipation())
                        .minus(fine.createdByConvection())
                        .minus(fine.createdByViscosity());
    }

    @Override
    public Map<String, Expr> means(boolean fineScales) {
        Map<String, Expr> means = new LinkedHashMap<>();
        Expr on = fineScales ? Expr.ONE : Expr.ZERO;
        Vec uFine = fine.velocity().value();
        Vec fineEnd = fine.velocity().end().times(on);
        Vec uEnd = flow.velocity().at(Level.END).value();
        means.put("small_scale_energy", fineEnd.dot(fineEnd).times(0.5));
        means.put("cross_energy", uEnd.dot(fineEnd));
        means.put(
                "power_input",
                flow.large().u().plus(uFine).dot(flow.wholeForce()).times(on));
        means.put("viscous_dissipation", flow.viscousDissipation());
        means.put("small_scale_dissipation", smallScaleDissipation().times(on));
        means.put("divergence_dissipation", divergenceDissipation().times(on));
        means.put("created_by_convection", fine.createdByConvection().times(on));
        means.put("created_by_viscosity", fine.createdByViscosity().times(on));
        means.put(
                FINE_WORK,
                uFine.dot(flow.velocity().rate()).times(fine.velocity().quasiStatic() ? on : Expr.ZERO));
        addComponents(means, "momentum_", uEnd.plus(fineEnd));
        fine.momentumSource().ifPresent(source -> addComponents(means, "momentum_source_", source.times(on)));
        return means;
    }

    private static void addComponents(Map<String, Expr> means, String name, Vec vector) {
        IntStream.range(0, vector.size()).forEach(i -> means.put(name + "xyz".charAt(i), vector.get(i)));
    }

    /** |∇·u| at the end of the step. */
    @Override
    public Expr maximised() {
        return flow.velocity().at(Level.END).jacobian().trace().abs();
    }

    @Override
    public void complete(Map<String, Double> columns, double largest, Map<String, Double> before, double dt) {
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
                fine.velocity().quasiStatic()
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
