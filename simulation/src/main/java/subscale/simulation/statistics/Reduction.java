package subscale.simulation.statistics;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import subscale.core.analysis.Moments;
import subscale.parallel.comm.Communicator;
import subscale.parallel.exchange.Route;

/**
 * Pools values at weighted points, wherever those are, into the moments at their {@link Sites}. The means come first,
 * and the covariances are then taken about them.
 */
public final class Reduction {
    private static final int LONG_RUN = 4;

    private final Moments moments;
    private final int held;
    private final int[] bins;

    /** Where each run of points with one site ends; empty if the runs are too short to be summed as such. */
    private final int[] ends;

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
            bins[i] = members
                    * (bin >= 0
                            ? bin
                            : foreign.computeIfAbsent(numbers[i], number -> {
                                requests.add(sites.size() + foreign.size(), sites.holder(number), number);
                                return sites.size() + foreign.size();
                            }));
        }
        int[] runs = IntStream.rangeClosed(1, bins.length)
                .filter(i -> i == bins.length || bins[i] != bins[i - 1])
                .toArray();
        ends = bins.length >= LONG_RUN * runs.length ? runs : new int[0];
        route = new Route(ranks, requests, sites::find, members);
        sums = new double[Math.multiplyExact(sites.size() + foreign.size(), members)];
        pools = ranks.sum(bins.length) > (double) sites.total();

        for (int i = 0; i < bins.length; i++) {
            sums[bins[i]] += weights[i];
        }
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
    public double weight(int site) {
        return totals[site];
    }

    /**
     * Takes values as [quantity][point], and returns an array that starts with the moments at the sites here. The next
     * call overwrites it. Collective.
     */
    public double[] reduce(double[][] values) {
        Arrays.fill(sums, 0);
        addMeans(values);
        share();
        if (!pools) {
            return sums;
        }
        addCovariances(values);
        for (int at = held; at < sums.length; at += moments.members()) {
            Arrays.fill(sums, at, at + deviations.length, 0);
        }
        route.addBackward(sums, sums);
        return sums;
    }

    private void addMeans(double[][] values) {
        for (int q = 0; q < values.length; q++) {
            double[] row = values[q];
            for (int run = 0, i = 0; run < ends.length; run++) {
                double sum = 0;
                for (; i < ends[run]; i++) {
                    sum += weights[i] * row[i];
                }
                sums[bins[i - 1] + q] += sum;
            }
            for (int i = 0; ends.length == 0 && i < bins.length; i++) {
                sums[bins[i] + q] += weights[i] * row[i];
            }
        }
    }

    private void addCovariances(double[][] values) {
        for (int run = 0, from = 0; run < ends.length; from = ends[run++]) {
            moments.addProducts(sums, bins[from], weights, values, from, ends[run]);
        }
        for (int i = 0; ends.length == 0 && i < bins.length; i++) {
            for (int q = 0; q < deviations.length; q++) {
                deviations[q] = values[q][i] - sums[bins[i] + q];
            }
            moments.addProducts(sums, bins[i], weights[i], deviations);
        }
    }
}
