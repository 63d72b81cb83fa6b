package subscale.simulation.mean;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import subscale.core.analysis.Batches;
import subscale.core.geometry.Triples;
import subscale.io.output.Table;
import subscale.parallel.comm.Communicator;

/** What the summary says of a wall, from the results at the sites that each rank holds. */
record WallSummary(
        WallSites sites, List<WallSites.Site> held, Table table, int dimension, MainStream stream, Communicator ranks) {
    /** Whole on rank 0. Collective. */
    Map<String, Object> entries() {
        double[] friction = table.column("cf");
        double[] yPlus = table.column("y_plus");
        Map<String, Object> entries = new LinkedHashMap<>();
        entries.put("skin_friction", mean(at -> friction[at]));
        double largest =
                ranks.max(Arrays.stream(yPlus).filter(Double::isFinite).max().orElse(Double.NEGATIVE_INFINITY));
        entries.put("y_plus_max", Double.isFinite(largest) ? largest : Double.NaN);
        entries.put("y_plus_mean", mean(at -> yPlus[at]));
        entries.put(
                "dx_plus_mean",
                mean(at -> size(at, true) * yPlus[at] / held.get(at).height()));
        if (dimension == 3) {
            entries.put(
                    "dz_plus_mean",
                    mean(at -> size(at, false) * yPlus[at] / held.get(at).height()));
        }
        List<WallPath.Bubble> bubbles = bubbles();
        add(
                entries,
                "separation",
                bubbles.stream().flatMap(bubble -> bubble.separation().stream()).toList());
        add(
                entries,
                "reattachment",
                bubbles.stream()
                        .flatMap(bubble -> bubble.reattachment().stream())
                        .toList());
        return entries;
    }

    /** Only a curve is gathered. */
    private List<WallPath.Bubble> bubbles() {
        if (!sites.hasPaths()) {
            return List.of();
        }
        double[] friction = ranks.gather(table.column("cf"));
        double[] errors = ranks.gather(table.column("cf" + Batches.ERROR));
        return ranks.isRoot() ? sites.bubbles(friction, errors, stream.axis()) : List.of();
    }

    private static void add(Map<String, Object> entries, String name, List<WallPath.Crossing> crossings) {
        entries.put(name, crossings.stream().map(WallPath.Crossing::place).toList());
        entries.put(
                name + Batches.ERROR,
                crossings.stream().map(WallPath.Crossing::error).toList());
    }

    /** The extent of the element along the stream, or across it. */
    private double size(int at, boolean along) {
        WallSites.Site site = held.get(at);
        boolean first = dimension == 2
                || Math.abs(Triples.dot(site.tangents()[0], site.streamwise()))
                        >= Math.abs(Triples.dot(site.tangents()[1], site.streamwise()));
        return site.sizes()[first == along ? 0 : 1];
    }

    private double mean(IntToDoubleFunction value) {
        double[] areas = table.column("area");
        double[] sums = {
            IntStream.range(0, areas.length)
                    .mapToDouble(at -> areas[at] * value.applyAsDouble(at))
                    .sum(),
            Arrays.stream(areas).sum()
        };
        ranks.sum(sums);
        return sums[0] / sums[1];
    }
}
