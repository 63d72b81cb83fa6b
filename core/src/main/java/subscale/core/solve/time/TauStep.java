package subscale.core.solve.time;

import java.util.Map;
import subscale.core.solve.Checkpointed;

/**
 * The time T in the term 4/T² of τ.
 *
 * <p>A τ that does not take T from the step can be far longer than the step. A field that does not yet fit such a τ
 * must
 * then change within one step, which may not converge, and a shorter step only makes it worse. So a step that fails
 * gets T = Δt, which then fades.
 */
public final class TauStep implements Checkpointed {
    /** Where T comes from. */
    public enum Rule {
        STEP,
        /** A share of the shortest time in which the flow crosses an element. */
        CROSSING_TIME,
        /** The term is left out. */
        NONE
    }

    /** T over the crossing time. It was chosen on the channel at Re_τ 395. */
    private static final double SHARE = 0.4;

    /** The crossing rate jumps from one eddy to the next, so it is smoothed over this many crossings. */
    private static final double MEMORY = 20;

    /** A fluid at rest crosses nothing; T is then this many steps. */
    private static final double LONGEST = 100;

    /** A temporary T grows by this many steps per step, or by {@link #GROWTH} if that is more. */
    private static final double PACE = 4;

    private static final double GROWTH = 1.01;

    /** A temporary T of this many steps has no effect any more. */
    private static final double FADED = 1e6;

    private static final String TEMPORARY = "lent_step";
    private static final String RATES = "crossing_rates";

    private final Rule rule;
    private double temporary = Double.POSITIVE_INFINITY;
    private double latestRate;
    private double smoothRate;

    public TauStep(Rule rule) {
        this.rule = rule;
    }

    /** T for a step, at its stage. */
    double of(double dt, double alphaF) {
        return switch (rule) {
            case STEP -> dt;
            case NONE -> temporary;
            case CROSSING_TIME -> Math.min(Math.min(temporary, LONGEST * dt), SHARE / relaxed(latestRate, alphaF * dt));
        };
    }

    boolean isFarLongerThan(double dt) {
        return of(dt, 0) > PACE * dt;
    }

    /** Takes the largest Courant number per unit step of a new time level, which a step of this length led to. */
    public void follow(double crossingRate, double dt) {
        smoothRate = dt > 0 ? relaxed((latestRate + crossingRate) / 2, dt) : crossingRate;
        latestRate = crossingRate;
    }

    private double relaxed(double rate, double time) {
        return rate + (smoothRate - rate) * Math.exp(-time * Math.max(rate, smoothRate) / MEMORY);
    }

    /** Makes T the length of a step. False if it is no longer already. */
    public boolean switchOn(double dt) {
        boolean missing = of(dt, 0) > dt;
        temporary = missing ? dt : temporary;
        return missing;
    }

    void afterStep(double dt) {
        temporary =
                temporary > FADED * dt ? Double.POSITIVE_INFINITY : Math.max(temporary + PACE * dt, GROWTH * temporary);
    }

    @Override
    public void save(Map<String, double[]> parts) {
        if (Double.isFinite(temporary)) {
            parts.put(TEMPORARY, new double[] {temporary});
        }
        parts.put(RATES, new double[] {latestRate, smoothRate});
    }

    @Override
    public void restore(Map<String, double[]> parts) {
        temporary = parts.getOrDefault(TEMPORARY, new double[] {temporary})[0];
        double[] rates = parts.getOrDefault(RATES, new double[2]);
        latestRate = rates[0];
        smoothRate = rates[1];
    }
}
