package subscale.parallel.exchange;

import subscale.parallel.comm.Communicator;

/** Numbers some items so that each rank holds a run of them. */
public final class Shares {
    private final Communicator ranks;
    private final long[] firsts;

    /** Collective. */
    public Shares(Communicator ranks, long own) {
        this.ranks = ranks;
        double[] counts = new double[ranks.size()];
        counts[ranks.rank()] = (double) own;
        ranks.sum(counts);
        firsts = new long[counts.length + 1];
        for (int rank = 0; rank < counts.length; rank++) {
            firsts[rank + 1] = firsts[rank] + (long) counts[rank];
        }
    }

    private Shares(Communicator ranks, long[] firsts) {
        this.ranks = ranks;
        this.firsts = firsts;
    }

    /** The same numbers, with the items of neighbouring ranks given to one of them until it has some fewest number. */
    public Shares pooled(int fewest) {
        long[] pooled = firsts.clone();
        for (int rank = 1; rank < ranks.size(); rank++) {
            pooled[rank] = firsts[rank] - pooled[rank - 1] < fewest ? pooled[rank - 1] : firsts[rank];
        }
        return new Shares(ranks, pooled);
    }

    public Communicator ranks() {
        return ranks;
    }

    public long total() {
        return firsts[ranks.size()];
    }

    /** The number of this rank's first item. */
    public long first() {
        return firsts[ranks.rank()];
    }

    public int own() {
        return (int) (firsts[ranks.rank() + 1] - first());
    }

    public boolean holds(long item) {
        return item >= first() && item < firsts[ranks.rank() + 1];
    }

    public int holder(long item) {
        int low = 0;
        for (int high = ranks.size() - 1; low < high; ) {
            int middle = (low + high + 1) >>> 1;
            if (firsts[middle] <= item) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }
}
