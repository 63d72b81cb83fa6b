package subscale.parallel.exchange;

import java.util.Arrays;
import java.util.function.LongToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import subscale.parallel.comm.Communicator;

/**
 * A fixed pattern of copies between the ranks: each item of a target array has a source item on some rank. An item is
 * {@code width} consecutive doubles. Moving data allocates nothing, and sends one message to each peer.
 */
public final class Route {
    /** The items that one rank wants. */
    public static final class Requests {
        private final LongStream.Builder[] keys;
        private final IntStream.Builder[] targets;

        public Requests(Communicator ranks) {
            keys = Stream.generate(LongStream::builder).limit(ranks.size()).toArray(LongStream.Builder[]::new);
            targets = Stream.generate(IntStream::builder).limit(ranks.size()).toArray(IntStream.Builder[]::new);
        }

        /** Item {@code target} here comes from the item that {@code rank} knows by {@code key}. */
        public void add(int target, int rank, long key) {
            keys[rank].add(key);
            targets[rank].add(target);
        }
    }

    /** One end of the route: its items for this rank itself and for each peer, and the buffers for the peers. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
    private record End(int[] own, int[][] items, double[][] buffers) {}

    private final Communicator ranks;
    private final int width;
    private final int[] peers;
    private final End sources;
    private final End targets;

    /** Collective. {@code sourceOf} gives the item on this rank for a key that was asked of it. */
    public Route(Communicator ranks, Requests requests, LongToIntFunction sourceOf, int width) {
        this.ranks = ranks;
        this.width = width;
        long[][] asked = ranks.allToAll(
                Arrays.stream(requests.keys).map(keys -> keys.build().toArray()).toArray(long[][]::new));
        int[][] from = Arrays.stream(asked)
                .map(keys -> Arrays.stream(keys).mapToInt(sourceOf).toArray())
                .toArray(int[][]::new);
        int[][] to = Arrays.stream(requests.targets)
                .map(items -> items.build().toArray())
                .toArray(int[][]::new);
        peers = IntStream.range(0, ranks.size())
                .filter(r -> r != ranks.rank() && from[r].length + to[r].length > 0)
                .toArray();
        sources = end(from);
        targets = end(to);
    }

    private End end(int[][] byRank) {
        int[][] items = Arrays.stream(peers).mapToObj(peer -> byRank[peer]).toArray(int[][]::new);
        double[][] buffers = Arrays.stream(items)
                .map(list -> new double[Math.multiplyExact(list.length, width)])
                .toArray(double[][]::new);
        return new End(byRank[ranks.rank()], items, buffers);
    }

    /** Copies each source item to its targets. */
    public void forward(double[] source, double[] target) {
        move(sources, source, targets, target, false);
    }

    /** Copies each target item back to its source. */
    public void backward(double[] target, double[] source) {
        move(targets, target, sources, source, false);
    }

    /** Adds each target item to its source. */
    public void addBackward(double[] target, double[] source) {
        move(targets, target, sources, source, true);
    }

    /** The other ranks that this one trades with. */
    public int[] peers() {
        return peers.clone();
    }

    /** The source items here that {@code peers()[index]} asked for. */
    public int[] sourcesFor(int index) {
        return sources.items[index].clone();
    }

    private void move(End from, double[] in, End to, double[] out, boolean adding) {
        for (int p = 0; p < peers.length; p++) {
            int[] items = from.items[p];
            for (int i = 0; i < items.length; i++) {
                copy(in, items[i], from.buffers[p], i, false);
            }
        }
        ranks.exchange(peers, from.buffers, to.buffers);
        for (int i = 0; i < to.own.length; i++) {
            copy(in, from.own[i], out, to.own[i], adding);
        }
        for (int p = 0; p < peers.length; p++) {
            int[] items = to.items[p];
            for (int i = 0; i < items.length; i++) {
                copy(to.buffers[p], i, out, items[i], adding);
            }
        }
    }

    private void copy(double[] in, int from, double[] out, int to, boolean adding) {
        if (adding) {
            for (int k = 0; k < width; k++) {
                out[to * width + k] += in[from * width + k];
            }
        } else {
            // For a few numbers a loop beats a call of arraycopy.
            for (int k = 0; k < width; k++) {
                out[to * width + k] = in[from * width + k];
            }
        }
    }
}
