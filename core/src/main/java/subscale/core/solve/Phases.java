package subscale.core.solve;

import java.util.Arrays;

/** Adds up the wall time that one rank spends on each part of the work. */
public final class Phases {
    /** The parts do not overlap. */
    public enum Phase {
        SETUP,
        RESIDUAL,
        PRECONDITIONER,
        REBUILD,
        /** What is left of a step: vector updates and reductions. */
        SOLVER,
        DIAGNOSTICS,
        STATISTICS,
        OUTPUT
    }

    private final long[] nanoseconds = new long[Phase.values().length];
    private Phase current = Phase.SETUP;
    private long since = System.nanoTime();

    /** Charges the time from now on to a phase, and returns the phase that this ends. */
    @SuppressWarnings("EnumOrdinal")
    public Phase enter(Phase phase) {
        long now = System.nanoTime();
        Phase previous = current;
        nanoseconds[previous.ordinal()] += now - since;
        since = now;
        current = phase;
        return previous;
    }

    /** Adds time that an earlier job spent. */
    @SuppressWarnings("EnumOrdinal")
    public void add(Phase phase, double seconds) {
        nanoseconds[phase.ordinal()] += Math.round(seconds * 1e9);
    }

    /** The seconds so far, in the order of the phases. */
    public double[] seconds() {
        enter(current);
        return Arrays.stream(nanoseconds).mapToDouble(n -> n / 1e9).toArray();
    }
}
