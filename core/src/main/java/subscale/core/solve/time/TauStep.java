package subscale.core.solve.time;

import java.util.Map;
import subscale.core.solve.Checkpointed;

/**
 * The Δt in the term 4/Δt² of τ. A τ without that term can be far longer than the step. A field that does not yet fit
 * such a τ must then change within one step, which may not converge, and a shorter step only makes it worse. So a
 * step that fails gets the term, which then fades.
 */
public final class TauStep implements Checkpointed {
    private static final String PART = "lent_step";

    /** A temporary Δt grows by this many steps per step, or by {@link #GROWTH} if that is more. */
    private static final double PACE = 4;

    private static final double GROWTH = 1.01;

    /** A temporary Δt of this many steps has no effect any more. */
    private static final double FADED = 1e6;

    private final boolean transientTau;
    private double temporary = Double.POSITIVE_INFINITY;

    public TauStep(boolean transientTau) {
        this.transientTau = transientTau;
    }

    double of(double dt, double alphaF) {
        return transientTau ? dt : temporary;
    }

    boolean isFarLongerThan(double dt) {
        return !transientTau;
    }

    /** Puts the term in for a step of this length. False if it is in already. */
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
            parts.put(PART, new double[] {temporary});
        }
    }

    @Override
    public void restore(Map<String, double[]> parts) {
        temporary = parts.getOrDefault(PART, new double[] {temporary})[0];
    }
}
