package subscale.parallel.precondition.split;

import subscale.parallel.comm.Communicator;

/** Numbers some items so that each rank holds a run of them. */
final class Shares {
    private final Communicator ranks;
    private final long[] firsts;

    /** Collective. */
    Shares(Communicator ranks, int own) {
        this.ranks = ranks;
        double[] counts = new double[ranks.size()];
        counts[ranks.rank()] = own;
        ranks.sum(counts);
        firsts = new long[counts.length + 1];
        for (int rank = 0; rank < counts.length; rank++) {
            firsts[rank + 1] = firsts[rank] + (long) counts[rank];
        }
    }

    Communicator ranks() {
        return ranks;
    }

    long total() {
        return firsts[ranks.size()];
    }

    /** The number of this rank's first item. */
    long first() {
        return firsts[ranks.rank()];
    }

    int own() {
        return (int) (firsts[ranks.rank() + 1] - first());
    }

    boolean holds(long item) {
        return item >= first() && item < firsts[ranks.rank() + 1];
    }

    int holder(long item) {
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
