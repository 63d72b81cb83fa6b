package subscale.parallel.comm;

/** How long a rank polls for a message before it sleeps. */
public final class Polling {
    /** About the cost of going to sleep and being woken. */
    public static final long WAKING_NANOSECONDS = 50_000;

    private Polling() {}

    /** Ranks that share cores do not poll. The property {@code subscale.poll}, in microseconds, overrides this. */
    public static long nanoseconds(boolean ownCores, long usual) {
        return 1000 * Long.getLong("subscale.poll", ownCores ? usual / 1000 : 0);
    }

    /** For ranks that are all the threads of this JVM. */
    public static long amongThreads(int threads) {
        return nanoseconds(threads <= Runtime.getRuntime().availableProcessors(), WAKING_NANOSECONDS);
    }
}
