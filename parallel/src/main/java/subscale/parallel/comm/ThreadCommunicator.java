package subscale.parallel.comm;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A rank among threads of one JVM, with no MPI library. An interrupt ends its wait with an exception. */
public final class ThreadCommunicator extends PairwiseCommunicator {
    /** A block's 26 neighbours fit. */
    static final int PEERS_AT_ONCE = 32;

    private final int rank;
    private final int first;
    private final List<ThreadCommunicator> team;
    private final long pollNanoseconds;

    /** By sender, made on first use: most pairs never talk. */
    private final AtomicReferenceArray<@Nullable Mailbox> mailboxes;

    /** Letters of this rank that have been read. */
    private final Mailbox spare = new Mailbox();

    private ThreadCommunicator(int rank, int first, int size, List<ThreadCommunicator> team, long pollNanoseconds) {
        super(PEERS_AT_ONCE, LONG_PIECE);
        this.rank = rank;
        this.first = first;
        this.team = team;
        this.pollNanoseconds = pollNanoseconds;
        mailboxes = new AtomicReferenceArray<>(size);
    }

    /** The ranks of a new job, each for a thread of its own. */
    public static List<ThreadCommunicator> team(int size) {
        return team(0, size, Polling.amongThreads(size));
    }

    /** Ranks that a larger job knows by the numbers from {@code first} on, and names so in its swaps. */
    static List<ThreadCommunicator> team(int first, int size, long pollNanoseconds) {
        List<ThreadCommunicator> team = new ArrayList<>();
        for (int rank = 0; rank < size; rank++) {
            team.add(new ThreadCommunicator(rank, first, size, team, pollNanoseconds));
        }
        return List.copyOf(team);
    }

    @Override
    public int rank() {
        return rank;
    }

    @Override
    public int size() {
        return team.size();
    }

    @Override
    protected Swap newSwap() {
        return new Post();
    }

    private Mailbox mailbox(int sender) {
        if (mailboxes.get(sender) == null) {
            mailboxes.compareAndSet(sender, null, new Mailbox());
        }
        return Objects.requireNonNull(mailboxes.get(sender));
    }

    private final class Post implements Swap {
        private Operation operation = Operation.BARRIER;
        private Payload destination = new Payload();
        private int peer;

        @Override
        public void start(Operation of, int to, Payload send, Payload receive) {
            operation = of;
            peer = to - first;
            destination = receive;
            if (send.length() > 0) {
                Letter letter = spare.isEmpty() ? new Letter() : spare.remove();
                letter.write(of, send);
                team.get(peer).mailbox(rank).add(letter);
            }
        }

        @Override
        public void finish() {
            int length = destination.length();
            if (length > 0) {
                Letter letter = mailbox(peer).take(pollNanoseconds);
                Swap.require(first + rank, operation, length, first + peer, letter.operation, letter.length);
                System.arraycopy(letter.values, 0, destination.array(), destination.offset(), length);
                team.get(peer).spare.keep(letter);
            }
        }
    }

    private static final class Letter {
        private Operation operation = Operation.BARRIER;
        private double[] values = NOTHING;
        private int length;

        void write(Operation of, Payload piece) {
            operation = of;
            length = piece.length();
            if (values.length < length) {
                values = new double[length];
            }
            System.arraycopy(piece.array(), piece.offset(), values, 0, length);
        }
    }

    /** A queue with one reader. */
    private static final class Mailbox {
        private final ArrayDeque<Letter> letters = new ArrayDeque<>(2);
        private volatile int count;
        private volatile @Nullable Thread sleeper;

        boolean isEmpty() {
            return count == 0;
        }

        void add(Letter letter) {
            synchronized (this) {
                letters.add(letter);
                count = letters.size();
            }
            Thread reader = sleeper;
            if (reader != null) {
                LockSupport.unpark(reader);
            }
        }

        /** The newest is taken first, so that few letters grow, and those of a rare burst are dropped. */
        synchronized void keep(Letter letter) {
            if (count < 2 * PEERS_AT_ONCE) {
                letters.addFirst(letter);
                count = letters.size();
            }
        }

        synchronized Letter remove() {
            count = letters.size() - 1;
            return letters.remove();
        }

        Letter take(long pollNanoseconds) {
            long start = System.nanoTime();
            while (isEmpty() && System.nanoTime() - start < pollNanoseconds) {
                Thread.onSpinWait();
            }
            if (isEmpty()) {
                sleeper = Thread.currentThread();
                while (isEmpty()) {
                    if (Thread.currentThread().isInterrupted()) {
                        throw new CancellationException("interrupted while waiting for a rank");
                    }
                    LockSupport.park(this);
                }
                sleeper = null;
            }
            return remove();
        }
    }
}
