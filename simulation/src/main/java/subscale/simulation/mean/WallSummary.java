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

/** What the summary says of a wall, from the results at its sites. */
record WallSummary(WallSites sites, Table table, int dimension, MainStream stream) {
    Map<String, Object> entries() {
        double[] friction = table.column("cf");
        double[] yPlus = table.column("y_plus");
        Map<String, Object> entries = new LinkedHashMap<>();
        entries.put("skin_friction", mean(at -> friction[at]));
        entries.put(
                "y_plus_max",
                Arrays.stream(yPlus).filter(Double::isFinite).max().orElse(Double.NaN));
        entries.put("y_plus_mean", mean(at -> yPlus[at]));
        entries.put(
                "dx_plus_mean",
                mean(at -> size(at, true) * yPlus[at] / sites.site(at).height()));
        if (dimension == 3) {
            entries.put(
                    "dz_plus_mean",
                    mean(at -> size(at, false) * yPlus[at] / sites.site(at).height()));
        }
        List<WallPath.Bubble> bubbles = sites.bubbles(friction, table.column("cf" + Batches.ERROR), stream.axis());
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

    private static void add(Map<String, Object> entries, String name, List<WallPath.Crossing> crossings) {
        entries.put(name, crossings.stream().map(WallPath.Crossing::place).toList());
        entries.put(
                name + Batches.ERROR,
                crossings.stream().map(WallPath.Crossing::error).toList());
    }

    /** The extent of the element along the stream, or across it. */
    private double size(int at, boolean along) {
        WallSites.Site site = sites.site(at);
        boolean first = dimension == 2
                || Math.abs(Triples.dot(site.tangents()[0], sites.streamwise(at)))
                        >= Math.abs(Triples.dot(site.tangents()[1], sites.streamwise(at)));
        return site.sizes()[first == along ? 0 : 1];
    }

    private double mean(IntToDoubleFunction value) {
        double[] areas = table.column("area");
        return IntStream.range(0, areas.length)
                        .mapToDouble(at -> areas[at] * value.applyAsDouble(at))
                        .sum()
                / Arrays.stream(areas).sum();
    }
}
