package subscale.parallel.comm;

import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** A rank on the native MPI. Each process holds an equal block of ranks as threads, which talk through the heap. */
public final class MpiCommunicator extends PairwiseCommunicator {
    /** After this long, the delay of a sleep is small beside the wait. */
    private static final long POLL_NANOSECONDS = 5_000_000;

    private static final long LONGEST_SLEEP_NANOSECONDS = 1_000_000;

    /** A sleep lasts this fraction of the wait so far. */
    private static final int SLEEPS = 16;

    /** The first number of a message is its length times this, plus its operation. */
    private static final int OPERATIONS = Operation.values().length;

    private final MpiWorld world;
    private final ThreadCommunicator local;
    private final long pollNanoseconds;

    private MpiCommunicator(MpiWorld world, ThreadCommunicator local, long pollNanoseconds) {
        super(ThreadCommunicator.PEERS_AT_ONCE, LONG_PIECE);
        this.world = world;
        this.local = local;
        this.pollNanoseconds = pollNanoseconds;
    }

    /** This process's ranks, each for a thread of its own. They poll only if they have {@code ownCores}. */
    public static List<MpiCommunicator> team(MpiWorld world, int threads, boolean ownCores) {
        long poll = Polling.nanoseconds(ownCores, POLL_NANOSECONDS);
        return ThreadCommunicator.team(world.process() * threads, threads, poll).stream()
                .map(local -> new MpiCommunicator(world, local, poll))
                .toList();
    }

    @Override
    public int rank() {
        return world.process() * local.size() + local.rank();
    }

    @Override
    public int size() {
        return world.processes() * local.size();
    }

    @Override
    public int mostInThisJvm() {
        return local.size();
    }

    @Override
    protected Swap newSwap() {
        return new Requests();
    }

    /** A tag for each pair of threads. Tag 0 is that of {@link MpiNotes}. */
    private int tag(int from, int to) {
        int threads = local.size();
        return 1 + from % threads * threads + to % threads;
    }

    /** MPI's own wait would spin for ever, and hold the other threads up. */
    private void await(NativeMemory message) {
        long start = System.nanoTime();
        while (!world.isDone(message)) {
            long waited = System.nanoTime() - start;
            if (waited < pollNanoseconds) {
                Thread.onSpinWait();
            } else {
                LockSupport.parkNanos(Math.min(1 + waited / SLEEPS, LONGEST_SLEEP_NANOSECONDS));
            }
        }
    }

    private final class Requests implements Swap {
        private final Swap inThisProcess = local.newSwap();
        private NativeMemory outgoing = new NativeMemory(0);
        private NativeMemory incoming = new NativeMemory(0);
        private Operation operation = Operation.BARRIER;
        private Payload destination = new Payload();
        private boolean sending;
        private int peer;

        @Override
        public void start(Operation of, int to, Payload send, Payload receive) {
            peer = to;
            if (isLocal()) {
                inThisProcess.start(of, to, send, receive);
                return;
            }
            operation = of;
            destination = receive;
            sending = send.length() > 0;
            if (receive.length() > 0) {
                incoming = incoming.withRoomFor(bytes(receive));
                world.receive(incoming, bytes(receive), to / local.size(), tag(to, rank()));
            }
            if (sending) {
                outgoing = outgoing.withRoomFor(bytes(send));
                outgoing.numbers().put(0, (double) OPERATIONS * send.length() + of.tag());
                outgoing.numbers().put(1, send.array(), send.offset(), send.length());
                world.send(outgoing, bytes(send), to / local.size(), tag(rank(), to));
            }
        }

        @Override
        public void finish() {
            if (isLocal()) {
                inThisProcess.finish();
                return;
            }
            int length = destination.length();
            if (length > 0) {
                await(incoming);
                int header = (int) incoming.numbers().get(0);
                Swap.require(rank(), operation, length, peer, Operation.of(header % OPERATIONS), header / OPERATIONS);
                incoming.numbers().get(1, destination.array(), destination.offset(), length);
            }
            if (sending) {
                await(outgoing);
            }
        }

        private boolean isLocal() {
            return peer / local.size() == world.process();
        }

        private static int bytes(Payload piece) {
            return Double.BYTES * (1 + piece.length());
        }
    }
}
