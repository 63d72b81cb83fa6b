package subscale.launcher.setup;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.Field;
import subscale.core.physics.IncompressibleFlow;
import subscale.core.physics.ScalarTransport;
import subscale.core.physics.Stabilisation;
import subscale.io.casefile.Case;

/** The physics of a case: all that the solver and the observers need to know of its equations. */
public interface Model {
    static Model of(Case input) {
        return switch (input.physics().model()) {
            case INCOMPRESSIBLE ->
                input.physics().scalar().isPresent()
                        ? new ScalarModel(input, new FlowModel(input))
                        : new FlowModel(input);
            case ADVECTION_DIFFUSION -> new ScalarModel(input, new GivenFlow(input));
        };
    }

    List<Field> fields();

    /** The leading fields that field files, probes and lines hold: all but a multiplier of the fine scales. */
    default List<Field> shown() {
        return fields();
    }

    /** The integrand over the volume. */
    Expr weakForm();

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
