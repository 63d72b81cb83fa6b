package subscale.parallel.exchange;

import java.util.Arrays;
import java.util.List;
import java.util.function.LongToIntFunction;
import java.util.stream.IntStream;
import subscale.parallel.comm.Communicator;

/**
 * A fixed pattern of copies between the ranks: each item of a target array has a source item on some rank. An item is
 * {@code width} consecutive doubles. Moving data allocates nothing, and sends one message to each peer.
 */
public final class Route {
    /** The items that one rank wants. */
    public static final class Requests {
        private final Parcels keys;
        private final Parcels targets;

        public Requests(Communicator ranks) {
            keys = new Parcels(ranks);
            targets = new Parcels(ranks);
        }

        /** Item {@code target} here comes from the item that {@code rank} knows by {@code key}. */
        public void add(int target, int rank, long key) {
            keys.to(rank).add(key);
            targets.to(rank).add(target);
        }
    }

    /** One end of the route: for each peer, the items here paired with their places in its buffer. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
    private record End(Runs[] items, double[][] buffers) {}

    private final Communicator ranks;
    private final int width;

    /** The entries from one number of an item to the next. */
    private final int spacing;

    private final int[] peers;
    private final End sources;
    private final End targets;

    /** The sources on this rank, paired with their targets on it. */
    private final Runs own;

    /** Collective. {@code sourceOf} gives the item on this rank for a key that was asked of it. */
    public Route(Communicator ranks, Requests requests, LongToIntFunction sourceOf, int width) {
        this(ranks, requests, sourceOf, width, width);
    }

    private Route(Communicator ranks, Requests requests, LongToIntFunction sourceOf, int width, int spacing) {
        this.ranks = ranks;
        this.width = width;
        this.spacing = spacing;
        int[][] from = places(requests.keys.send(), sourceOf, spacing);
        int[][] to = places(requests.targets.packed(), Math::toIntExact, spacing);
        peers = IntStream.range(0, ranks.size())
                .filter(r -> r != ranks.rank() && from[r].length + to[r].length > 0)
                .toArray();
        sources = end(from);
        targets = end(to);
        own = new Runs(from[ranks.rank()], to[ranks.rank()], width);
    }

    /** For arrays with padding: targets and keys are the entries at which items start. Collective. */
    public static Route ofEntries(Communicator ranks, Requests requests, int width) {
        return new Route(ranks, requests, Math::toIntExact, width, 1);
    }

    private static int[][] places(long[][] byRank, LongToIntFunction item, int spacing) {
        int[] none = {};
        return Arrays.stream(byRank)
                .map(keys ->
                        keys.length == 0 ? none : places(Arrays.stream(keys).mapToInt(item), spacing))
                .toArray(int[][]::new);
    }

    private static int[] places(IntStream items, int spacing) {
        return items.map(item -> Math.multiplyExact(item, spacing)).toArray();
    }

    private End end(int[][] byRank) {
        List<int[]> items = Arrays.stream(peers).mapToObj(peer -> byRank[peer]).toList();
        return new End(
                items.stream()
                        .map(list -> new Runs(list, places(IntStream.range(0, list.length), width), width))
                        .toArray(Runs[]::new),
                items.stream()
                        .map(list -> new double[Math.multiplyExact(list.length, width)])
                        .toArray(double[][]::new));
    }

    /** Copies each source item to its targets. */
    public void forward(double[] source, double[] target) {
        move(source, target, true, false);
    }

    /** Copies each target item back to its source. */
    public void backward(double[] target, double[] source) {
        move(target, source, false, false);
    }

    /** Adds each target item to its source. */
    public void addBackward(double[] target, double[] source) {
        move(target, source, false, true);
    }

    /** The other ranks that this one trades with. */
    public int[] peers() {
        return peers.clone();
    }

    /** The source items here that {@code peers()[index]} asked for. */
    public int[] sourcesFor(int index) {
        return sources.items[index].firstPlaces().map(place -> place / spacing).toArray();
    }

    private void move(double[] in, double[] out, boolean forward, boolean adding) {
        End from = forward ? sources : targets;
        End to = forward ? targets : sources;
        for (int p = 0; p < peers.length; p++) {
            from.items[p].move(in, from.buffers[p], true, false);
        }
        ranks.exchange(peers, from.buffers, to.buffers);
        own.move(in, out, forward, adding);
        for (int p = 0; p < peers.length; p++) {
            to.items[p].move(to.buffers[p], out, false, adding);
        }
    }
}
