package subscale.parallel.precondition.split;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import subscale.core.algebra.Expr;
import subscale.core.algebra.Op;
import subscale.core.algebra.Vec;
import subscale.core.form.Derivative;
import subscale.core.form.Field;
import subscale.core.form.Level;
import subscale.core.form.Normal;
import subscale.core.form.Parameter;
import subscale.core.form.Picard;
import subscale.core.form.Problem;
import subscale.core.form.Slot;
import subscale.core.geometry.Face;
import subscale.core.geometry.Mesh;

/**
 * The blocks of an incompressible flow's tangent, read from its weak form, so that they follow whatever τ, viscosity
 * and boundary terms it has. The fields are the velocity, the pressure, and any that the flow carries.
 */
final class FlowBlocks {
    private final Problem problem;
    private final Field velocity;
    private final Field pressure;
    private final Picard volume;
    private final boolean isStep;

    FlowBlocks(Problem problem) {
        this.problem = problem;
        velocity = problem.fields().get(0);
        pressure = problem.fields().get(1);
        volume = new Picard(problem.volume());
        isStep = problem.uses(Level.RATE);
    }

    /** Whether a problem has these fields. */
    static boolean fits(Problem problem) {
        List<Field> fields = problem.fields();
        return fields.size() >= 2
                && fields.get(0).components() == fields.get(0).dimension()
                && fields.get(1).components() == 1
                && fields.stream().allMatch(field -> field.evolves() != field.equals(fields.get(1)));
    }

    private static Slot test(int field, Derivative derivative) {
        return new Slot(Level.TEST, field, derivative);
    }

    private static Slot state(int field, Derivative derivative) {
        return new Slot(Level.STATE, field, derivative);
    }

    Problem problem() {
        return problem;
    }

    /** The number of the pressure among the scalar fields. */
    int pressure() {
        return pressure.first();
    }

    /** Whether these are the equations of a step, which have convection, and not those of a projection. */
    boolean isStep() {
        return isStep;
    }

    /** Whether the rate is part of the fine scales, as it is in a step and not in the pseudo-time of a steady solve. */
    boolean hasRateInFineScales() {
        return !volume.coefficient(test(pressure(), Derivative.first(0)), new Slot(Level.RATE, 0, Derivative.VALUE))
                .is(0);
    }

    /** Whether the pressure acts on the velocity, which it does not in a plain projection. */
    boolean isCoupled() {
        return problem.volume().symbols().contains(state(0, Derivative.first(0)));
    }

    /** τ_M, the factor of ∇q·∇p. */
    Expr tau() {
        return Picard.atRest(
                volume.coefficient(test(pressure(), Derivative.first(0)), state(pressure(), Derivative.first(0))));
    }

    /** ν, the factor of ∇w:∇uᵀ. */
    Expr viscosity() {
        return Picard.atRest(volume.coefficient(test(0, Derivative.first(1)), state(1, Derivative.first(0))));
    }

    /** ασ/(g + ασ), the share in a step's mass of the least drag σ on a component of the velocity. */
    Expr dragShare() {
        Expr least = IntStream.range(0, pressure())
                .mapToObj(i -> inUniformFlow(
                        volume.coefficient(test(pressure(), Derivative.first(i)), state(i, Derivative.VALUE))))
                .reduce((a, b) -> Expr.apply(Op.MIN, a, b))
                .orElseThrow();
        Expr drag = Expr.apply(Op.MAX, least.over(tau()), Expr.ZERO).times(Parameter.STATE_GAIN.expr());
        return drag.over(drag.plus(Parameter.RATE_GAIN.expr()));
    }

    /** A_up: (w + a·∇w, ∇p), where the lagged velocity holds a = τ_M u. */
    Expr gradient() {
        Field w = velocity.test();
        return w.value().plus(w.along(velocity.at(Level.LAGGED).value())).dot(pressure.gradient());
    }

    /** A_up without convection: (w, ∇p). */
    Expr plainGradient() {
        return velocity.test().value().dot(pressure.gradient());
    }

    /** (∇q, u), which is −A_pu over α_f for a velocity that has no fine scales. */
    Expr plainFlux() {
        return pressure.test().gradient().dot(velocity.value());
    }

    /** −A_pu: (∇q, b u − α_f a·∇u), where the lagged pressure holds b, what the rate in u′ leaves of α_f. */
    Expr flux() {
        Vec carried = velocity.along(velocity.at(Level.LAGGED).value()).times(Parameter.STATE_GAIN.expr());
        return pressure.test()
                .gradient()
                .dot(velocity.value().times(pressure.at(Level.LAGGED).scalar()).minus(carried));
    }

    /** −(w·n, p), which open faces add to {@link #gradient}. */
    Expr openGradient() {
        return velocity.test().value().dot(normal()).times(pressure.scalar()).negate();
    }

    /** −α_f (q, u·n), which they add to {@link #flux}. */
    Expr openFlux() {
        return pressure.test()
                .scalar()
                .times(velocity.value().dot(normal()))
                .times(Parameter.STATE_GAIN.expr())
                .negate();
    }

    /** u·n where fluid leaves, and zero where it enters. */
    Expr outflow() {
        return Expr.apply(Op.MAX, velocity.value().dot(normal()), Expr.ZERO);
    }

    private Vec normal() {
        return Vec.of(velocity.dimension(), j -> Expr.of(new Normal(j)));
    }

    /** Each field that convection carries, and zero for any other. */
    List<Expr> convected() {
        return IntStream.range(0, Field.count(problem.fields()))
                .mapToObj(field -> isStep && field != pressure() ? Expr.of(state(field, Derivative.VALUE)) : Expr.ZERO)
                .toList();
    }

    /**
     * For each field, what its equation holds the continuity equation times: itself, if that is in conservative form.
     */
    List<Expr> carried() {
        List<Expr> carried = new ArrayList<>(convected());
        for (int field = pressure() + 1; field < carried.size(); field++) {
            if (inUniformFlow(volume.coefficient(test(field, Derivative.VALUE), state(0, Derivative.first(0))))
                    .is(0)) {
                carried.set(field, Expr.ZERO);
            }
        }
        return carried;
    }

    /** The faces on which nothing holds the normal velocity, strongly or by a term in q. */
    List<Face> open(Mesh mesh) {
        List<Face> open = new ArrayList<>();
        if (problem.floating().isEmpty()) {
            mesh.boundaries().values().forEach(open::addAll);
        }
        problem.prescribed().stream()
                .filter(condition -> condition.field() < pressure())
                .forEach(condition -> open.removeAll(condition.faces()));
        problem.surfaces().stream()
                .filter(surface -> surface.integrand().symbols().contains(test(pressure(), Derivative.VALUE)))
                .forEach(surface -> open.removeAll(surface.faces()));
        return open;
    }

    /**
     * A coefficient where the fields keep their values, but have no slopes and change only as their sources make them.
     */
    Expr inUniformFlow(Expr coefficient) {
        return Picard.at(
                coefficient,
                slot -> slot.level() == Level.RATE
                        ? Picard.at(volume.factor(test(slot.field(), Derivative.VALUE)), FlowBlocks::uniform)
                                .negate()
                        : uniform(slot));
    }

    private static Expr uniform(Slot slot) {
        return slot.equals(state(slot.field(), Derivative.VALUE)) ? Expr.of(slot) : Expr.ZERO;
    }
}
