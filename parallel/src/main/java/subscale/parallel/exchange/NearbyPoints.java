package subscale.parallel.exchange;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import subscale.core.geometry.Bounds;
import subscale.core.geometry.PointTree;
import subscale.core.geometry.Triples;
import subscale.parallel.comm.Communicator;

/**
 * Fetches, of some points that lie on all ranks, those that may be the nearest to one of this rank's places. Each rank
 * tells all others the box around its points, and one point in the middle. The nearest middle, or point of
 * its own, bounds a place's distance, so no box beyond that is needed.
 */
public final class NearbyPoints {
    /** What a rank tells: the middle point, the two corners of the box, and its number plus 1 if it has any points. */
    private static final int LOWER = 3;

    private static final int UPPER = 6;
    private static final int HOLDER = 9;
    private static final int TOLD = 10;

    /** Round-off must not hide a point that is as near as that bound. */
    private static final double SLACK = 1 + 1e-6;

    private NearbyPoints() {}

    /**
     * Collective.
     *
     * @param width the numbers of a point: three coordinates, and then any data
     */
    public static List<double[]> fetch(
            Communicator ranks, List<double[]> own, int width, List<double[]> places, List<double[]> periods) {
        double[] all = new double[TOLD * ranks.size()];
        if (!own.isEmpty()) {
            System.arraycopy(outline(own), 0, all, TOLD * ranks.rank(), HOLDER);
            all[TOLD * ranks.rank() + HOLDER] = ranks.rank() + 1.0;
        }
        ranks.sum(all);
        List<double[]> boxes = IntStream.range(0, ranks.size())
                .filter(rank -> all[TOLD * rank + HOLDER] > 0)
                .mapToObj(rank -> Arrays.copyOfRange(all, TOLD * rank, TOLD * (rank + 1)))
                .toList();
        Parcels asks = new Parcels(ranks);
        if (!boxes.isEmpty()) {
            needed(boxes, own, places, periods)
                    .forEach(box -> asks.to((int) box[HOLDER] - 1).add(ranks.rank()));
        }
        long[] bits = own.stream()
                .flatMapToDouble(Arrays::stream)
                .mapToLong(Double::doubleToLongBits)
                .toArray();
        long[][] replies = new long[ranks.size()][0];
        asks.received().forEach(rank -> replies[(int) rank] = bits);
        List<double[]> near = new ArrayList<>();
        for (long[] part : ranks.allToAll(replies)) {
            for (int at = 0; at < part.length; at += width) {
                near.add(Arrays.stream(part, at, at + width)
                        .mapToDouble(Double::longBitsToDouble)
                        .toArray());
            }
        }
        return near;
    }

    private static double[] outline(List<double[]> points) {
        Bounds box = new Bounds();
        points.forEach(box::add);
        double[] centre = Triples.times(0.5, Triples.plus(box.lower(), 1, box.upper()));
        double[] middle = Collections.min(points, Comparator.comparingDouble(x -> Triples.distance(x, centre)));
        return Stream.of(middle, box.lower(), box.upper())
                .flatMapToDouble(x -> Arrays.stream(x, 0, 3))
                .toArray();
    }

    private static Stream<double[]> needed(
            List<double[]> boxes, List<double[]> own, List<double[]> places, List<double[]> periods) {
        PointTree known =
                new PointTree(Stream.concat(boxes.stream(), own.stream()).toList(), periods);
        double[] reach = places.stream()
                .mapToDouble(x -> SLACK * known.nearest(x).distance())
                .toArray();
        double farthest = Arrays.stream(reach).max().orElse(0);
        Bounds here = new Bounds();
        places.forEach(here::add);
        double[] lower = here.lower();
        double[] upper = here.upper();
        List<double[]> shifts = PointTree.shifts(periods);
        return boxes.stream().filter(box -> shifts.stream()
                .anyMatch(shift -> gap(lower, upper, box, shift) <= farthest
                        && IntStream.range(0, reach.length)
                                .anyMatch(i -> gap(places.get(i), places.get(i), box, shift) <= reach[i])));
    }

    /** The distance between a box here, moved back by a shift, and that of a rank. */
    private static double gap(double[] lower, double[] upper, double[] box, double[] shift) {
        double square = 0;
        for (int c = 0; c < 3; c++) {
            double gap =
                    Math.max(0, Math.max(box[LOWER + c] - (upper[c] - shift[c]), lower[c] - shift[c] - box[UPPER + c]));
            square += gap * gap;
        }
        return Math.sqrt(square);
    }
}
