package subscale.parallel.precondition;

/**
 * One rank's search for the least share by which the diagonal must grow (Manteuffel 1980) to make its incomplete
 * factors stable. Those of high-degree splines can be unstable at large steps.
 */
final class Shift {
    private static final double[] SHARES = {0, 0.01, 0.03, 0.1, 0.2, 0.4, 0.8, 1.6, 6.4};

    /** Factors that make a random error this many times larger do more harm than good. */
    private static final double UNSTABLE = 2;

    /** Up to this growth the Krylov method can still make use of them. */
    private static final double TOLERABLE = 1e3;

    /** A smaller shift is tried again after this many searches. */
    private static final int RETRY = 8;

    private int choice;
    private long searches;
    private double growthBefore;
    private boolean settled;

    /** Starts a search from where the last one ended. */
    void begin() {
        choice = ++searches % RETRY == 0 ? Math.max(0, choice - 1) : choice;
        growthBefore = Double.POSITIVE_INFINITY;
        settled = false;
    }

    double share() {
        return SHARES[choice];
    }

    /** Takes the growth of an error with the present share, and returns whether the share has changed. */
    boolean revise(double growth) {
        // In a system with waves, such as a gas, a larger diagonal can do harm.
        boolean harmed = !settled && growthBefore < TOLERABLE && !(growth < growthBefore);
        boolean again = harmed || (!settled && !(growth < UNSTABLE) && choice < SHARES.length - 1);
        choice += harmed ? -1 : again ? 1 : 0;
        settled = harmed || settled || !again;
        growthBefore = growth;
        return again;
    }
}
