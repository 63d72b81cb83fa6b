package subscale.launcher.observe;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import subscale.core.algebra.Expr;
import subscale.core.form.Inputs;
import subscale.core.form.Level;
import subscale.core.form.Parameter;
import subscale.core.geometry.Face;
import subscale.core.kernel.Integrals;
import subscale.core.kernel.Kernels;
import subscale.core.kernel.Region;
import subscale.core.physics.IncompressibleFlow;
import subscale.core.solve.State;
import subscale.launcher.setup.Setup;
import subscale.parallel.operator.DistributedEquations;
import subscale.parallel.operator.Domain;

/** Measures the flow as a whole after each step. */
public final class Diagnostics {
    /**
     * What was measured.
     *
     * @param crossingRate the largest Courant number per unit time step
     * @param wallShear the mean shear stress on the walls of a channel; otherwise zero
     */
    public record Values(Map<String, Double> columns, double crossingRate, double wallShear) {}

    private final Setup setup;
    private final DistributedEquations equations;
    private final Domain domain;
    private final Integrals stepping;
    private final List<Face> walls = new ArrayList<>();
    private final int[] wallPoints;

    public Diagnostics(Setup setup, DistributedEquations equations) {
        this.setup = setup;
        this.equations = equations;
        domain = equations.domain();
        IncompressibleFlow flow = setup.flow();
        stepping = integrals(domain.kernels(), flow.viscousDissipation().plus(flow.modelledDissipation()));
        if (setup.isChannel()) {
            setup.mesh().boundaries().values().forEach(walls::addAll);
        }
        wallPoints = domain.pointsOn(walls);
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
        double wallForce = 0;
        for (Face wall : walls) {
            Expr shear =
                    setup.flow().viscousStress().get(0, 1).times(wall.side().isUpper() ? -1 : 1);
            List<Region> regions = Region.surface(domain.space(), List.of(wall));
            wallForce += new Integrals(domain.kernels().plain(), regions, List.of(shear)).totals(state.inputs())[0];
        }
        return measure(
                integrals(domain.kernels().plain(), setup.flow().viscousDissipation()), state.inputs(), wallForce);
    }

    /** After a step whose residual was the latest to be evaluated. */
    public Values afterStep(Inputs stage) {
        return measure(stepping, stage, -equations.reaction(wallPoints, 0));
    }

    private Values measure(Integrals integrals, Inputs inputs, double wallForce) {
        double[] totals = integrals.totals(inputs);
        double[] sums = {totals[0], totals[1], wallForce};
        domain.ranks().sum(sums);
        Map<String, Double> columns = new LinkedHashMap<>();
        columns.put("kinetic_energy", sums[0] / domain.volume());
        columns.put("dissipation", sums[1] / domain.volume());
        if (setup.isChannel() || setup.problem().bulk().isPresent()) {
            columns.put("bulk_velocity", domain.mean(inputs.vector(Level.END), 0));
        }
        double wallShear = sums[2] * setup.halfHeight() / domain.volume();
        if (setup.isChannel()) {
            columns.put(
                    "re_tau",
                    Math.sqrt(Math.abs(wallShear))
                            * setup.halfHeight()
                            / setup.flow().viscosity());
        }
        if (setup.problem().bulk().isPresent()) {
            columns.put("driving_force", inputs.value(Parameter.DRIVING_FORCE));
        }
        return new Values(columns, Math.sqrt(domain.ranks().max(integrals.maxima()[0])), wallShear);
    }
}
