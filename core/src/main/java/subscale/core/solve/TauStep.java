package subscale.core.solve;

/**
 * The Δt in the term 4/Δt² of τ. A τ without that term can be far longer than the step. A field that does not yet fit
 * such a τ must then change within one step, which may not converge, and a shorter step only makes it worse. So the
 * term is lent to a step that fails, and then fades.
 */
public final class TauStep {
    /** A lent Δt grows by this many steps per step, or by {@link #GROWTH} if that is more. */
    private static final double PACE = 4;

    private static final double GROWTH = 1.01;

    /** A lent Δt of this many steps has no effect any more. */
    private static final double FADED = 1e6;

    private final boolean transientTau;
    private double lent = Double.POSITIVE_INFINITY;

    public TauStep(boolean transientTau) {
        this.transientTau = transientTau;
    }

    double of(double dt) {
        return transientTau ? dt : lent;
    }

    /** Whether the term is always there. */
    boolean isTransient() {
        return transientTau;
    }

    /** Puts the term in for a step of this length. False if it is in already. */
    public boolean lend(double dt) {
        boolean missing = of(dt) > dt;
        lent = missing ? dt : lent;
        return missing;
    }

    void afterStep(double dt) {
        lent = lent > FADED * dt ? Double.POSITIVE_INFINITY : Math.max(lent + PACE * dt, GROWTH * lent);
    }

    /** The lent Δt, which is infinite as a rule. */
    public double lent() {
        return lent;
    }

    public void restore(double saved) {
        lent = saved;
    }
}
