package subscale.parallel.fourier;

import java.util.Collection;
import java.util.List;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import subscale.core.space.Index;
import subscale.parallel.comm.Communicator;
import subscale.parallel.exchange.Route;

/**
 * A lattice dealt to the ranks as whole lines along one direction, each rank a run of consecutive lines. Any number of
 * ranks can share it evenly, up to one per line.
 *
 * @param slow the other direction that changes least often from line to line
 */
public record Pencils(Index extent, int along, int slow, int ranks) {
    /** The partition cuts y first, so with y slowest most items stay on their rank. */
    public static Pencils of(Index extent, int along, int ranks) {
        return new Pencils(extent, along, along == 1 ? 2 : 1, ranks);
    }

    /** A route whose backward direction moves this rank's items, at the given sites, onto the pencils. */
    public Route route(Communicator communicator, int items, IntFunction<Index> site, int width) {
        Route.Requests requests = new Route.Requests(communicator);
        for (int item = 0; item < items; item++) {
            Index at = site.apply(item);
            requests.add(item, holder(at), item(at));
        }
        return new Route(communicator, requests, key -> (int) key, width);
    }

    private int fast() {
        return 3 - along - slow;
    }

    public int length() {
        return extent.get(along);
    }

    private long firstLine(int rank) {
        long lines = extent.volume() / length();
        return (lines * rank + ranks - 1) / ranks;
    }

    int lines(int rank) {
        return Math.toIntExact(firstLine(rank + 1) - firstLine(rank));
    }

    private long line(Index site) {
        return (long) site.get(slow) * extent.get(fast()) + site.get(fast());
    }

    int holder(Index site) {
        return (int) (line(site) * ranks / (extent.volume() / length()));
    }

    /** Where a site's line stands among those of its holder. */
    int localLine(Index site) {
        return Math.toIntExact(line(site) - firstLine(holder(site)));
    }

    /** Where a site stands among the items of its holder. */
    int item(Index site) {
        return Math.toIntExact((long) localLine(site) * length() + site.get(along));
    }

    /** The first sites of a rank's lines, grouped by their position in the slow direction. */
    Collection<List<Index>> planes(int rank) {
        return IntStream.range(0, lines(rank))
                .mapToObj(line -> site(rank, line * length()))
                .collect(Collectors.groupingBy(site -> site.get(slow), TreeMap::new, Collectors.toList()))
                .values();
    }

    /** The site of a rank's item. */
    public Index site(int rank, int item) {
        long line = firstLine(rank) + item / length();
        int across = extent.get(fast());
        return Index.of(d -> d == along ? item % length() : (int) (d == slow ? line / across : line % across));
    }

    public int items(int rank) {
        return Math.multiplyExact(lines(rank), length());
    }
}
