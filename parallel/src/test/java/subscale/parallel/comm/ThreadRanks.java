package subscale.parallel.comm;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.DoubleBinaryOperator;

/** Runs a test body on several ranks that are plain threads, with no MPI library. */
public final class ThreadRanks implements Communicator {
    private static final int PATIENCE_SECONDS = 120;

    private final int rank;
    private final int size;
    private final List<BlockingQueue<Message>> queues;

    private record Message(String call, Object payload) {}

    private ThreadRanks(int rank, int size, List<BlockingQueue<Message>> queues) {
        this.rank = rank;
        this.size = size;
        this.queues = queues;
    }

    /** Returns when every rank has finished. The first failure ends the other ranks and is rethrown as it is. */
    public static void run(int ranks, Consumer<Communicator> body) {
        List<BlockingQueue<Message>> queues = new ArrayList<>();
        for (int i = 0; i < ranks * ranks; i++) {
            queues.add(new LinkedBlockingQueue<>());
        }
        ExecutorService threads = Executors.newFixedThreadPool(ranks);
        try {
            CompletionService<Boolean> finished = new ExecutorCompletionService<>(threads);
            for (int rank = 0; rank < ranks; rank++) {
                Communicator comm = new ThreadRanks(rank, ranks, queues);
                finished.submit(() -> body.accept(comm), true);
            }
            for (int i = 0; i < ranks; i++) {
                finished.take().get();
            }
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e.getCause());
        } catch (InterruptedException e) {
            throw cancelled();
        } finally {
            stop(threads);
        }
    }

    /** Waits for the ranks to unwind, so that none still writes into a test's temporary folder. */
    private static void stop(ExecutorService threads) {
        threads.shutdownNow();
        try {
            threads.awaitTermination(5, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static CancellationException cancelled() {
        Thread.currentThread().interrupt();
        return new CancellationException("interrupted while waiting for a rank");
    }

    @Override
    public int rank() {
        return rank;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public void sum(double[] values) {
        reduce("sum", values, Double::sum);
    }

    @Override
    public void max(double[] values) {
        reduce("max", values, Math::max);
    }

    @Override
    public void barrier() {
        reduce("barrier", new double[0], Double::sum);
    }

    @Override
    public byte[] broadcast(byte[] bytes) {
        if (!isRoot()) {
            return (byte[]) take(0, "broadcast");
        }
        for (int to = 1; to < size; to++) {
            post(to, "broadcast", bytes.clone());
        }
        return bytes;
    }

    @Override
    public void exchange(int[] peers, double[][] send, double[][] receive) {
        for (int i = 0; i < peers.length; i++) {
            if (peers[i] == rank) {
                throw new IllegalArgumentException("rank " + rank + " is not its own peer");
            }
            if (send[i].length > 0) {
                post(peers[i], "exchange", send[i].clone());
            }
        }
        for (int i = 0; i < peers.length; i++) {
            if (receive[i].length > 0) {
                System.arraycopy(take(peers[i], "exchange", receive[i].length), 0, receive[i], 0, receive[i].length);
            }
        }
    }

    @Override
    public long[][] allToAll(long[][] toRank) {
        for (int to = 0; to < size; to++) {
            post(to, "allToAll", toRank[to].clone());
        }
        long[][] fromRank = new long[size][];
        for (int from = 0; from < size; from++) {
            fromRank[from] = (long[]) take(from, "allToAll");
        }
        return fromRank;
    }

    private void reduce(String call, double[] values, DoubleBinaryOperator operator) {
        if (!isRoot()) {
            post(0, call, values.clone());
            System.arraycopy(take(0, call, values.length), 0, values, 0, values.length);
            return;
        }
        for (int from = 1; from < size; from++) {
            double[] other = take(from, call, values.length);
            for (int i = 0; i < values.length; i++) {
                values[i] = operator.applyAsDouble(values[i], other[i]);
            }
        }
        for (int to = 1; to < size; to++) {
            post(to, call, values.clone());
        }
    }

    private void post(int to, String call, Object payload) {
        queues.get(rank * size + to).add(new Message(call, payload));
    }

    private double[] take(int from, String call, int length) {
        double[] values = (double[]) take(from, call);
        if (values.length != length) {
            throw new IllegalStateException(call + ": rank " + rank + " expected " + length + " values; rank " + from
                    + " sent " + values.length);
        }
        return values;
    }

    private Object take(int from, String call) {
        try {
            Message message = queues.get(from * size + rank).poll(PATIENCE_SECONDS, TimeUnit.SECONDS);
            if (message == null || !message.call().equals(call)) {
                throw new IllegalStateException("rank " + rank + " is in " + call + ", but rank " + from
                        + (message == null ? " sent nothing" : " is in " + message.call()));
            }
            return message.payload();
        } catch (InterruptedException e) {
            throw cancelled();
        }
    }
}
