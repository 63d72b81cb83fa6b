package subscale.launcher.observe;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import subscale.core.algebra.Expr;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.Parameter;
import subscale.core.kernel.Integrals;
import subscale.core.kernel.Kernels;
import subscale.core.physics.IncompressibleFlow;
import subscale.core.solve.State;
import subscale.launcher.setup.Duct;
import subscale.launcher.setup.Setup;
import subscale.parallel.operator.Domain;

/** Measures the flow as a whole after each step. */
public final class Diagnostics {
    /**
     * What was measured.
     *
     * @param crossingRate the largest Courant number per unit time step
     * @param wallShear the mean shear stress on the walls of a duct; otherwise zero
     */
    public record Values(Map<String, Double> columns, double crossingRate, double wallShear) {}

    private final Setup setup;
    private final Domain domain;
    private final Walls walls;
    private final Optional<Duct> duct;
    private final Integrals stepping;

    public Diagnostics(Setup setup, Domain domain, Walls walls) {
        this.setup = setup;
        this.domain = domain;
        this.walls = walls;
        duct = setup.duct();
        IncompressibleFlow flow = setup.flow();
        stepping = integrals(domain.kernels(), flow.viscousDissipation().plus(flow.modelledDissipation()));
    }

    private Integrals integrals(Kernels kernels, Expr dissipation) {
        IncompressibleFlow flow = setup.flow();
        return new Integrals(
                kernels,
                kernels.volume(),
                List.of(flow.kineticEnergy(), dissipation),
                List.of(flow.crossingRateSquared()));
    }

    /** The initial fields, which have no fine scales and no residual yet. */
    public Values atStart(State state) {
        return measure(integrals(domain.kernels().plain(), setup.flow().viscousDissipation()), state.inputs(), false);
    }

    /** After a step whose residual was the latest to be evaluated. */
    public Values afterStep(Inputs stage) {
        return measure(stepping, stage, true);
    }

    private Values measure(Integrals integrals, Inputs inputs, boolean solved) {
        double[] totals = integrals.totals(inputs);
        double[] sums = DoubleStream.concat(Arrays.stream(totals), Arrays.stream(walls.forces(inputs, solved)))
                .toArray();
        domain.ranks().sum(sums);
        double[] forces = Arrays.copyOfRange(sums, totals.length, sums.length);
        Map<String, Double> columns = new LinkedHashMap<>();
        columns.put("kinetic_energy", sums[0] / domain.volume());
        columns.put("dissipation", sums[1] / domain.volume());
        if (duct.isPresent() || setup.problem().bulk().isPresent()) {
            columns.put(
                    "bulk_velocity",
                    domain.mean(
                            inputs.vector(Level.END),
                            duct.map(Duct::direction).orElse(setup.problem().bulkField())));
        }
        double wallShear = 0;
        if (duct.isPresent()) {
            for (int k = duct.get().direction();
                    k < forces.length;
                    k += domain.mesh().dimension()) {
                wallShear += forces[k] * duct.get().volumePerWallArea() / domain.volume();
            }
            columns.put(
                    "re_tau",
                    Math.sqrt(Math.abs(wallShear))
                            * duct.get().halfWidth()
                            / setup.flow().viscosity());
        }
        if (setup.problem().bulk().isPresent()) {
            columns.put("driving_force", inputs.value(Parameter.DRIVING_FORCE));
        }
        // In a duct, re_tau tells the force already.
        List<String> names = duct.isPresent() ? List.of() : walls.columns();
        for (int k = 0; k < names.size(); k++) {
            columns.put(names.get(k), forces[k]);
        }
        return new Values(columns, Math.sqrt(domain.ranks().max(integrals.maxima()[0])), wallShear);
    }
}
