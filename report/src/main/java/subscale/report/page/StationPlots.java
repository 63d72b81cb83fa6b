package subscale.report.page;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import subscale.report.figure.Axis;
import subscale.report.figure.Chart;
import subscale.report.figure.Curve;
import subscale.report.figure.Label;
import subscale.report.figure.Numbers;
import subscale.report.figure.Style;
import subscale.report.reference.FileSeries;
import subscale.report.results.Run;
import subscale.report.results.SampledLine;
import subscale.report.results.Source;
import subscale.report.results.Subject;

/**
 * Parallel lines in one plane, whose profiles are drawn side by side at their places.
 *
 * @param along the coordinate that the lines run along
 * @param offset the coordinate in which they differ
 * @param lines in the order of that
 */
record StationPlots(String along, String offset, List<SampledLine> lines) {
    private static final List<String> AXES = List.of("x", "y", "z");
    private static final Label UNLISTED = Label.of("");

    static List<StationPlots> of(List<SampledLine> all) {
        List<StationPlots> found = new ArrayList<>();
        for (String along : AXES) {
            List<SampledLine> parallel = all.stream()
                    .filter(line -> line.shape().abscissa().equals(along))
                    .toList();
            List<String> differing = AXES.stream()
                    .filter(axis -> !axis.equals(along)
                            && parallel.stream()
                                    .anyMatch(line -> Math.abs(line.start(axis)
                                                    - parallel.get(0).start(axis))
                                            > 1e-9 * length(line)))
                    .toList();
            if (differing.size() == 1) {
                String offset = differing.get(0);
                found.add(new StationPlots(
                        along,
                        offset,
                        parallel.stream()
                                .sorted(Comparator.comparingDouble(line -> line.start(offset)))
                                .toList()));
            }
        }
        return found;
    }

    static void addTo(Page page, Subject subject) {
        for (StationPlots stations : of(SampledLine.allOf(subject))) {
            List<Curve> outline = FlowPictures.meanPlane(subject.runs().get(0))
                    .filter(plane -> plane.axes().equals(List.of(stations.offset, stations.along)))
                    .map(plane -> FlowPictures.curves(plane.outline(), Style.OUTLINE))
                    .orElse(List.of());
            SampledLine first = stations.lines.get(0);
            String mean = first.shape().isAveraged() ? "Mean " : "Last ";
            List<Overlay.Column> columns = new ArrayList<>();
            Stream.of("u", "v")
                    .forEach(field -> columns.add(Overlay.Column.of(first.columnOf(field), mean + "*" + field + "*")));
            if (!subject.runs().get(0).isSteady()) {
                Stream.of("u", "v", "w")
                        .forEach(field -> columns.add(Overlay.Column.of(field + "_rms", "*" + field + "*_{rms}")));
                columns.add(Overlay.Column.of("uv", "⟨*u*′*v*′⟩"));
            }
            columns.forEach(column -> stations.draw(page, subject, column, outline));
        }
    }

    private void draw(Page page, Subject subject, Overlay.Column column, List<Curve> outline) {
        List<double[]> profiles = lines.stream()
                .flatMap(line -> Stream.concat(line.runs().stream(), line.references().stream()))
                .flatMap(source -> source.column(SampledLine.TABLE, column.name()).stream())
                .toList();
        var range = DoubleStream.concat(DoubleStream.of(0), profiles.stream().flatMapToDouble(Arrays::stream))
                .filter(Double::isFinite)
                .summaryStatistics();
        if (range.getMax() == range.getMin()) {
            return;
        }
        double gap = (lines.get(lines.size() - 1).start(offset) - lines.get(0).start(offset)) / (lines.size() - 1);
        double factor = round(1.6 * gap / (range.getMax() - range.getMin()));
        List<String> runs = subject.runs().stream().map(Run::label).toList();
        List<String> sources = new ArrayList<>();
        Set<Style> listed = new HashSet<>();
        List<Curve> curves = new ArrayList<>(outline);
        for (SampledLine line : lines) {
            double place = line.start(offset);
            double[] ends = line.shape().line().column(along);
            curves.add(Curve.of(
                    UNLISTED, Style.GUIDE, new double[] {place, place}, new double[] {ends[0], ends[ends.length - 1]}));
            for (Source source : Stream.concat(line.runs().stream(), line.references().stream())
                    .toList()) {
                source.column(SampledLine.TABLE, column.name()).ifPresent(values -> {
                    boolean ours = line.runs().contains(source);
                    String label = ours ? source.label() : FileSeries.source(source.label());
                    if (!ours && !sources.contains(label)) {
                        sources.add(label);
                    }
                    Style style = ours ? Style.line(runs.indexOf(label)) : Style.blackSymbols(sources.indexOf(label));
                    curves.add(Curve.of(
                            listed.add(style) ? Label.plain(ours && runs.size() == 1 ? "Present" : label) : UNLISTED,
                            style,
                            Arrays.stream(values)
                                    .map(value -> place + factor * value)
                                    .toArray(),
                            source.column(SampledLine.TABLE, along).orElseThrow()));
                });
            }
        }
        var heights = lines.stream()
                .flatMapToDouble(line -> Arrays.stream(line.shape().line().column(along)))
                .summaryStatistics();

        double left = lines.get(0).start(offset) + Math.min(factor * range.getMin(), -0.15 * gap);
        Label symbol = column.name().matches("[uvw](_mean)?")
                ? Label.of("*" + column.name().charAt(0) + "*")
                : column.label();
        Label title = Label.of("*" + offset + "* + " + (factor == 1 ? "" : Numbers.of(factor, 1) + "\u2009"))
                .then(symbol);
        page.chart(
                "stations-" + column.name(),
                column.label().then(Label.of(" at " + lines.size() + " stations, each measured from its grey line.")),
                new Chart(
                        Axis.linear(title).between(left, Double.NaN),
                        Axis.linear(Label.of("*" + along + "*")).between(heights.getMin(), heights.getMax()),
                        curves,
                        lines.size() > 3));
    }

    /** The largest of 1, 2 and 5 times a power of ten that is not above a number. */
    private static double round(double most) {
        double power = Math.pow(10, Math.floor(Math.log10(most)));
        return power * (most >= 5 * power ? 5 : most >= 2 * power ? 2 : 1);
    }

    private static double length(SampledLine line) {
        return Arrays.stream(line.shape().line().column("distance")).max().orElse(0);
    }
}
