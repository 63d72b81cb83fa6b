package subscale.core.physics;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Vec;
import subscale.core.form.BoundaryTerms;
import subscale.core.form.Field;
import subscale.core.form.PerPoint;
import subscale.core.form.Problem;
import subscale.core.form.PseudoTime;
import subscale.core.form.Surface;
import subscale.core.space.RankShare;

/** The physics of a case: all that the solver and the observers need to know of its equations. */
public interface Model {
    /** A scalar, as its statistics need it. */
    record Scalar(Field field, double diffusivity, Expr buoyancy) {}

    List<Field> fields();

    /** The leading fields that field files, probes and lines hold: all but a multiplier of the fine scales. */
    default List<Field> shown() {
        return fields();
    }

    /** What output gives as the gradient of one component of such a field. */
    default Vec shownGradient(Field field, int component) {
        return Vec.of(field.dimension(), d -> field.partial(d).get(component));
    }

    /** The first component of each vector among the fields. These turn across the seam of a sector. */
    default List<Integer> vectors() {
        return fields().stream()
                .filter(field -> field.components() > 1)
                .map(Field::first)
                .toList();
    }

    /** The integrand over the volume. */
    Expr weakForm();

    /** The integrand of a steady solve, whose rates are those of pseudo-time. */
    default Expr steadyForm() {
        return PseudoTime.form(weakForm(), fields());
    }

    BoundaryTerms boundaryTerms();

    /**
     * The columns of the history that are means over the volume. Every model has {@code kinetic_energy} and {@code
     * dissipation}.
     *
     * @param fineScales false for the initial fields, which have none yet
     */
    Map<String, Expr> means(boolean fineScales);

    /** What some faces add to the integrals of {@link #means} after a step. */
    default Map<String, Surface> meansOnFaces() {
        return Map.of();
    }

    /** The fields of one component whose mean, variance and extremes the history follows. */
    default List<Field> followed() {
        return List.of();
    }

    /** The fluxes through boundaries that the history follows. */
    default List<BoundaryFlux> fluxes() {
        return List.of();
    }

    /** The square of the Courant number per unit time step, plus those of the frequencies of any waves. */
    Expr crossingRateSquared();

    /** The terms that the step must also follow. */
    default List<Damping> damping() {
        return List.of();
    }

    /** The pressure that holds the initial scalar at rest, for a case that gives none. */
    default Optional<Expr> restingPressure() {
        return Optional.empty();
    }

    /** Whether τ has the step in it. If not, a step that fails is tried again with the term 4/Δt². */
    default boolean keepsStepInTau() {
        return true;
    }

    /** The transient τ over the steady one, for each field that has the transient τ. */
    default List<Expr> transientShares() {
        return List.of();
    }

    /** What each {@link PerPoint} number is after a step. Checkpoints hold these numbers, beside the fields. */
    default List<Expr> memory() {
        return List.of();
    }

    /** The memory that it takes besides its fields. A checkpoint makes a second copy of what the points keep. */
    default double bytes(RankShare share) {
        return 2.0
                * Double.BYTES
                * memory().size()
                * share.blocks().stream().mapToDouble(share::gaussPoints).sum();
    }

    /** See {@link Problem#pointwise}. */
    default List<Expr> pointwise() {
        return List.of();
    }

    /** See {@link Problem#schurLaplacian}. */
    default Expr schurLaplacian() {
        return Expr.ZERO;
    }

    default Optional<Budget> budget() {
        return Optional.empty();
    }

    /** The identities that the method keeps to solver tolerance, as entries of the run's summary. */
    default Map<String, Boolean> identities() {
        return Map.of();
    }

    /** What the field files hold besides the fields, by name. */
    Map<String, Vec> derived();

    /** Whether a field is only carried, so that a run may start from one that lacks it. */
    default boolean isPassive(Field field) {
        return false;
    }

    /** The flow that is solved for, on which wall forces rest. */
    default Optional<Flow> flow() {
        return Optional.empty();
    }

    default Optional<Scalar> scalar() {
        return Optional.empty();
    }
}
