package subscale.report.page;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import subscale.io.output.Table;
import subscale.report.figure.Axis;
import subscale.report.figure.Chart;
import subscale.report.figure.Curve;
import subscale.report.figure.Label;
import subscale.report.figure.Numbers;
import subscale.report.figure.Style;
import subscale.report.reference.Gap;
import subscale.report.reference.ReferenceData;
import subscale.report.results.Entries;
import subscale.report.results.Run;
import subscale.report.results.Source;
import subscale.report.results.Subject;
import subscale.report.results.WallCurve;

/** The mean friction, pressure, y⁺ and scalar flux along each wall, with its separation and reattachment. */
final class MeanWallPlots {
    private static final Label UNLISTED = Label.of("");

    private record Shown(String column, String caption, String symbol) {}

    private static final List<Shown> QUANTITIES = List.of(
            new Shown("cf", "Mean skin friction", "*C*_{*f*}"),
            new Shown("cp", "Mean pressure", "*C*_{*p*}"),
            new Shown("y_plus", "Height of the first element", "*y*^{+}"));

    private record OfRun(Run run, WallCurve curve) {}

    private final Subject subject;
    private final Map<String, List<OfRun>> walls = new LinkedHashMap<>();

    private MeanWallPlots(Subject subject) {
        this.subject = subject;
        for (Run run : subject.runs()) {
            for (String wall : run.means().under("walls").keys()) {
                WallCurve.of(run, wall).ifPresent(curve -> walls.computeIfAbsent(wall, name -> new ArrayList<>())
                        .add(new OfRun(run, curve)));
            }
        }
    }

    static void addTo(Page page, Subject subject) {
        var plots = new MeanWallPlots(subject);
        plots.walls.forEach((wall, runs) -> Stream.concat(
                        QUANTITIES.stream(),
                        runs.get(0).curve.table().names().stream()
                                .filter(name -> name.endsWith("_flux"))
                                .map(name -> new Shown(name, "Mean " + name.replace('_', ' '), "*q*_{*w*}")))
                .forEach(shown -> plots.plot(page, wall, runs, shown)));
    }

    private void plot(Page page, String wall, List<OfRun> all, Shown shown) {
        WallCurve first = all.get(0).curve;
        String abscissa = first.abscissa();
        List<OfRun> runs = all.stream()
                .filter(run -> run.curve.abscissa().equals(abscissa)
                        && run.curve.table().names().contains(shown.column))
                .toList();
        if (runs.isEmpty()) {
            return;
        }
        List<Source> references = subject.references().stream()
                .filter(source ->
                        source.column(ReferenceData.WALL, shown.column).isPresent()
                                && wallOf(source).equals(wall))
                .toList();
        List<Curve> curves = new ArrayList<>();
        for (OfRun run : runs) {
            String label = subject.isComparison() ? run.run.label() : references.isEmpty() ? "" : "Present";
            addPieces(curves, run, shown.column, Label.plain(label));
        }
        // With no open boundary the pressure has no level of its own.
        boolean shifted = shown.column.equals("cp")
                && !references.isEmpty()
                && !runs.get(0).run.input().isOpen();
        for (Source reference : references) {
            double shift =
                    shifted ? gap(runs.get(0).curve, reference, shown.column).mean() : 0;
            curves.add(Curve.of(
                    Label.plain(reference.label()),
                    Style.blackSymbols(references.indexOf(reference)),
                    reference.column(ReferenceData.WALL, abscissa).orElseThrow(),
                    Arrays.stream(reference
                                    .column(ReferenceData.WALL, shown.column)
                                    .orElseThrow())
                            .map(value -> value + shift)
                            .toArray()));
        }
        boolean marked = shown.column.equals("cf") && addBubbles(curves, wall, runs);
        Label x = Label.of(
                switch (abscissa) {
                    case WallCurve.ANGLE -> "Angle from the front, °";
                    case WallCurve.DISTANCE -> "Distance along the wall";
                    default -> "*" + abscissa + "*";
                });
        page.chart(
                "mean-wall-" + wall + "-" + shown.column,
                Label.plain(shown.caption + " on the wall " + wall + (first.isSurface() ? ", averaged across it." : ".")
                        + (marked ? " Triangles mark separation and reattachment." : "")
                        + (shifted ? " References are shifted to the same mean." : "")),
                new Chart(
                        Axis.linear(x),
                        Axis.linear(Label.of(shown.symbol)),
                        curves,
                        marked && abscissa.equals(first.downstream())));
    }

    private void addPieces(List<Curve> curves, OfRun run, String column, Label label) {
        Table table = run.curve.table();
        int[] starts = run.curve.pieces();
        for (int i = 1; i < starts.length; i++) {
            int from = starts[i - 1];
            int to = starts[i];
            Function<String, double[]> piece = name -> Arrays.copyOfRange(table.column(name), from, to);
            Curve curve = Curve.of(
                    i == 1 ? label : UNLISTED,
                    Style.line(subject.runs().indexOf(run.run)),
                    piece.apply(run.curve.abscissa()),
                    piece.apply(column));
            curves.add(
                    table.names().contains(column + Source.ERROR)
                            ? curve.withBand(Overlay.times(Numbers.INTERVAL, piece.apply(column + Source.ERROR)))
                            : curve);
        }
    }

    /** Marks the ends of the bubbles on the line of no friction, and returns whether there are any. */
    private boolean addBubbles(List<Curve> curves, String wall, List<OfRun> runs) {
        boolean any = false;
        for (OfRun run : runs) {
            Entries means = run.run.means().under("walls").under(wall);
            double[] ends = Stream.of("separation", "reattachment")
                    .flatMapToDouble(key -> Arrays.stream(means.list(key)))
                    .map(run.curve::at)
                    .filter(Double::isFinite)
                    .sorted()
                    .toArray();
            curves.add(Curve.of(UNLISTED, Style.mark(subject.runs().indexOf(run.run)), ends, new double[ends.length]));
            any |= ends.length > 0;
        }
        WallCurve first = runs.get(0).curve;
        var range = Arrays.stream(first.table().column(first.abscissa())).summaryStatistics();
        curves.add(Curve.of(UNLISTED, Style.GUIDE, new double[] {range.getMin(), range.getMax()}, new double[2]));
        return any;
    }

    /** The wall that a reference is named after or, failing that, the one that it fits best; empty if it fits none. */
    private String wallOf(Source reference) {
        String column = Stream.of("cf", "scalar_flux")
                .filter(name -> reference.column(ReferenceData.WALL, name).isPresent())
                .findFirst()
                .orElse("cp");
        ToDoubleFunction<String> misfit =
                wall -> gap(Objects.requireNonNull(walls.get(wall)).get(0).curve, reference, column)
                        .rms();
        return walls.keySet().stream()
                .filter(wall -> !walls.containsKey(reference.label()) || wall.equals(reference.label()))
                .filter(wall -> Double.isFinite(misfit.applyAsDouble(wall)))
                .min(Comparator.comparingDouble(misfit))
                .orElse("");
    }

    private static Gap gap(WallCurve ours, Source reference, String column) {
        return reference
                .column(ReferenceData.WALL, ours.abscissa())
                .filter(at -> ours.table().names().contains(column))
                .flatMap(at -> reference
                        .column(ReferenceData.WALL, column)
                        .map(theirs -> Gap.between(
                                ours.table().column(ours.abscissa()),
                                ours.table().column(column),
                                at,
                                theirs)))
                .orElse(new Gap(Double.NaN, Double.NaN, Double.NaN));
    }
}
