package subscale.simulation.statistics;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import subscale.core.analysis.Moments;
import subscale.parallel.comm.Communicator;
import subscale.parallel.exchange.Route;

/**
 * Pools values at weighted points, wherever those are, into the moments at their {@link Sites}. The means come first,
 * and the covariances are then taken about them.
 */
public final class Reduction {
    private final Moments moments;
    private final int held;
    private final int[] bins;
    private final double[] weights;
    private final Route route;
    private final boolean pools;
    private final double[] deviations;
    private final double[] totals;

    /** The moments at the sites here, and then this rank's parts of those at other ranks' sites. */
    private final double[] sums;

    /** Takes the number of each point's site, and its weight. Collective. */
    public Reduction(Communicator ranks, Sites sites, Moments moments, long[] numbers, double[] weights) {
        this.moments = moments;
        int members = moments.members();
        held = sites.size() * members;
        deviations = new double[moments.quantities()];
        bins = new int[numbers.length];
        Route.Requests requests = new Route.Requests(ranks);
        Map<Long, Integer> foreign = new HashMap<>();
        for (int i = 0; i < bins.length; i++) {
            int bin = sites.find(numbers[i]);
            bins[i] = members * (bin >= 0 ? bin : foreign.computeIfAbsent(numbers[i], number -> {
                requests.add(sites.size() + foreign.size(), sites.holder(number), number);
                return sites.size() + foreign.size();
            }));
        }
        route = new Route(ranks, requests, sites::find, members);
        sums = new double[Math.multiplyExact(sites.size() + foreign.size(), members)];
        pools = ranks.sum(bins.length) > (double) sites.total();

        for (int i = 0; i < bins.length; i++) { sums[bins[i]] += weights[i]; }
        share();
        this.weights = new double[bins.length];
        Arrays.setAll(this.weights, i -> weights[i] / sums[bins[i]]);
        totals = new double[sites.size()];
        Arrays.setAll(totals, site -> sums[site * members]);
    }

    private void share() {
        route.addBackward(sums, sums);
        route.forward(sums, sums);
    }

    /** The whole weight of the points of one of the sites here. */
    public double weight(int site) { return totals[site]; }

    /**
     * Takes values as [quantity][point], and returns an array that starts with the moments at the sites here. The next
     * call overwrites it. Collective.
     */
    public double[] reduce(double[][] values) {
        Arrays.fill(sums, 0);
        for (int i = 0; i < bins.length; i++) {
            for (int q = 0; q < deviations.length; q++) { sums[bins[i] + q] += weights[i] * values[q][i]; }
        }
        share();
        if (!pools) { return sums; }
        for (int i = 0; i < bins.length; i++) {
            for (int q = 0; q < deviations.length; q++) { deviations[q] = values[q][i] - sums[bins[i] + q]; }
            moments.addProducts(sums, bins[i], weights[i], deviations);
        }
        for (int at = held; at < sums.length; at += moments.members()) { Arrays.fill(sums, at, at + deviations.length, 0); }
        route.addBackward(sums, sums);
        return sums;
    }
}
