package subscale.parallel.exchange;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.LongStream;
import subscale.parallel.comm.Communicator;

/** The numbers that one rank has for some of the others at set-up. A rank that gets none costs next to nothing. */
public final class Parcels {
    private static final long[] NONE = {};

    private final Communicator ranks;
    private final Map<Integer, LongStream.Builder> byRank = new HashMap<>();

    public Parcels(Communicator ranks) {
        this.ranks = ranks;
    }

    /** The list for a rank, to be added to. */
    public LongStream.Builder to(int rank) {
        return byRank.computeIfAbsent(rank, none -> LongStream.builder());
    }

    /** The lists of all ranks. Nothing can be added afterwards. */
    long[][] packed() {
        long[][] all = new long[ranks.size()][];
        Arrays.fill(all, NONE);
        byRank.forEach((rank, list) -> all[rank] = list.build().toArray());
        return all;
    }

    /** Returns what each rank had for this one. Collective. */
    public long[][] send() {
        return ranks.allToAll(packed());
    }

    /** The same, one rank after another. Collective. */
    public LongStream received() {
        return Arrays.stream(send()).filter(list -> list.length > 0).flatMapToLong(Arrays::stream);
    }
}
