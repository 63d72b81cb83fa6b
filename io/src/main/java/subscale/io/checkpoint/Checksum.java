package subscale.io.checkpoint;

import subscale.parallel.comm.Communicator;

/** A sum of one hash per number, so that ranks can add up their parts in any order. It detects damage, not forgery. */
final class Checksum {
    private static final double WORD = 0x1p32;

    private long sum;

    /** Adds numbers that stand at consecutive positions of a dataset. */
    void add(String dataset, long position, double[] values, int from, int count) {
        long key = mix(dataset.hashCode());
        for (int i = 0; i < count; i++) {
            sum += mix(mix(key + position + i) ^ Double.doubleToLongBits(values[from + i]));
        }
    }

    void add(String dataset, double... values) {
        add(dataset, 0, values, 0, values.length);
    }

    /** Collective. */
    long total(Communicator ranks) {
        // Halves are small enough for doubles to add exactly.
        double[] halves = {(double) (sum >>> 32), (double) (sum & 0xffffffffL)};
        ranks.sum(halves);
        return ((long) (halves[0] % WORD) << 32) + (long) halves[1];
    }

    /** A bijection, so a change of any one number always shows. The constants are those of SplitMix64. */
    private static long mix(long bits) {
        long z = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
        z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
        return z ^ (z >>> 31);
    }
}
