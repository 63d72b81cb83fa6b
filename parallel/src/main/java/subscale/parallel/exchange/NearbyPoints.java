package subscale.parallel.exchange;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import subscale.core.geometry.PointTree;
import subscale.core.geometry.Triples;
import subscale.parallel.comm.Communicator;

/** Fetches, of some points that lie on all ranks, those that may be the nearest to one of this rank's places. */
public final class NearbyPoints {
    private NearbyPoints() {}

    /**
     * Each rank's points lie in a ball about one of them. No place is farther from a point than from the nearest centre,
     * so a ball beyond that distance is not needed. Collective.
     *
     * @param width the numbers of a point: three coordinates, and then any data
     */
    public static List<double[]> fetch(
            Communicator ranks, List<double[]> own, int width, List<double[]> places, List<double[]> periods) {
        double[] all = new double[4 * ranks.size()];
        if (own.isEmpty()) {
            all[4 * ranks.rank() + 3] = -1;
        } else {
            System.arraycopy(ball(own), 0, all, 4 * ranks.rank(), 4);
        }
        ranks.sum(all);
        List<double[]> balls = IntStream.range(0, ranks.size())
                .filter(rank -> all[4 * rank + 3] >= 0)
                .mapToObj(rank -> new double[] {all[4 * rank], all[4 * rank + 1], all[4 * rank + 2], all[4 * rank + 3], rank})
                .toList();
        Parcels asks = new Parcels(ranks);
        if (!balls.isEmpty() && !places.isEmpty()) {
            PointTree centres = new PointTree(balls, periods);
            double reach = places.stream().mapToDouble(x -> centres.nearest(x).distance()).max().orElseThrow();
            PointTree here = new PointTree(places, periods);
            balls.stream()
                    .filter(ball -> here.nearest(ball).distance() <= (1 + 1e-6) * (reach + ball[3]))
                    .forEach(ball -> asks.to((int) ball[4]).add(ranks.rank()));
        }
        long[] bits = own.stream().flatMapToDouble(Arrays::stream).mapToLong(Double::doubleToLongBits).toArray();
        long[][] replies = new long[ranks.size()][0];
        asks.received().forEach(rank -> replies[(int) rank] = bits);
        List<double[]> near = new ArrayList<>();
        for (long[] part : ranks.allToAll(replies)) {
            for (int at = 0; at < part.length; at += width) {
                near.add(Arrays.stream(part, at, at + width).mapToDouble(Double::longBitsToDouble).toArray());
            }
        }
        return near;
    }

    /** The point nearest to the middle of some points, and its distance from the farthest. */
    private static double[] ball(List<double[]> points) {
        double[] middle = IntStream.range(0, 3)
                .mapToDouble(c -> points.stream().mapToDouble(x -> x[c]).average().orElseThrow())
                .toArray();
        double[] ball = Arrays.copyOf(Collections.min(points, Comparator.comparingDouble(x -> Triples.distance(x, middle))), 4);
        ball[3] = points.stream().mapToDouble(x -> Triples.distance(x, ball)).max().orElseThrow();
        return ball;
    }
}
