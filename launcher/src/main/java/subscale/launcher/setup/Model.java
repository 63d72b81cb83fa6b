package subscale.launcher.setup;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.form.PseudoTime;
import subscale.core.physics.IncompressibleFlow;
import subscale.core.physics.ScalarTransport;
import subscale.core.physics.Stabilisation;
import subscale.io.casefile.Case;
import subscale.io.casefile.PhysicsSection;

/** The physics of a case: all that the solver and the observers need to know of its equations. */
public interface Model {
    static Model of(Case input) {
        PhysicsSection physics = input.physics();
        if (physics.system().isPresent()) {
            return new SystemModel(input);
        }
        CarryingModel carrier =
                physics.model() == PhysicsSection.Model.INCOMPRESSIBLE ? new FlowModel(input) : new GivenFlow(input);
        return physics.scalar().isPresent() ? new ScalarModel(input, carrier) : carrier;
    }

    List<Field> fields();

    /** The leading fields that field files, probes and lines hold: all but a multiplier of the fine scales. */
    default List<Field> shown() {
        return fields();
    }

    /** The integrand over the volume. */
    Expr weakForm();

    /** The integrand of a steady solve, whose rates are those of pseudo-time. */
    default Expr steadyForm() {
        return PseudoTime.form(weakForm(), fields());
    }

    Conditions conditions();

    /**
     * The columns of the history that are means over the volume. Every model has {@code kinetic_energy} and {@code
     * dissipation}.
     *
     * @param fineScales false for the initial fields, which have none yet
     */
    Map<String, Expr> means(boolean fineScales);

    /** The fields of one component whose mean, variance and extremes the history follows. */
    default List<Field> followed() {
        return List.of();
    }

    /** The fluxes through boundaries that the history follows. */
    default List<BoundaryFlux> fluxes() {
        return List.of();
    }

    /** The square of the Courant number per unit time step. */
    Expr crossingRateSquared();

    /** 1/τ² without the step's term, for each field that has a τ. */
    default List<Expr> steadyRatesSquared(Stabilisation stabilisation) {
        return List.of();
    }

    /** What the field files hold besides the fields, by name. */
    Map<String, Vec> derived();

    /** Whether a field leaves the others alone, so that a run may start from one that lacks it. */
    default boolean isPassive(Field field) {
        return false;
    }

    /** The incompressible flow that is solved for, on which wall forces and turbulence statistics rest. */
    default Optional<IncompressibleFlow> flow() {
        return Optional.empty();
    }

    default Optional<ScalarTransport> scalar() {
        return Optional.empty();
    }
}
