package subscale.parallel.comm;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Notices when every rank of this JVM has long been waiting for the same message. The job has stalled if all its JVMs
 * say so. A rank that computes or writes is not waiting, however long it takes.
 */
public final class StallWatch implements AutoCloseable {
    /** Looks are counted, and no clock is read, so that a job which was suspended as a whole goes on. */
    private static final int LOOKS = 10;

    /** Zero stands for a year, which turns the watch off. */
    public static final double SECONDS = Optional.of(Double.parseDouble(System.getProperty("subscale.stall", "60")))
            .filter(seconds -> seconds > 0)
            .orElse(365 * 86_400.0);

    private static final int CALLERS_SHOWN = 3;

    private final int count;
    private final Map<Integer, Watched> ranks = new ConcurrentSkipListMap<>();
    private final Set<Integer> finished = ConcurrentHashMap.newKeySet();
    private final Thread looker;
    private long lastMoves;
    private int stillLooks;

    private record Watched(PairwiseCommunicator rank, Thread thread) {}

    /** After each look, {@code listener} gets where each of the {@code count} ranks waits, or "" if any may go on. */
    public StallWatch(int count, Consumer<String> listener) {
        this(count, SECONDS, listener);
    }

    StallWatch(int count, double seconds, Consumer<String> listener) {
        this.count = count;
        looker = new Thread(() -> keepLooking(Math.max(1, (long) (1000 * seconds / LOOKS)), listener), "stall-watch");
        looker.setDaemon(true);
        looker.start();
    }

    /** For a job whose ranks are all in this JVM. */
    public static StallWatch ofWholeJob(int count, Consumer<StallException> end) {
        return new StallWatch(count, report -> {
            if (!report.isEmpty()) {
                end.accept(new StallException(List.of(report)));
            }
        });
    }

    static String period() {
        return BigDecimal.valueOf(SECONDS).stripTrailingZeros().toPlainString() + " s";
    }

    /** Does a rank's work, on its thread. */
    public void during(PairwiseCommunicator rank, Runnable work) {
        ranks.put(rank.rank(), new Watched(rank, Thread.currentThread()));
        work.run();
        finished.add(rank.rank());
    }

    private void keepLooking(long milliseconds, Consumer<String> listener) {
        try {
            while (true) {
                Thread.sleep(milliseconds);
                listener.accept(look());
            }
        } catch (InterruptedException closed) {
            Thread.currentThread().interrupt();
        }
    }

    private String look() {
        long moves =
                ranks.values().stream().mapToLong(each -> each.rank().moves()).sum();
        boolean still = moves == lastMoves
                && ranks.size() == count
                && ranks.values().stream().allMatch(this::isIdle);
        lastMoves = moves;
        stillLooks = still ? Math.min(LOOKS, stillLooks + 1) : 0;
        return stillLooks < LOOKS
                ? ""
                : ranks.values().stream().map(this::describe).collect(Collectors.joining("\n"));
    }

    /** Ranks share caches, so one may be kept out of a lock by another that waits for it. */
    private boolean isIdle(Watched each) {
        return finished.contains(each.rank().rank())
                || each.rank().awaited() != PairwiseCommunicator.NOBODY
                || each.thread().getState() == Thread.State.BLOCKED;
    }

    private String describe(Watched each) {
        PairwiseCommunicator rank = each.rank();
        if (finished.contains(rank.rank())) {
            return "Rank " + rank.rank() + " has finished.";
        }
        int peer = rank.awaited();
        String callers = Stream.of(each.thread().getStackTrace())
                .filter(frame -> frame.getClassName()
                        .matches("subscale\\.(?!parallel\\.comm\\.\\w*(Communicator|World|Watch)\\b).*"))
                .filter(frame -> frame.getLineNumber() > 0)
                .limit(CALLERS_SHOWN)
                .map(frame -> frame.getFileName() + ":" + frame.getLineNumber())
                .collect(Collectors.joining(", from "));
        return "Rank " + rank.rank() + " waits for "
                + (peer == PairwiseCommunicator.NOBODY ? "a lock" : "rank " + peer + " in " + rank.operation())
                + " at " + callers + ".";
    }

    @Override
    public void close() {
        looker.interrupt();
    }
}
