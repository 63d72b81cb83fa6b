package subscale.report.page;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import subscale.io.output.Table;
import subscale.io.output.WallSample;
import subscale.report.figure.Axis;
import subscale.report.figure.Chart;
import subscale.report.figure.Curve;
import subscale.report.figure.Label;
import subscale.report.figure.Style;
import subscale.report.results.Run;
import subscale.report.results.Subject;

/** The pressure and the shear along the walls of a 2D run without statistics, against the coordinate they span most. */
final class WallPlots {
    private WallPlots() {}

    static void addTo(Page page, Subject subject) {
        Map<String, Map<String, Table>> byWall = new LinkedHashMap<>();
        for (Run run : subject.runs()) {
            for (Path file :
                    run.isChannel() || !run.means().under("walls").keys().isEmpty()
                            ? List.<Path>of()
                            : run.folder().wallFiles()) {
                Table table = WallSample.read(file);
                if (!table.names().contains("z")) {
                    String wall = Run.nameOf(file);
                    byWall.computeIfAbsent(wall, name -> new LinkedHashMap<>())
                            .put(subject.isComparison() ? run.label() : "", table);
                }
            }
        }
        byWall.forEach((wall, runs) -> {
            Table first = runs.values().iterator().next();
            String along = span(first.column("y")) > 1.01 * span(first.column("x")) ? "y" : "x";
            plot(page, wall, runs, along, "pressure", "Normal stress", "*p*_{w}");
            plot(page, wall, runs, along, "shear_" + along, "Shear stress", "*τ*_{w," + along + "}");
        });
    }

    private static double span(double[] values) {
        var range = Arrays.stream(values).summaryStatistics();
        return range.getMax() - range.getMin();
    }

    /** Symbols, because a wall may fold back on itself. */
    private static void plot(
            Page page,
            String wall,
            Map<String, Table> runs,
            String along,
            String column,
            String caption,
            String symbol) {
        List<Curve> curves = new ArrayList<>();
        runs.forEach((label, table) -> curves.add(
                Curve.of(Label.plain(label), Style.symbols(curves.size()), table.column(along), table.column(column))));
        page.chart(
                "wall-" + wall + "-" + column,
                Label.plain(caption + " on the wall " + wall + ", at the end."),
                new Chart(Axis.linear(Label.of("*" + along + "*")), Axis.linear(Label.of(symbol)), curves));
    }
}
