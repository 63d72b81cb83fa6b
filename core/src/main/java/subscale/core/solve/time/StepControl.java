package subscale.core.solve.time;

import java.util.OptionalDouble;

/**
 * Chooses time steps: a fixed one, or one for a Courant number. τ depends on the step, so steps grow gradually and the
 * last one is never a sliver.
 *
 * @param largest the fixed step, or the most that the Courant number may choose
 * @param courant infinite for a fixed step
 * @param leeway the factor by which the Courant number may stray before the step is changed
 */
public record StepControl(double end, double largest, double courant, double leeway) {
    /** A step and the time that it leads to. */
    public record Step(double dt, double time) {}

    /** Times closer than this share of a step differ by round-off only. */
    public static final double SLACK = 1e-6;

    /** How often a step that fails may be halved. */
    public static final int MOST_HALVINGS = 6;

    private static final double GROWTH = 1.2;
    private static final double SHORTEST_LAST = 0.5;
    /** A fluid at rest gives no time scale, so the first step is this share of the run. */
    private static final double FROM_REST = 1e-3;

    /** A step across a jump in the data is this share of a usual one. */
    private static final double BRIEF = 0.125;

    /** A step whose Courant number is this many times the wanted one is taken again. */
    private static final double OVERSHOOT = 1.25;

    public boolean hasEnded(State state) {
        return end - state.time() <= SLACK * state.dt();
    }

    /** The next step. {@code crossingRate} is the largest Courant number per unit step. */
    public Step next(State state, double crossingRate) {
        double dt = fixedStep(state);
        double excess = state.dt() * crossingRate / courant;
        if (excess * leeway > 1 && excess < leeway && state.dt() <= largest) {
            dt = state.dt();
        } else if (isAdaptive()) {
            double limit = state.step() > 0 ? GROWTH * state.dt() : crossingRate > 0 ? end : FROM_REST * end;
            dt = Math.min(Math.min(largest, limit), courant / crossingRate);
        }
        return take(state, dt);
    }

    /** The same with fewer changes of the step, each of which costs cheap steps a rebuild. */
    public StepControl steadier() {
        return new StepControl(end, largest, courant, 1.25);
    }

    public boolean isAdaptive() {
        return Double.isFinite(courant);
    }

    /** The same step, or a shorter one that follows the boundary data and the forces. */
    public Step following(LookAhead data, State state, Step step, double crossingRate) {
        double brief = BRIEF * Math.min(Math.min(largest, FROM_REST * end), courant / crossingRate);
        double dt = data.limit(state.time(), step.dt, brief);
        return dt < step.dt ? new Step(dt, state.time() + dt) : step;
    }

    /** The step to take in place of one that has led to this crossing rate, if it was much too long for it. */
    public OptionalDouble again(double dt, double crossingRate) {
        return crossingRate * dt > OVERSHOOT * leeway * courant
                ? OptionalDouble.of(Math.max(dt / 8, courant / crossingRate / GROWTH))
                : OptionalDouble.empty();
    }

    private Step take(State state, double dt) {
        double left = end - state.time();
        if (left <= dt * (1 + SLACK)) {
            return new Step(left >= dt * (1 - SLACK) ? dt : left, end);
        }
        if (left < dt * (1 + SHORTEST_LAST - SLACK)) {
            return new Step(left / 2, state.time() + left / 2);
        }
        // Multiples of the step do not gather round-off as sums do.
        return new Step(dt, isMultiple(state.time(), dt) ? (Math.rint(state.time() / dt) + 1) * dt : state.time() + dt);
    }

    /** After a step was halved, steps double again in such a way that they return to the multiples of the full one. */
    private double fixedStep(State state) {
        double dt = largest;
        for (int k = 0; k <= MOST_HALVINGS && dt >= state.dt() * (1 - SLACK); k++, dt /= 2) {
            if (isMultiple(state.time(), dt)) {
                return dt;
            }
        }
        return largest;
    }

    private static boolean isMultiple(double time, double dt) {
        return Math.abs(time - Math.rint(time / dt) * dt) <= SLACK * SLACK * Math.max(dt, time);
    }
}
