package subscale.parallel.precondition;

import subscale.core.space.Index;

/**
 * A lattice dealt to the ranks as whole lines along one direction, each rank a run of consecutive lines. Any number of
 * ranks can share it evenly, up to one per line.
 *
 * @param slow the other direction that changes least often from line to line
 */
record Pencils(Index extent, int along, int slow, int ranks) {
    private int fast() {
        return 3 - along - slow;
    }

    int length() {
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

    /** Where a site stands among the items of its holder. */
    int item(Index site) {
        return Math.toIntExact((line(site) - firstLine(holder(site))) * length() + site.get(along));
    }

    /** The site of a rank's item. */
    Index site(int rank, int item) {
        long line = firstLine(rank) + item / length();
        int across = extent.get(fast());
        return Index.of(d -> d == along ? item % length() : (int) (d == slow ? line / across : line % across));
    }

    int items(int rank) {
        return Math.multiplyExact(lines(rank), length());
    }
}
