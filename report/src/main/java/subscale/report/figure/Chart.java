package subscale.report.figure;

import java.awt.Graphics2D;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jfree.chart.plot.SeriesRenderingOrder;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.DeviationRenderer;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.DefaultXYDataset;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;

/**
 * Curves on a pair of axes, under their legend. Guides do not widen the axes, and points to the left of a linear axis
 * are dropped.
 */
public record Chart(Axis x, Axis y, List<Curve> curves, boolean wide) {
    private static final double HEIGHT = 230;
    private static final double ROW = 1.35 * Canvas.EM;

    private static final double SAMPLE = 26;
    private static final double SYMBOL_SPACING = 8;

    public Chart {
        curves = curves.stream()
                .map(curve -> curve.select(IntStream.range(0, curve.x.length)
                        .filter(i -> x.admits(curve.x[i])
                                && (x.logarithmic() || Double.isNaN(x.from()) || curve.x[i] >= x.from())
                                && y.admits(curve.y[i]))))
                .toList();
    }

    public Chart(Axis x, Axis y, List<Curve> curves) {
        this(x, y, curves, false);
    }

    /** Whether there is no point to show. */
    public boolean isEmpty() {
        return curves.stream().allMatch(curve -> isGuide(curve) || curve.x.length == 0);
    }

    public Figure draw(String name) {
        var canvas = new Canvas(name, wide);
        List<Curve> data = curves.stream().filter(curve -> !isGuide(curve)).toList();
        var frame = new Frame(
                Scale.of(x, data.stream().flatMapToDouble(curve -> Arrays.stream(curve.x)), hasOutline() ? 0.03 : 0),
                Scale.of(y, data.stream().flatMapToDouble(this::heights), 0.06),
                new Rectangle2D.Double(Frame.LEFT, Math.ceil(drawLegend(canvas)), canvas.room(), HEIGHT));
        var points = new DefaultXYDataset();
        var lines = new XYLineAndShapeRenderer();
        lines.setDrawSeriesLineAsPath(true);
        lines.setDefaultShapesFilled(false);
        var intervals = new YIntervalSeriesCollection();
        var bands = new DeviationRenderer(false, false);
        bands.setAlpha(0.22f);
        for (Curve curve : curves) {
            int index = points.getSeriesCount();
            Style style = curve.style;
            Curve shown = style.isLine() ? curve.thinned() : spaced(curve, frame);
            points.addSeries(index, new double[][] {shown.x, shown.y});
            lines.setSeriesPaint(index, style.colour());
            lines.setSeriesStroke(index, style.stroke());
            lines.setSeriesOutlineStroke(index, style.stroke());
            lines.setSeriesShape(index, style.symbol());
            lines.setSeriesShapesFilled(index, style.kind() == Style.Kind.MARK);
            lines.setSeriesLinesVisible(index, style.isLine());
            lines.setSeriesShapesVisible(index, !style.isLine() || curve.x.length == 1);
            if (Arrays.stream(shown.band).anyMatch(Double::isFinite)) {
                bands.setSeriesFillPaint(intervals.getSeriesCount(), style.colour());
                intervals.addSeries(band(index, shown));
            }
        }
        // JFreeChart draws the first data set last, so the lines lie over all bands.
        var plot = new XYPlot(points, null, null, lines);
        plot.setDataset(1, intervals);
        plot.setRenderer(1, bands);
        plot.setSeriesRenderingOrder(SeriesRenderingOrder.FORWARD);
        frame.draw(plot, canvas);
        return canvas.finish(frame.area().getMaxY() + Frame.FOOT);
    }

    /** Then the plot is a map, whose data should not touch its sides. */
    private boolean hasOutline() {
        return curves.stream().anyMatch(curve -> curve.style.equals(Style.OUTLINE));
    }

    private static boolean isGuide(Curve curve) {
        return curve.style.equals(Style.GUIDE) || curve.style.equals(Style.OUTLINE);
    }

    /** The values in view, and on a linear axis the edges of their bands. */
    private DoubleStream heights(Curve curve) {
        return IntStream.range(0, curve.x.length)
                .filter(i -> x.covers(curve.x[i]))
                .boxed()
                .flatMapToDouble(i -> y.logarithmic()
                        ? DoubleStream.of(curve.y[i])
                        : DoubleStream.of(curve.y[i], curve.y[i] - curve.band[i], curve.y[i] + curve.band[i]));
    }

    private YIntervalSeries band(int index, Curve curve) {
        var series = new YIntervalSeries(index, false, true);
        for (int i = 0; i < curve.x.length; i++) {
            double value = curve.y[i];
            double band = Double.isFinite(curve.band[i]) ? curve.band[i] : 0;
            if (y.logarithmic()) {
                // The interval of the logarithm, which cannot reach zero.
                double ratio = Math.exp(Math.min(band / value, 30));
                series.add(curve.x[i], value, value / ratio, value * ratio);
            } else {
                series.add(curve.x[i], value, value - band, value + band);
            }
        }
        return series;
    }

    /** Leaves out symbols that would overlap. */
    private static Curve spaced(Curve curve, Frame frame) {
        IntStream.Builder rows = IntStream.builder();
        double lastX = Double.POSITIVE_INFINITY;
        double lastY = 0;
        for (int i = 0; i < curve.x.length; i++) {
            double across = frame.x().fraction(curve.x[i]) * frame.area().getWidth();
            double up = frame.y().fraction(curve.y[i]) * HEIGHT;
            if (Math.hypot(across - lastX, up - lastY) >= SYMBOL_SPACING) {
                rows.add(i);
                lastX = across;
                lastY = up;
            }
        }
        return curve.select(rows.build());
    }

    /** Fills rows above the plot, where it can hide no data, and returns where they end. */
    private double drawLegend(Canvas canvas) {
        Graphics2D graphics = canvas.graphics();
        double room = canvas.room() + Canvas.WIDTH - Frame.LEFT - Frame.WIDTH;
        List<Curve> listed =
                curves.stream().filter(curve -> !curve.label.text().isEmpty()).toList();
        // Entries start on a grid of columns, and a long one takes several.
        double column = listed.stream()
                .filter(curve -> curve.x.length > 0)
                .mapToDouble(Chart::entryWidth)
                .filter(width -> width <= room / 2)
                .max()
                .orElse(room);
        double used = Double.POSITIVE_INFINITY;
        double middle = -ROW / 2 + 2;
        for (Curve curve : listed) {
            if (used + entryWidth(curve) > room) {
                used = 0;
                middle += ROW;
            }
            double left = Frame.LEFT + used;
            graphics.setPaint(curve.style.colour());
            graphics.setStroke(curve.style.stroke());
            Shape sample = curve.style.isLine()
                    ? new Line2D.Double(left, middle, left + SAMPLE, middle)
                    : AffineTransform.getTranslateInstance(left + SAMPLE / 2, middle)
                            .createTransformedShape(curve.style.symbol());
            graphics.draw(sample);
            if (curve.style.kind() == Style.Kind.MARK) {
                graphics.fill(sample);
            }
            Label label = curve.label.fitted((room - SAMPLE) / Canvas.EM);
            canvas.text(label, left + SAMPLE + 4, middle + 0.3 * Canvas.EM, "start");
            used += column * Math.ceil(entryWidth(curve) / column);
        }
        return middle + ROW / 2 + 6;
    }

    private static double entryWidth(Curve curve) {
        return SAMPLE + 12 + curve.label.width() * Canvas.EM;
    }
}
