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
 * <p>Lines are counted in bands of planes, across each band first. A run is then a tile, and a transpose meets about as
 * many ranks as there are bands.
 *
 * @param slow the other direction, along which the bands follow each other
 * @param band the planes in each band but the last
 */
public record Pencils(Index extent, int along, int slow, int band, int ranks) {
    /**
     * The partition cuts y first, so with y slowest most items stay on their rank. While each rank can have a whole
     * plane, that spares a transpose. Beyond that, √ranks bands make for the fewest messages.
     */
    public static Pencils of(Index extent, int along, int ranks) {
        int slow = along == 1 ? 2 : 1;
        int planes = extent.get(slow);
        return new Pencils(
                extent,
                along,
                slow,
                ranks <= planes ? 1 : (int) Math.max(1, Math.round(planes / Math.sqrt(ranks))),
                ranks);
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
        int first = site.get(slow) / band * band;
        return (long) first * extent.get(fast()) + (long) site.get(fast()) * thickness(first) + site.get(slow) - first;
    }

    /** That of the band that starts at a plane. */
    private int thickness(int first) {
        return Math.min(band, extent.get(slow) - first);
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
        int first = (int) (line / extent.get(fast()) / band * band);
        long inBand = line - (long) first * extent.get(fast());
        int thickness = thickness(first);
        return Index.of(d ->
                d == along ? item % length() : (int) (d == slow ? first + inBand % thickness : inBand / thickness));
    }

    public int items(int rank) {
        return Math.multiplyExact(lines(rank), length());
    }
}
